import { utf8Text } from '#platform';
import { Byte } from '../base/bytes.js';
import { type ErrorDetails, XsltError } from '../base/errors.js';

const LONGEST_EXCERPT = 4096;

/** The line, column and excerpt of an offset in UTF-8 text. */
export function placeIn(
  uri: string,
  bytes: Uint8Array,
  offset: number,
): ErrorDetails & { line: number; column: number } {
  const stop = Math.min(offset, bytes.length);
  let line = 1;
  let start = 0;
  for (let at = 0; at < stop; at++) {
    const byte = bytes[at];
    if (byte === Byte.LineFeed || (byte === Byte.Return && bytes[at + 1] !== Byte.LineFeed)) {
      line++;
      start = at + 1;
    }
  }
  let column = 1;
  for (let at = start; at < stop; at++) if ((bytes[at] & 0xc0) !== 0x80) column++;
  const last = Math.min(bytes.length, start + LONGEST_EXCERPT + 1);
  let end = start;
  while (end < last && bytes[end] !== Byte.LineFeed && bytes[end] !== Byte.Return) end++;
  const text = end - start > LONGEST_EXCERPT ? undefined : utf8Text(bytes, start, end);
  return { uri: uri || undefined, line, column, excerpt: text?.replace(/[^\P{Cc}\t]/gu, '\uFFFD') };
}

/** UTF-8 text that is a whole file, or with `locate` a part of one. */
export interface PlacedText {
  readonly uri: string;
  readonly bytes: Uint8Array;
  locate?(offset: number): ErrorDetails;
}

export function placeInText(text: PlacedText, offset: number): ErrorDetails {
  return text.locate?.(offset) ?? placeIn(text.uri, text.bytes, offset);
}

/** What can name the place that reading has reached. */
export interface Located {
  place(): ErrorDetails;
}

export function malformed(message: string, place: ErrorDetails, hint?: string): XsltError {
  return new XsltError('XML_MALFORMED', message, { ...place, hint });
}

/** Gives an error a place if it has none. */
export function placed(error: unknown, where: Located): unknown {
  return error instanceof XsltError && error.line === undefined ? Object.assign(error, where.place()) : error;
}
