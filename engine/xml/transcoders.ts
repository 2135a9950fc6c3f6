import { joinBytes, latin1Text, legacyCodec, standardDecoder, utf8Bytes, utf16Text } from '#platform';
import { viewOf, writeCodePoint } from '../base/bytes.js';

/**
 * Turns a stream of bytes into UTF-8. Where the input is not valid, the output has the byte 0xFF, so that the one
 * check of UTF-8 finds the place of a fault in any encoding.
 */
export type Transcoder = (chunk: Uint8Array, isLast: boolean) => Uint8Array;

function encoded(text: string, faultAt: number): Uint8Array {
  if (faultAt < 0) return utf8Bytes(text);
  return joinBytes([utf8Bytes(text.slice(0, faultAt)), Uint8Array.of(0xff), utf8Bytes(text.slice(faultAt + 1))]);
}

function utf16(isBigEndian: boolean): Transcoder {
  let held: Uint8Array = new Uint8Array(0);
  return (chunk, isLast) => {
    const bytes = joinBytes([held, chunk]);
    let end = bytes.length & ~1;
    if (!isLast && end > 0 && (bytes[end - (isBigEndian ? 2 : 1)] & 0xfc) === 0xd8) end -= 2;
    held = bytes.subarray(end);
    const units = bytes.subarray(0, end);
    if (isBigEndian) for (let at = 0; at < end; at += 2) [units[at], units[at + 1]] = [units[at + 1], units[at]];
    const cutShort = isLast && held.length > 0 ? '\uD800' : '';
    const text = utf16Text(units) + cutShort;
    return encoded(text, text.search(/\p{Surrogate}/u));
  };
}

function utf32(isLittleEndian: boolean): Transcoder {
  let held: Uint8Array = new Uint8Array(0);
  return (chunk, isLast) => {
    const bytes = joinBytes([held, chunk]);
    const end = bytes.length & ~3;
    held = bytes.subarray(end);
    // No character takes more than four bytes, so the text is rewritten in place.
    const view = viewOf(bytes);
    let to = 0;
    for (let at = 0; at < end; at += 4) {
      const code = view.getUint32(at, isLittleEndian);
      if (code > 0x10ffff) bytes[to++] = 0xff;
      else to = writeCodePoint(bytes, to, code);
    }
    if (isLast && held.length > 0) bytes[to++] = 0xff;
    return bytes.subarray(0, to);
  };
}

/** The libraries write U+FFFD for bytes that they cannot decode. */
function withFaults(text: string): Uint8Array {
  return encoded(text, text.indexOf('\uFFFD'));
}

/** The encodings of the WHATWG standard. Of these, GB18030 can hold a U+FFFD that is no fault. */
function fromStandard(encoding: string): Transcoder | undefined {
  const lenient = standardDecoder(encoding, false);
  const strict = standardDecoder(encoding, true);
  if (lenient === undefined || strict === undefined) return undefined;
  return (chunk, isLast) => {
    const text = lenient.decode(chunk, { stream: !isLast });
    try {
      return utf8Bytes(strict.decode(chunk, { stream: !isLast }));
    } catch {
      return withFaults(`${text}\uFFFD`);
    }
  };
}

/** The legacy codecs know the most names, but lose four-byte characters of GB18030 that straddle chunks. */
function legacy(encoding: string): Transcoder | undefined {
  const key = encoding.toLowerCase().replace(/[-.]|(?<=.)_/g, '');
  if (/^(base64|hex|binary|utf7.*|unicode11utf7|_.*)$/.test(key)) return undefined;
  if (key === 'gb18030') return fromStandard(key);
  const decode = legacyCodec(encoding)?.decoder?.();
  return decode === undefined ? fromStandard(encoding) : (chunk, isLast) => withFaults(decode(chunk, isLast));
}

/** `encoding` is as `canonicalEncoding` gives it. Undefined if it is unknown. */
export function transcoderFor(encoding: string): Transcoder | undefined {
  switch (encoding) {
    case 'UTF-8':
      return (chunk) => chunk;
    case 'UTF-16LE':
    case 'UTF-16BE':
      return utf16(encoding === 'UTF-16BE');
    case 'UTF-32LE':
    case 'UTF-32BE':
      return utf32(encoding === 'UTF-32LE');
    case 'ISO-8859-1':
      return (chunk) => utf8Bytes(latin1Text(chunk));
    case 'US-ASCII':
      return (chunk) => {
        const text = latin1Text(chunk);
        return encoded(text, text.search(/[\x80-\xff]/));
      };
    default:
      return legacy(encoding);
  }
}
