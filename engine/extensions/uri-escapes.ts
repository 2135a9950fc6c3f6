import { legacyCodec, utf8Bytes } from '#platform';
import { latin1Bytes, percentEscapes } from '../base/bytes.js';
import type { ExtensionContext } from './habits.js';
import { checkLength, isXmlText, xmlTextOf } from './results.js';

interface UriCodec {
  encode(text: string): Uint8Array;
  /** Undefined for bytes that are not the encoding of XML characters. */
  decode(bytes: Uint8Array): string | undefined;
}

const UTF_8: UriCodec = { encode: utf8Bytes, decode: xmlTextOf };

function codecFor(encoding: string): UriCodec | undefined {
  if (/^utf-?8$/i.test(encoding)) return UTF_8;
  const codec = legacyCodec(encoding);
  if (codec === undefined) return undefined;
  return {
    encode: codec.encode,
    decode(bytes) {
      const text = codec.decode(bytes);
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
export function encodeUri(
  context: ExtensionContext,
  text: string,
  escapeReserved: boolean,
  encoding = 'UTF-8',
): string {
  const codec = codecFor(encoding);
  const escaped = escapedCharacters(escapeReserved, !!context.environment.habits.exslt.plainUriEscapes);
  return codec === undefined ? '' : escapeRuns(context, text, escaped, codec);
}

/** fn:escape-uri(). It escapes square brackets in any case. */
export function escapeUri(context: ExtensionContext, text: string, escapeReserved: boolean): string {
  const escaped = new RegExp(`[[\\]]|${escapedCharacters(escapeReserved, false).source}`, 'gi');
  return escapeRuns(context, text, escaped, UTF_8);
}

function escapeRuns(context: ExtensionContext, text: string, escaped: RegExp, codec: UriCodec): string {
  let { length } = text;
  return text.replace(escaped, (run) => {
    const bytes = codec.encode(run);
    length += 3 * bytes.length - run.length;
    checkLength(context, length);
    return percentEscapes(bytes);
  });
}

/** str:decode-uri(). An unknown encoding gives '', and so do escapes that are not text in the encoding. */
export function decodeUri(_: ExtensionContext, text: string, encoding = 'UTF-8'): string {
  const codec = codecFor(encoding);
  if (codec === undefined) return '';
  let isValid = true;
  // A run takes in the ASCII after an escape, where some encodings put the second byte of a character.
  const decoded = text.replace(/%[\da-f]{2}[ -~]*/gi, (run) => {
    const bytes = run.replace(/%([\da-f]{2})/gi, (_escape, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    const part = codec.decode(latin1Bytes(bytes));
    isValid &&= part !== undefined;
    return part ?? '';
  });
  return isValid ? decoded : '';
}
