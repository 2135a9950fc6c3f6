import type { ByteSink } from '../../engine/run.js';
import { standardOutput } from '../report/streams.js';

const HELD_BYTES = 16 * 1024 * 1024;

/** xsltproc prints nothing when a transformation fails, so standard output waits for `release` unless it is large. */
export class HeldOutput implements ByteSink {
  private held: Uint8Array[] = [];
  private size = 0;

  write(chunk: Uint8Array): void {
    this.size += chunk.length;
    if (this.size <= HELD_BYTES) {
      this.held.push(Buffer.from(chunk));
      return;
    }
    this.release();
    standardOutput.write(chunk);
  }

  release(): void {
    for (const chunk of this.held.splice(0)) standardOutput.write(chunk);
  }
}
