// Finds where markup ends, so that a stream can be cut into pieces for the parser. Nothing is checked here: at what
// cannot be well-formed a piece simply ends, and the parser then says what is wrong with it.
import { findText } from '#platform';
import { Byte, hasAt, isNameByte, skipName, skipSpace } from '../../base/bytes.js';
import { findDoctypeEnd } from '../dtd/doctype.js';

/** In place of an offset: the bytes end too soon to tell. */
export const INCOMPLETE = -1;

function after(bytes: Uint8Array, terminator: string, from: number): number {
  const at = findText(bytes, terminator, from);
  return at < 0 ? INCOMPLETE : at + terminator.length;
}

/** The end of a start or end tag. A `<` inside one cuts it short, and is then its last byte. */
export function tagEnd(bytes: Uint8Array, start: number): number {
  let quote = 0;
  for (let at = start + 1, { length } = bytes; at < length; at++) {
    const byte = bytes[at];
    if (byte > Byte.Greater) continue;
    if (byte === Byte.Less || (byte === Byte.Greater && quote === 0)) return at + 1;
    if (byte === quote) quote = 0;
    else if (quote === 0 && (byte === Byte.Quote || byte === Byte.Apostrophe)) quote = byte;
  }
  return INCOMPLETE;
}

/** The end of what starts with `<!` or `<?`. */
function otherMarkupEnd(bytes: Uint8Array, start: number): number {
  if (bytes[start + 1] === Byte.Question) return after(bytes, '?>', start + 2);
  if (hasAt(bytes, start, '<!--')) return after(bytes, '-->', start + 4);
  if (hasAt(bytes, start, '<![CDATA[')) return after(bytes, ']]>', start + 9);
  return start + 9 > bytes.length ? INCOMPLETE : start + 2;
}

function textEnd(bytes: Uint8Array, start: number): number {
  const near = Math.min(start + 32, bytes.length);
  for (let at = start; at < near; at++) if (bytes[at] === Byte.Less) return at;
  return bytes.indexOf(Byte.Less, near);
}

export function isTag(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === Byte.Less && bytes[at + 1] !== Byte.Bang && bytes[at + 1] !== Byte.Question;
}

/** The end of the text, comment, CDATA section or processing instruction at `start`. */
export function leafEnd(bytes: Uint8Array, start: number): number {
  return bytes[start] === Byte.Less ? otherMarkupEnd(bytes, start) : textEnd(bytes, start);
}

/** The end of the root element's start tag, or of enough of what stands in its place. */
export function prologEnd(bytes: Uint8Array): number {
  for (let at = skipSpace(bytes, 0); at + 9 <= bytes.length; at = skipSpace(bytes, at)) {
    if (isTag(bytes, at)) return tagEnd(bytes, at);
    if (hasAt(bytes, at, '<!DOCTYPE')) at = findDoctypeEnd(bytes, at);
    else if (hasAt(bytes, at, '<?') || hasAt(bytes, at, '<!--')) at = otherMarkupEnd(bytes, at);
    else return characterEnd(bytes, at + 9);
    if (at === INCOMPLETE) break;
  }
  return INCOMPLETE;
}

function characterEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while ((bytes[at] & 0xc0) === 0x80 && at < from + 3) at++;
  return at < bytes.length ? at : INCOMPLETE;
}

/** The end of the element at `start`. */
export function elementEnd(bytes: Uint8Array, start: number): number {
  /** The offsets of the open elements' names. */
  const open: number[] = [];
  for (let at = start; at !== INCOMPLETE && at + 1 < bytes.length; ) {
    if (!isTag(bytes, at)) {
      at = leafEnd(bytes, at);
      continue;
    }
    if (bytes[at + 1] === Byte.Slash) {
      let name = open.pop() as number;
      for (at += 2; at < bytes.length && bytes[at] === bytes[name] && isNameByte(bytes[at]); at++) name++;
      const isOther = isNameByte(bytes[at]) || isNameByte(bytes[name]);
      at = tagEnd(bytes, at - 1);
      if (isOther || open.length === 0) return at;
    } else {
      const name = at + 1;
      at = tagEnd(bytes, at);
      if (at === INCOMPLETE || bytes[at - 1] === Byte.Less) return at;
      if (bytes[at - 2] !== Byte.Slash) open.push(name);
      else if (open.length === 0) return at;
    }
  }
  return INCOMPLETE;
}

/** As `elementEnd`, but it heeds only tags of the element's own name, so it passes over whatever is wrong inside. */
export function ownEndTagEnd(bytes: Uint8Array, start: number): number {
  const name = bytes.subarray(start + 1, skipName(bytes, start + 1));
  let depth = 0;
  for (let at = start; at !== INCOMPLETE && at + 1 < bytes.length; ) {
    if (!isTag(bytes, at)) {
      at = leafEnd(bytes, at);
      continue;
    }
    const isEndTag = bytes[at + 1] === Byte.Slash;
    const from = at + (isEndTag ? 2 : 1);
    at = tagEnd(bytes, at);
    if (at === INCOMPLETE) break;
    if (bytes[at - 1] === Byte.Less) at--;
    if (isNameByte(bytes[from + name.length]) || name.some((byte, index) => bytes[from + index] !== byte)) continue;
    depth += isEndTag ? -1 : bytes[at - 2] === Byte.Slash ? 0 : 1;
    if (depth === 0) return at;
  }
  return INCOMPLETE;
}
