import { findByte, findText, isAscii, isUtf8, joinBytes } from '#platform';
import { forbiddenCharacter } from '../base/characters.js';
import { warningOf, XsltError } from '../base/errors.js';
import { limitExceeded } from '../base/limits.js';
import type { Resource } from '../base/resource.js';
import type { Declaration } from './declaration.js';
import { declarationOf, detectEncoding, type Encoding, openTranscoder } from './encoding.js';
import type { XmlEnvironment } from './habits.js';
import { isWestern, warnOfUtf8 } from './mislabelled.js';
import { malformed, type PlacedText, placeInText } from './place.js';

/** A file as valid UTF-8, with no byte-order mark, U+FFFE or U+FFFF. */
export interface SourceText extends PlacedText {
  readonly declaration: Declaration;
}

/** Keeps each intermediate string far below the longest that there can be. */
const TRANSCODED_AT_ONCE = 1 << 20;

export function toUtf8(resource: Resource, { name, mark }: Encoding): Uint8Array {
  const bytes = mark === 0 ? resource.bytes : resource.bytes.subarray(mark);
  if (name === 'UTF-8' || ((name === 'ISO-8859-1' || name === 'US-ASCII') && isAscii(bytes))) return bytes;
  const transcode = openTranscoder(name, resource);
  const parts: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += TRANSCODED_AT_ONCE) {
    parts.push(transcode(bytes.subarray(at, at + TRANSCODED_AT_ONCE), at + TRANSCODED_AT_ONCE >= bytes.length));
  }
  return parts.length === 1 ? parts[0] : joinBytes(parts);
}

function firstInvalidByte(bytes: Uint8Array): number {
  let at = 0;
  for (let step = 1 << 16; step >= 1; step >>= 4) {
    while (at < bytes.length) {
      let end = Math.min(at + step, bytes.length);
      const lead = bytes[at];
      if (step === 1) end = at + (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
      else while ((bytes[end] & 0xc0) === 0x80) end++;
      if (!isUtf8(bytes.subarray(at, end))) break;
      at = end;
    }
  }
  return at;
}

const DECLARE_ENCODING =
  'save the file as UTF-8, or declare its real encoding, as in <?xml version="1.0" encoding="windows-1252"?>';

function invalidBytes(text: PlacedText, { name, isNamed }: Encoding, hint: string): XsltError {
  const { bytes } = text;
  const at = firstInvalidByte(bytes);
  const what = name === 'UTF-8' ? `the byte 0x${bytes[at].toString(16).toUpperCase()} is` : 'the bytes here are';
  const why = isNamed ? 'the encoding that the file declares' : 'the encoding of a file that declares none';
  return new XsltError('XML_ENCODING', `${what} not valid in ${name}, ${why}`, {
    ...placeInText(text, at),
    hint,
  });
}

/** Refuses what `toUtf8` could not decode, and the two characters above ASCII that XML forbids. */
export function checkUtf8(text: PlacedText, encoding: Encoding, hint = DECLARE_ENCODING): void {
  const { bytes } = text;
  if (isAscii(bytes)) return;
  if (!isUtf8(bytes)) throw invalidBytes(text, encoding, hint);
  const first = findByte(bytes, 0xef, 0);
  if (first < 0) return;
  for (const code of [0xfffe, 0xffff]) {
    const at = findText(bytes, String.fromCharCode(code), first);
    if (at >= 0) throw malformed(forbiddenCharacter(code), placeInText(text, at));
  }
}

function decode(resource: Resource, environment: XmlEnvironment, isEntity: boolean): SourceText {
  const { uri } = resource;
  const encoding = detectEncoding(resource, isEntity);
  const bytes = toUtf8(resource, encoding);
  const declaration = declarationOf(resource, encoding, bytes, isEntity);
  const text = { uri, bytes, declaration };
  checkUtf8(text, encoding);
  if (bytes !== resource.bytes && isWestern(encoding)) warnOfUtf8(resource.bytes, encoding, uri, environment);
  return text;
}

/** Decodes a document, or with `isEntity` an external entity or DTD. */
export function readSourceText(resource: Resource, environment: XmlEnvironment, isEntity: boolean): SourceText {
  const { limits, habits } = environment;
  const uri = resource.uri || undefined;
  if (resource.bytes.length > limits.inputBytes) throw limitExceeded('inputBytes', limits, { uri });
  try {
    return decode(resource, environment, isEntity);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    const other = habits.recovery.reread?.(resource);
    if (other === undefined) throw error;
    const text = decode(other, environment, isEntity);
    environment.report(warningOf(error, uri));
    return text;
  }
}
