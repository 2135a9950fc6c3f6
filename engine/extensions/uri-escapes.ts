import { loadPackage } from '../load-package.js';
import type { CallContext } from '../runtime/function-definition.js';
import { checkLength, isXmlText, xmlTextOf } from './results.js';

interface Codec {
  encode(text: string): Buffer;
  /** Undefined for bytes that are not the encoding of XML characters. */
  decode(bytes: Buffer): string | undefined;
}

const UTF_8: Codec = { encode: (text) => Buffer.from(text), decode: xmlTextOf };

function codecFor(encoding: string): Codec | undefined {
  if (/^utf-?8$/i.test(encoding)) return UTF_8;
  const iconv: typeof import('iconv-lite') = loadPackage('iconv-lite');
  if (!iconv.encodingExists(encoding)) return undefined;
  return {
    encode: (text) => iconv.encode(text, encoding, { addBOM: false }),
    decode(bytes) {
      const text = iconv.decode(bytes, encoding);
      return isXmlText(text) && !text.includes('\ufffd') ? text : undefined;
    },
  };
}

/** Runs of the characters to escape. RFC 2396 names the unreserved and the reserved ones. */
function escapedCharacters(escapeReserved: boolean, plain: boolean): RegExp {
  if (plain) return escapeReserved ? /[^\w\-.!~*'()@]+/g : /[^\w\-.!~*'();/?:@&=+$,[\]]+/g;
  return escapeReserved ? /[^\w\-.!~*'()%]+|%(?![\da-f]{2})/gi : /[^\w\-.!~*'();/?:@&=+$,[\]%]+|%(?![\da-f]{2})/gi;
}

/** str:encode-uri(). An unknown encoding gives '', and a character that the encoding lacks becomes `%3F`. */
export function encodeUri(context: CallContext, text: string, escapeReserved: boolean, encoding = 'UTF-8'): string {
  const codec = codecFor(encoding);
  const escaped = escapedCharacters(escapeReserved, !!context.environment.habits.exslt.plainUriEscapes);
  return codec === undefined ? '' : escapeRuns(context, text, escaped, codec);
}

/** fn:escape-uri(). It escapes square brackets in any case. */
export function escapeUri(context: CallContext, text: string, escapeReserved: boolean): string {
  const escaped = new RegExp(`[[\\]]|${escapedCharacters(escapeReserved, false).source}`, 'gi');
  return escapeRuns(context, text, escaped, UTF_8);
}

function escapeRuns(context: CallContext, text: string, escaped: RegExp, codec: Codec): string {
  let { length } = text;
  return text.replace(escaped, (run) => {
    const bytes = codec.encode(run);
    length += 3 * bytes.length - run.length;
    checkLength(context, length);
    return bytes.toString('hex').toUpperCase().replace(/../g, '%$&');
  });
}

/** str:decode-uri(). An unknown encoding gives '', and so do escapes that are not text in the encoding. */
export function decodeUri(_: CallContext, text: string, encoding = 'UTF-8'): string {
  const codec = codecFor(encoding);
  if (codec === undefined) return '';
  let isValid = true;
  // A run takes in the ASCII after an escape, where some encodings put the second byte of a character.
  const decoded = text.replace(/%[\da-f]{2}[ -~]*/gi, (run) => {
    const bytes = run.replace(/%([\da-f]{2})/gi, (_escape, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    const part = codec.decode(Buffer.from(bytes, 'latin1'));
    isValid &&= part !== undefined;
    return part ?? '';
  });
  return isValid ? decoded : '';
}
