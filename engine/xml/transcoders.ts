import { createRequire } from 'node:module';
import { asBuffer } from './bytes.js';

/**
 * Turns a stream of bytes into UTF-8. Where the input is not valid, the output has the byte 0xFF, so that the one
 * check of UTF-8 finds the place of a fault in any encoding.
 */
export type Transcoder = (chunk: Uint8Array, isLast: boolean) => Uint8Array;

function encoded(text: string, faultAt: number): Buffer {
  if (faultAt < 0) return Buffer.from(text);
  return Buffer.concat([Buffer.from(text.slice(0, faultAt)), Buffer.of(0xff), Buffer.from(text.slice(faultAt + 1))]);
}

function utf16(isBigEndian: boolean): Transcoder {
  let held: Uint8Array = new Uint8Array(0);
  return (chunk, isLast) => {
    const bytes = Buffer.concat([held, chunk]);
    let end = bytes.length & ~1;
    if (!isLast && end > 0 && (bytes[end - (isBigEndian ? 2 : 1)] & 0xfc) === 0xd8) end -= 2;
    held = bytes.subarray(end);
    const units = bytes.subarray(0, end);
    const cutShort = isLast && held.length > 0 ? '\uD800' : '';
    const text = (isBigEndian ? units.swap16() : units).toString('utf16le') + cutShort;
    return encoded(text, text.search(/\p{Surrogate}/u));
  };
}

/** The libraries write U+FFFD for bytes that they cannot decode. */
function fromLibrary(decode: (chunk: Buffer, isLast: boolean) => string): Transcoder {
  return (chunk, isLast) => {
    const text = decode(asBuffer(chunk), isLast);
    return encoded(text, text.indexOf('\uFFFD'));
  };
}

function legacy(encoding: string): Transcoder | undefined {
  const require = createRequire(import.meta.url);
  const iconv: typeof import('iconv-lite') = require('iconv-lite');
  if (!/^(base64|hex|binary|utf7.*|unicode11utf7|_.*)$/.test(encoding.toLowerCase().replace(/[-.]|(?<=.)_/g, ''))) {
    if (iconv.encodingExists(encoding)) {
      const decoder = iconv.getDecoder(encoding);
      return fromLibrary((chunk, isLast) => decoder.write(chunk) + ((isLast && decoder.end()) || ''));
    }
  }
  const standard: typeof import('@exodus/bytes/encoding.js') = require('@exodus/bytes/encoding.js');
  const name = standard.normalizeEncoding(encoding);
  if (name === null || name === 'replacement') return undefined;
  const decoder = new standard.TextDecoder(name);
  return fromLibrary((chunk, isLast) => decoder.decode(chunk, { stream: !isLast }));
}

/** `encoding` is as `canonicalEncoding` gives it. Undefined if it is unknown. */
export function transcoderFor(encoding: string): Transcoder | undefined {
  switch (encoding) {
    case 'UTF-8':
      return (chunk) => chunk;
    case 'UTF-16LE':
    case 'UTF-16BE':
      return utf16(encoding === 'UTF-16BE');
    case 'ISO-8859-1':
      return (chunk) => Buffer.from(asBuffer(chunk).toString('latin1'));
    case 'US-ASCII':
      return (chunk) => {
        const text = asBuffer(chunk).toString('latin1');
        return encoded(text, text.search(/[\x80-\xff]/));
      };
    default:
      return legacy(encoding);
  }
}
