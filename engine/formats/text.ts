import { utf8Bytes, utf8Length } from '#platform';
import type { ErrorDetails } from '../base/errors.js';
import { type Limits, limitExceeded } from '../base/limits.js';
import type { Resource } from '../base/resource.js';
import { placeIn } from '../xml/place.js';

/** The characters that JSON and HTML can hold and XML cannot. */
export const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** The line, column and excerpt of an offset in decoded text. */
export function placeInText(uri: string, text: string, offset: number): ErrorDetails {
  return placeIn(uri, utf8Bytes(text), utf8Length(text.slice(0, offset)));
}

export function checkSize({ uri, bytes }: Resource, limits: Limits): void {
  if (bytes.length > limits.inputBytes) throw limitExceeded('inputBytes', limits, { uri: uri || undefined });
}
