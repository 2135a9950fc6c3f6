import { copyBytes, unfilledBytes } from '#platform';
import { DEFAULT_LIMITS, type Limits, limitExceeded } from '../base/limits.js';
import { type Charset, UTF_8 } from './charsets.js';
import type { ByteSink } from './output.js';

const CHUNK_BYTES = 64 * 1024;
const RETAINED_BYTES = 4 * 1024 * 1024;
/** The most that is held back for a part that may yet be edited. */
const PINNED_BYTES = 64 * 1024 * 1024;
/** Room beyond what was reserved, for copying eight bytes at a time and for a few bytes of punctuation. */
const SLACK = 32;
/** Enough to open the last CDATA section again, and to choose where a chunk ends. */
const LEAST_LOOK_BACK = 16;
const NOWHERE: ByteSink = { write() {} };

/**
 * UTF-8 that is written often, eight bytes to a double, since that is the widest store that JavaScript has.
 * No eight bytes of UTF-8 make a NaN, so no bits are lost.
 */
export interface Packed {
  readonly length: number;
  readonly words: readonly number[];
}

let spare: OutputBuffer | undefined;

/** The end of a result, in UTF-8. Bytes can be edited until they are sent; a position counts from the result's start. */
export class OutputBuffer {
  bytes: Uint8Array;
  view: DataView;
  /** The bytes in use. */
  at = 0;
  /** The position of `bytes[0]`. */
  sent = 0;
  /** While true, nothing is sent. */
  isPinned = false;
  private capacity: number;
  private lookBack = 0;
  private threshold = CHUNK_BYTES;
  private sink = NOWHERE;
  private charset = UTF_8;
  private limits: Limits = DEFAULT_LIMITS;
  private encodedBytes = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.bytes = unfilledBytes(capacity + SLACK);
    this.view = new DataView(this.bytes.buffer);
  }

  static open(sink: ByteSink, charset: Charset, limits: Limits): OutputBuffer {
    const buffer = spare ?? new OutputBuffer(2 * CHUNK_BYTES);
    spare = undefined;
    buffer.at = buffer.sent = buffer.encodedBytes = 0;
    buffer.isPinned = false;
    buffer.sink = sink;
    buffer.charset = charset;
    buffer.limits = limits;
    buffer.keepEditable(LEAST_LOOK_BACK);
    return buffer;
  }

  get position(): number {
    return this.sent + this.at;
  }

  /** Holds back the last `size` bytes from each chunk. */
  keepEditable(size: number): void {
    this.lookBack = size;
    this.threshold = Math.min(CHUNK_BYTES + 2 * size, this.limits.outputBytes + size, 2 ** 29);
  }

  reserve(size: number): void {
    if (this.at + size > this.capacity) this.grow(size);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.at++] = value;
  }

  put({ length, words }: Packed): void {
    this.reserve(length);
    const { view, at } = this;
    view.setFloat64(at, words[0], true);
    for (let index = 1; index < words.length; index++) view.setFloat64(at + 8 * index, words[index], true);
    this.at = at + length;
  }

  /** For short text that is known to be ASCII. */
  ascii(text: string): void {
    this.reserve(text.length);
    const { bytes, at } = this;
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
    this.at = at + text.length;
  }

  /** Removes all the bytes, and returns them in a form that `put` takes. */
  pack(): Packed {
    const length = this.at;
    this.reserve(8);
    this.view.setFloat64(length, 0);
    // A fraction makes the array one of doubles from the start.
    const words = [0.5];
    for (let at = 0; at === 0 || at < length; at += 8) words[at >> 3] = this.view.getFloat64(at, true);
    this.at = 0;
    return { length, words };
  }

  /** Moves the bytes from offset `tail` on, so that they replace those from `start` to `end`. */
  moveTail(tail: number, start: number, end: number): void {
    const size = this.at - tail;
    if (end === tail && start === end) return;
    this.reserve(size);
    const { bytes, at } = this;
    bytes.copyWithin(at, tail, at);
    bytes.copyWithin(start + size, end, tail);
    bytes.copyWithin(start, at, at + size);
    this.at = at - (end - start);
  }

  remove(start: number, end: number): void {
    this.bytes.copyWithin(start, end, this.at);
    this.at -= end - start;
  }

  /** Sends a chunk if there is enough for one. Never call it inside a start tag. */
  drain(): void {
    if (this.at > this.threshold) this.sendChunk();
  }

  /** Sends the rest. The buffer must not be used again. */
  close(): void {
    if (this.at > 0) this.send(this.at);
    this.sink = NOWHERE;
    if (this.capacity <= RETAINED_BYTES) spare = this;
  }

  private sendChunk(): void {
    const { bytes, at } = this;
    if (this.isPinned && at < Math.min(PINNED_BYTES, this.limits.outputBytes)) return;
    const latest = at - this.lookBack;
    // Before an ASCII character if possible, where an encoding with shift states has to shift back in any case.
    let end = latest;
    while (end > 0 && bytes[end] >= 0x80) end--;
    if (end === 0) for (end = latest; (bytes[end] & 0xc0) === 0x80; ) end++;
    this.send(end);
    this.remove(0, end);
    this.sent += end;
  }

  private send(end: number): void {
    const chunk = this.charset.convert(new Uint8Array(this.view.buffer, 0, end), this.sent === 0);
    this.encodedBytes += chunk.length;
    if (this.encodedBytes > this.limits.outputBytes) throw limitExceeded('outputBytes', this.limits);
    this.sink.write(chunk);
  }

  private grow(size: number): void {
    // Only a start tag grows without being sent.
    const most = Math.min(2 ** 30, 3 * this.limits.outputBytes + 2 * this.threshold);
    if (this.at > most) throw limitExceeded('outputBytes', this.limits);
    this.capacity = Math.max(Math.min(4 * this.capacity, 2 ** 30), this.at + size + CHUNK_BYTES);
    const grown = unfilledBytes(this.capacity + SLACK);
    copyBytes(this.bytes, 0, this.at, grown, 0);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }
}

let scratch: OutputBuffer | undefined;

/** What `write` writes, packed. Calls must not nest. */
export function packed(write: (buffer: OutputBuffer) => void): Packed {
  if (scratch === undefined || scratch.bytes.length > RETAINED_BYTES) scratch = new OutputBuffer(4096);
  scratch.at = 0;
  write(scratch);
  return scratch.pack();
}
