import { isAscii } from 'node:buffer';
import { loadPackage } from '../load-package.js';
import { asBuffer } from '../xml/bytes.js';
import { canonicalEncoding } from '../xml/encoding.js';

/** An output encoding. Writers work in UTF-8, and each chunk is converted on its way to the sink. */
export interface Charset {
  readonly name: string;
  /** Whether it has a character beyond ASCII. Undefined if it has them all. */
  readonly has: ((code: number) => boolean) | undefined;
  /** Converts whole characters, all of which it has. It may overwrite the chunk. */
  convert(chunk: Uint8Array, isFirst: boolean): Uint8Array;
}

export const UTF_8: Charset = { name: 'UTF-8', has: undefined, convert: (chunk) => chunk };
const ASCII: Charset = { name: 'US-ASCII', has: () => false, convert: (chunk) => chunk };
const LATIN_1: Charset = { name: 'ISO-8859-1', has: (code) => code <= 0xff, convert: toLatin1 };

function toLatin1(chunk: Uint8Array): Uint8Array {
  if (isAscii(chunk)) return chunk;
  const bytes = asBuffer(chunk);
  return chunk.subarray(0, bytes.write(bytes.toString(), 'latin1'));
}

function toUtf32(text: string): Buffer {
  const bytes = Buffer.allocUnsafe(4 * text.length);
  let at = 0;
  for (const character of text) at = bytes.writeUInt32LE(character.codePointAt(0) as number, at);
  return bytes.subarray(0, at);
}

/** A name that gives no byte order means little-endian, with a byte-order mark. */
function wide(name: string): Charset {
  const isBigEndian = name.endsWith('BE');
  const mark = name.endsWith('E') ? '' : '\uFEFF';
  const convert = (chunk: Uint8Array, isFirst: boolean): Uint8Array => {
    const text = (isFirst ? mark : '') + asBuffer(chunk).toString();
    if (name.startsWith('UTF-32')) return isBigEndian ? toUtf32(text).swap32() : toUtf32(text);
    const bytes = Buffer.from(text, 'utf16le');
    return isBigEndian ? bytes.swap16() : bytes;
  };
  return { name, has: undefined, convert };
}

/** A character counts as present only if it comes back the same: encoders substitute look-alikes. */
function tested(name: string, encode: (text: string) => Uint8Array, decode: (bytes: Uint8Array) => string): Charset {
  const survives = (code: number): boolean => {
    const text = `a${String.fromCodePoint(code)}`;
    try {
      return code !== 0xfffd && decode(encode(text)) === text;
    } catch {
      return false;
    }
  };
  const known = new Int8Array(0x10000);
  const has = (code: number): boolean => {
    if (code > 0xffff) return survives(code);
    known[code] ||= survives(code) ? 1 : -1;
    return known[code] > 0;
  };
  return { name, has, convert: (chunk) => encode(asBuffer(chunk).toString()) };
}

function legacy(key: string): Charset | undefined {
  if (key === 'iso2022jp' || key === 'csiso2022jp' || key === 'gb18030') {
    const name = key === 'gb18030' ? key : 'iso-2022-jp';
    const codecs: typeof import('@exodus/bytes/multi-byte.js') = loadPackage('@exodus/bytes/multi-byte.js');
    const decode = codecs.createMultibyteDecoder(name);
    return tested(name, codecs.createMultibyteEncoder(name), (bytes) => decode(bytes));
  }
  const iconv: typeof import('iconv-lite') = loadPackage('iconv-lite');
  if (/^(base64|hex|binary|cesu8|utf7.*|unicode11utf7)$/.test(key) || !iconv.encodingExists(key)) return undefined;
  return tested(
    key,
    (text) => iconv.encode(text, key),
    (bytes) => iconv.decode(asBuffer(bytes), key),
  );
}

const charsets = new Map([UTF_8, ASCII, LATIN_1].map((charset) => [charset.name, charset]));

/** Undefined if the encoding is unknown. */
export function findCharset(label: string): Charset | undefined {
  if (!/^[A-Za-z0-9][\w.:-]*$/.test(label)) return undefined;
  const name = canonicalEncoding(label);
  const isWide = /^UTF-(16|32)([LB]E)?$/.test(name);
  const key = isWide || charsets.has(name) ? name : name.toLowerCase().replace(/:\d{4}$|[^a-z0-9]/g, '');
  const charset = charsets.get(key) ?? (isWide ? wide(name) : legacy(key));
  if (charset !== undefined) charsets.set(key, charset);
  return charset;
}
