import { isAscii, joinBytes, zeroedBytes } from '#platform';
import { limitExceeded } from '../../base/limits.js';
import type { Resource } from '../../base/resource.js';
import type { Declaration } from '../declaration.js';
import { declarationOf, detectEncoding, type Encoding, openTranscoder } from '../encoding.js';
import type { XmlEnvironment } from '../habits.js';
import { isWestern, warnOfUtf8 } from '../mislabelled.js';
import { checkUtf8, type SourceText } from '../source-text.js';
import type { Transcoder } from '../transcoders.js';
import { INCOMPLETE } from './boundaries.js';
import { Window } from './window.js';

export type StreamOrigin = Pick<Resource, 'uri' | 'charset'>;

/** Enough for any byte-order mark and XML declaration. */
const HEAD_BYTES = 4096;

interface Decoding {
  readonly encoding: Encoding;
  readonly declaration: Declaration;
  readonly transcode: Transcoder;
}

/** Takes a file in chunks of any size and encoding, and hands it out in pieces of UTF-8. */
export class TextStream {
  window: Window;
  /** The start of what has not been handed out. */
  at = 0;
  private decoding: Decoding | undefined = undefined;
  private chunks: Uint8Array[] = [];
  private chunkBytes = 0;
  private hasEnded = false;
  private isAllInWindow = false;
  /** Whether the window is known to hold only a part of the next piece. */
  private isWaiting = false;
  private wasAscii = true;

  constructor(
    private readonly origin: StreamOrigin,
    private readonly environment: XmlEnvironment,
  ) {
    this.window = new Window(origin.uri, zeroedBytes(0));
  }

  get isExhausted(): boolean {
    return this.isAllInWindow && this.at === this.window.bytes.length;
  }

  write(chunk: Uint8Array): void {
    this.chunks.push(joinBytes([chunk]));
    this.chunkBytes += chunk.length;
  }

  end(): void {
    this.hasEnded = true;
  }

  /** The end of the next piece, as `find` gives it, or the end of the file; or INCOMPLETE until more is written. */
  measure(find: (bytes: Uint8Array, start: number) => number): number {
    for (;;) {
      const { window, at } = this;
      const end = this.isWaiting ? INCOMPLETE : find(window.bytes, at);
      if ((end === INCOMPLETE ? window.bytes.length : end) - at > this.environment.limits.inputBytes) {
        throw limitExceeded('inputBytes', this.environment.limits, window.place(at));
      }
      if (end !== INCOMPLETE) return end;
      if (this.isAllInWindow) return window.bytes.length;
      this.isWaiting = !this.refill();
      if (this.isWaiting) return INCOMPLETE;
    }
  }

  /** The piece up to `end`, which `measure` gave. It stays the next piece until `at` is moved. */
  piece(end: number): SourceText {
    const text = this.uncheckedPiece(end);
    this.checkOf(text)?.();
    return text;
  }

  uncheckedPiece(end: number): SourceText {
    const { window, at } = this;
    const { declaration } = this.decoding as Decoding;
    const bytes = window.bytes.subarray(at, end);
    return { uri: window.uri, bytes, declaration, locate: (offset: number) => window.place(at + offset) };
  }

  /** What refuses the next piece if it was wrongly encoded. Undefined if it cannot have been. */
  checkOf(text: SourceText): (() => void) | undefined {
    return this.window.isAscii ? undefined : () => checkUtf8(text, (this.decoding as Decoding).encoding);
  }

  /** A piece is searched again only when twice as much of it has come, so a long one still takes linear time. */
  private refill(): boolean {
    const held = this.window.bytes.length - this.at;
    const wanted =
      this.decoding === undefined ? HEAD_BYTES : Math.min(held, this.environment.limits.inputBytes - held + 1);
    if (!this.hasEnded && this.chunkBytes < Math.max(wanted, 1)) return false;
    if (this.hasEnded) this.chunks.push(new Uint8Array(0));
    this.window = this.window.advance(this.at, this.decode());
    this.checkLabel();
    this.at = 0;
    this.chunks = [];
    this.chunkBytes = 0;
    this.isAllInWindow = this.hasEnded;
    return true;
  }

  /** The first bytes above ASCII decide. Those at the very end may be half a character, and are left out. */
  private checkLabel(): void {
    const { encoding } = this.decoding as Decoding;
    if (!this.wasAscii || !isWestern(encoding) || this.chunks.every((chunk) => isAscii(chunk))) return;
    this.wasAscii = false;
    const bytes = joinBytes(this.chunks);
    const end = bytes.findLastIndex((byte) => byte < 0x80) + 1;
    warnOfUtf8(bytes.subarray(0, end), encoding, this.origin.uri, this.environment);
  }

  private decode(): Uint8Array[] {
    const { chunks, hasEnded, decoding } = this;
    if (decoding !== undefined) {
      return chunks.map((chunk, index) => decoding.transcode(chunk, hasEnded && index === chunks.length - 1));
    }
    const head = { ...this.origin, bytes: joinBytes(chunks) };
    const encoding = detectEncoding(head, false);
    const transcode = openTranscoder(encoding.name, head);
    const text = transcode(head.bytes.subarray(encoding.mark), hasEnded);
    this.decoding = { encoding, transcode, declaration: declarationOf(head, encoding, text, false) };
    return [text];
  }
}
