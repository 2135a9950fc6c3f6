import { type Codec, isAscii, legacyCodec, multiByteCodec, unfilledBytes, utf8Text, writeLatin1 } from '#platform';
import { canonicalEncoding } from '../base/encoding-names.js';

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
  return chunk.subarray(0, writeLatin1(chunk, 0, utf8Text(chunk)));
}

/** A name that gives no byte order means little-endian, with a byte-order mark. */
function wide(name: string): Charset {
  const isLittleEndian = !name.endsWith('BE');
  const width = name.startsWith('UTF-32') ? 4 : 2;
  const mark = name.endsWith('E') ? '' : '\uFEFF';
  const convert = (chunk: Uint8Array, isFirst: boolean): Uint8Array => {
    const text = (isFirst ? mark : '') + utf8Text(chunk);
    const view = new DataView(unfilledBytes(width * text.length).buffer);
    let at = 0;
    for (let index = 0; index < text.length; index++, at += width) {
      const code = text.codePointAt(index) as number;
      if (width === 2) view.setUint16(at, text.charCodeAt(index), isLittleEndian);
      else view.setUint32(at, code, isLittleEndian);
      if (width === 4 && code > 0xffff) index++;
    }
    return new Uint8Array(view.buffer, 0, at);
  };
  return { name, has: undefined, convert };
}

/** A character counts as present only if it comes back the same: encoders substitute look-alikes. */
function tested(name: string, { encode, decode }: Codec): Charset {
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
  return { name, has, convert: (chunk) => encode(utf8Text(chunk)) };
}

function legacy(key: string, label: string): Charset | undefined {
  if (/^(base64|hex|binary|cesu8|utf7.*|unicode11utf7)$/.test(key)) return undefined;
  const name = key === 'iso2022jp' || key === 'csiso2022jp' ? 'iso-2022-jp' : key;
  const codec = name === 'iso-2022-jp' || name === 'gb18030' ? multiByteCodec(name) : legacyCodec(label);
  return codec && tested(name, codec);
}

const charsets = new Map([UTF_8, ASCII, LATIN_1].map((charset) => [charset.name, charset]));

/** Undefined if the encoding is unknown. */
export function findCharset(label: string): Charset | undefined {
  if (!/^[A-Za-z0-9][\w.:-]*$/.test(label)) return undefined;
  const name = canonicalEncoding(label);
  const isWide = /^UTF-(16|32)([LB]E)?$/.test(name);
  const key = isWide || charsets.has(name) ? name : name.toLowerCase().replace(/:\d{4}$|[^a-z0-9]/g, '');
  const charset = charsets.get(key) ?? (isWide ? wide(name) : legacy(key, label));
  if (charset !== undefined) charsets.set(key, charset);
  return charset;
}
