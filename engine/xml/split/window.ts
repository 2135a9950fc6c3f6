import { isAscii, joinBytes } from '#platform';
import { Byte } from '../../base/bytes.js';
import type { ErrorDetails } from '../../base/errors.js';
import { placeIn } from '../place.js';

function count(bytes: Uint8Array, byte: number, unlessBefore = -1): number {
  let found = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) {
    if (bytes[at + 1] !== unlessBefore) found++;
  }
  return found;
}

function countCharacters(bytes: Uint8Array): number {
  if (isAscii(bytes)) return bytes.length;
  let characters = 0;
  for (let at = 0; at < bytes.length; at++) if ((bytes[at] & 0xc0) !== 0x80) characters++;
  return characters;
}

/** A stretch of a file, in UTF-8, that knows where it starts. It never changes, so a record may outlive the reading. */
export class Window {
  readonly isAscii: boolean;

  constructor(
    readonly uri: string,
    readonly bytes: Uint8Array,
    private readonly line = 1,
    private readonly column = 1,
  ) {
    this.isAscii = isAscii(bytes);
  }

  /** The place in the whole file. */
  place(offset: number): ErrorDetails {
    const { uri, line, column, excerpt } = placeIn(this.uri, this.bytes, offset);
    if (line > 1 || this.column === 1) return { uri, line: this.line + line - 1, column, excerpt };
    return { uri, line: this.line, column: this.column + column - 1 };
  }

  /** The window that starts at `offset`, which is not inside a line end, and goes on with `chunks`. */
  advance(offset: number, chunks: readonly Uint8Array[]): Window {
    const passed = this.bytes.subarray(0, offset);
    const lines = count(passed, Byte.LineFeed) + count(passed, Byte.Return, Byte.LineFeed);
    const lineStart =
      lines === 0 ? 0 : Math.max(passed.lastIndexOf(Byte.LineFeed), passed.lastIndexOf(Byte.Return)) + 1;
    const column = (lines === 0 ? this.column : 1) + countCharacters(passed.subarray(lineStart));
    return new Window(this.uri, joinBytes([this.bytes.subarray(offset), ...chunks]), this.line + lines, column);
  }
}
