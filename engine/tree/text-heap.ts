import { copyBytes, latin1Text, utf8Text, zeroedBytes } from '#platform';
import { XsltError } from '../base/errors.js';

const INITIAL_BYTES = 16 * 1024;
const RETAINED_BYTES = 16 * 1024 * 1024;
/** Offsets are kept in an Int32Array. */
const MAXIMUM_BYTES = 2 ** 31 - 1;

/** In a larger heap, pages would live long enough for the garbage collector to copy them, which costs more than they save. */
const MOST_PAGED_BYTES = 4 * 1024 * 1024;

enum Page {
  Shift = 14,
  Mask = (1 << 14) - 1,
}

/** Bytes that can always be read past `used`, so that scanners and copiers may work a word at a time. */
export const HEAP_SLACK = 16;

function unpagedAscii(bytes: Uint8Array, at: number, size: number): string {
  if (size > 12) return latin1Text(bytes, at, at + size);
  // The slack lets this read past the value.
  // biome-ignore format: four to a row
  return String.fromCharCode(
    bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3],
    bytes[at + 4], bytes[at + 5], bytes[at + 6], bytes[at + 7],
    bytes[at + 8], bytes[at + 9], bytes[at + 10], bytes[at + 11],
  ).substring(0, size);
}

/** The UTF-8 text of a tree's documents. Values stay here as bytes until a string is asked for. */
export class TextHeap {
  /** Replaced, with `view`, when the heap grows. */
  bytes: Uint8Array = zeroedBytes(INITIAL_BYTES);
  view: DataView = new DataView(this.bytes.buffer, this.bytes.byteOffset, INITIAL_BYTES);
  used = 0;
  /** Parts of the heap as Latin-1 strings: slicing one is several times cheaper than decoding. */
  private pages: (string | undefined)[] = [];
  /** A heap too large to keep, which is used again if it has not been collected. */
  private spare: WeakRef<Uint8Array> | undefined = undefined;

  /** Takes `size` bytes at the end of the heap and returns their offset. */
  allocate(size: number): number {
    const offset = this.used;
    const needed = offset + size + HEAP_SLACK;
    if (needed > MAXIMUM_BYTES) {
      throw new XsltError('LIMIT_EXCEEDED', 'the documents of one transformation cannot exceed 2 GB in all', {
        hint: 'transform a large file record by record with --split',
      });
    }
    if (needed > this.bytes.length) {
      // Memory costs time when it is first written, not when it is reserved, so growth is in few, large steps.
      this.resize(Math.min(MAXIMUM_BYTES, Math.max(needed + (needed >>> 1), Math.min(8 * needed, RETAINED_BYTES))));
    }
    this.used = offset + size;
    return offset;
  }

  /** Makes room for `more` bytes. */
  reserve(more: number): void {
    if (this.used + more > this.bytes.length) this.resize(Math.min(MAXIMUM_BYTES, this.used + more));
  }

  /** Reads ASCII text. It remembers the bytes around it, so call `forgetPages` if any are rewritten afterwards. */
  ascii(start: number, size: number): string {
    const from = start & Page.Mask;
    const page = this.pages[start >> Page.Shift];
    if (page !== undefined && from + size <= page.length) return page.substring(from, from + size);
    return this.asciiFromNewPage(start, size);
  }

  /** Whether the ASCII text from `start` on begins with this. */
  equalsText(start: number, text: string): boolean {
    const { bytes } = this;
    for (let index = 0; index < text.length; index++) if (bytes[start + index] !== text.charCodeAt(index)) return false;
    return true;
  }

  /** Whether two places hold the same `size` bytes. */
  repeats(start: number, otherStart: number, size: number): boolean {
    const { bytes } = this;
    for (let index = 0; index < size; index++) if (bytes[start + index] !== bytes[otherStart + index]) return false;
    return true;
  }

  utf8(start: number, size: number): string {
    return utf8Text(this.bytes, start, start + size);
  }

  forgetPages(): void {
    this.pages = [];
  }

  /** Gives back the bytes from `used` on. */
  truncate(used: number): void {
    this.used = used;
    this.pages.length = Math.min(this.pages.length, used >> Page.Shift);
  }

  clear(): void {
    this.used = 0;
    this.forgetPages();
    const { bytes } = this;
    if (bytes.length <= RETAINED_BYTES) return;
    this.resize(INITIAL_BYTES);
    this.spare = new WeakRef(bytes);
  }

  /** Both heaps must be empty. */
  swapBuffer(other: TextHeap): void {
    [this.bytes, other.bytes] = [other.bytes, this.bytes];
    [this.view, other.view] = [other.view, this.view];
    [this.spare, other.spare] = [other.spare, this.spare];
  }

  private asciiFromNewPage(start: number, size: number): string {
    const from = start & Page.Mask;
    if (from + size > Page.Mask || this.used > MOST_PAGED_BYTES) return unpagedAscii(this.bytes, start, size);
    const page = latin1Text(this.bytes, start - from, Math.min(this.used, start - from + Page.Mask));
    const index = start >> Page.Shift;
    while (this.pages.length < index) this.pages.push(undefined);
    this.pages[index] = page;
    return page.substring(from, from + size);
  }

  private resize(capacity: number): void {
    const spare = this.spare?.deref();
    this.spare = undefined;
    const resized = spare !== undefined && spare.length >= capacity ? spare : zeroedBytes(capacity);
    copyBytes(this.bytes, 0, this.used, resized, 0);
    this.bytes = resized;
    this.view = new DataView(resized.buffer, resized.byteOffset, resized.length);
  }
}
