import { utf8Text } from '#platform';

/** The bytes that have a meaning in XML. */
export enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Bang = 33,
  Quote = 34,
  Hash = 35,
  Ampersand = 38,
  Apostrophe = 39,
  Hyphen = 45,
  Slash = 47,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  OpenBracket = 91,
  CloseBracket = 93,
}

/**
 * Constants for testing four bytes at once. `(word - n * Ones) & ~word & HighBits` sets the high bit of the first
 * byte that is below `n`; an exclusive-or beforehand moves the bytes of interest below `n`.
 */
export enum Word {
  Ones = 0x01010101,
  HighBits = -0x7f7f7f80,
}

export function isSpace(byte: number): boolean {
  return byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.Tab || byte === Byte.Return;
}

export function skipSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isSpace(bytes[at])) at++;
  return at;
}

/** Whether a byte can be part of a name. All that are not ASCII pass: a name is checked in full when first seen. */
export function isNameByte(byte: number): boolean {
  if (byte >= 0x61) return byte <= 0x7a || byte >= 0x80;
  if (byte >= 0x41) return byte <= 0x5a || byte === 0x5f;
  return byte >= Byte.Hyphen && byte <= 0x3a && byte !== Byte.Slash;
}

export function skipName(bytes: Uint8Array, from: number): number {
  let at = from;
  while (isNameByte(bytes[at])) at++;
  return at;
}

/** Whether the bytes at `at` spell an ASCII string. */
export function hasAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

/** Two lower-case digits for each byte. */
export function hexOf(bytes: Uint8Array): string {
  let hex = '';
  for (const byte of bytes) hex += (byte | 0x100).toString(16).slice(1);
  return hex;
}

/** Each byte as `%HH`. */
export const percentEscapes = (bytes: Uint8Array): string => hexOf(bytes).toUpperCase().replace(/../g, '%$&');

/** Decodes what is validly escaped, and leaves the rest. */
export function unescaped(text: string): string {
  const byteOf = (digits: string): number => Number.parseInt(digits, 16);
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) =>
    utf8Text(Uint8Array.from(escapes.slice(1).split('%'), byteOf)),
  );
}

/** One byte for each character. */
export const latin1Bytes = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Writes a code point as UTF-8 and returns the offset after it. */
export function writeCodePoint(bytes: Uint8Array, at: number, code: number): number {
  if (code < 0x80) {
    bytes[at] = code;
    return at + 1;
  }
  const more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  bytes[at] = (0xff80 >> more) | (code >> (6 * more));
  for (let index = 1; index <= more; index++) bytes[at + index] = 0x80 | ((code >> (6 * (more - index))) & 0x3f);
  return at + more + 1;
}

/** Moves bytes to a lower offset and returns the offset after them. */
export function moveDown(bytes: Uint8Array, to: number, start: number, end: number): number {
  if (to === start) return end;
  if (end - start > 40) bytes.copyWithin(to, start, end);
  else for (let from = start, at = to; from < end; ) bytes[at++] = bytes[from++];
  return to + end - start;
}
