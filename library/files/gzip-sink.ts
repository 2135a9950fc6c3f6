import type { ByteSink } from '../../engine/run.js';
import { GatheredBytes } from '../base/gathered-bytes.js';

const BLOCK_BYTES = 1024 * 1024;
/** RFC 1952: deflate, with no name, no time and no system, so that a result is the same everywhere. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

/** Compresses as it goes, without waiting. The blocks make one gzip member, since some readers stop after the first. */
export class GzipSink implements ByteSink {
  private pending = new GatheredBytes();
  private size = 0;
  private checksum = 0;

  constructor(private readonly sink: ByteSink) {}

  write(chunk: Uint8Array): void {
    this.pending.add(chunk);
    if (this.pending.size >= BLOCK_BYTES) this.flush('Z_SYNC_FLUSH');
  }

  finish(): void {
    this.flush('Z_FINISH');
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(this.checksum, 0);
    trailer.writeUInt32LE(this.size % 2 ** 32, 4);
    this.sink.write(trailer);
  }

  private flush(how: 'Z_SYNC_FLUSH' | 'Z_FINISH'): void {
    const { constants, crc32, deflateRawSync } = process.getBuiltinModule('node:zlib');
    const bytes = this.pending.joined();
    if (this.size === 0) this.sink.write(HEADER);
    this.sink.write(deflateRawSync(bytes, { finishFlush: constants[how] }));
    if (bytes.length > 0) this.checksum = crc32(bytes, this.checksum);
    this.size += bytes.length;
    this.pending = new GatheredBytes();
  }
}
