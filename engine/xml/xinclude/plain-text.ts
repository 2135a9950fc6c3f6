import { latin1Text, utf8Text } from '#platform';
import { Byte, isSpace } from '../../base/bytes.js';
import { forbiddenCharacter } from '../../base/characters.js';
import { canonicalEncoding } from '../../base/encoding-names.js';
import type { Resource } from '../../base/resource.js';
import { detectEncoding, type Encoding, encodingOfMark } from '../encoding.js';
import { malformed, placeIn } from '../place.js';
import { checkUtf8, toUtf8 } from '../source-text.js';

/** XInclude 1.0, section 4.3; a byte-order mark comes first, and an XML file's declaration last. */
export function textEncodingOf(resource: Resource, attribute: string | undefined): Encoding {
  const label = resource.charset ?? attribute;
  const marked = encodingOfMark(resource.bytes);
  if (marked !== undefined) return marked;
  if (label !== undefined) {
    const name = canonicalEncoding(label);
    return { name: /^UTF-(16|32)$/.test(name) ? `${name}BE` : name, mark: 0, isNamed: true };
  }
  const head = latin1Text(resource.bytes, 0, 200);
  const isDeclared = /^<\?xml\s+version\s*=\s*["']1\.\d["']\s+encoding\s*=\s*["'][\w.-]+["'][^<>]*\?>/.test(head);
  return isDeclared ? detectEncoding(resource, false) : { name: 'UTF-8', mark: 0, isNamed: false };
}

/** The text of a file for parse="text". Its line ends stay as they are. */
export function readPlainText(resource: Resource, attribute: string | undefined): string {
  const { uri } = resource;
  const encoding = textEncodingOf(resource, attribute);
  const bytes = toUtf8(resource, encoding);
  checkUtf8({ uri, bytes }, encoding, 'name the encoding on xi:include, as in encoding="windows-1252"');
  const control = bytes.findIndex((byte) => byte < Byte.Space && !isSpace(byte));
  if (control >= 0) throw malformed(forbiddenCharacter(bytes[control]), placeIn(uri, bytes, control));
  return utf8Text(bytes);
}
