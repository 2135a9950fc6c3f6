import { shown } from '../base/characters.js';
import { canonicalEncoding } from '../base/encoding-names.js';
import { XsltError } from '../base/errors.js';
import type { Resource } from '../base/resource.js';
import { Declaration } from './declaration.js';
import { placeIn } from './place.js';
import { type Transcoder, transcoderFor } from './transcoders.js';

/** How the bytes of a file are to be read. */
export interface Encoding {
  readonly name: string;
  /** The length of the byte-order mark. */
  readonly mark: number;
  /** Whether anything named it; if not, it is UTF-8 by default. */
  readonly isNamed: boolean;
  /** If it had to be read from the bytes as they are. */
  readonly declaration?: Declaration;
}

const marked = (name: string, mark: number): Encoding => ({ name, mark, isNamed: true, declaration: undefined });

/** The encoding that a byte-order mark shows. */
export function encodingOfMark(bytes: Uint8Array): Encoding | undefined {
  const head = (bytes[0] << 8) | bytes[1];
  if (head === 0xefbb && bytes[2] === 0xbf) return marked('UTF-8', 3);
  if (head === 0xfffe) return bytes[2] === 0 && bytes[3] === 0 ? marked('UTF-32LE', 4) : marked('UTF-16LE', 2);
  if (head === 0xfeff) return marked('UTF-16BE', 2);
  return head === 0 && bytes[2] === 0xfe && bytes[3] === 0xff ? marked('UTF-32BE', 4) : undefined;
}

/** With no mark, the zero bytes of the first character, which is ASCII, show a wide encoding. */
function encodingOfZeros(bytes: Uint8Array): Encoding | undefined {
  if (bytes.length < 4 || (bytes[0] !== 0 && bytes[1] !== 0)) return undefined;
  if (bytes[0] !== 0) return marked(bytes[2] === 0 && bytes[3] === 0 ? 'UTF-32LE' : 'UTF-16LE', 0);
  if (bytes[1] !== 0) return marked('UTF-16BE', 0);
  return bytes[2] === 0 && bytes[3] !== 0 ? marked('UTF-32BE', 0) : undefined;
}

/** The encoding that the first bytes show, whatever the file declares. */
export const evidentEncoding = (bytes: Uint8Array): Encoding | undefined =>
  encodingOfMark(bytes) ?? encodingOfZeros(bytes);

function encodingError(message: string, uri: string, bytes: Uint8Array, hint: string): XsltError {
  return new XsltError('XML_ENCODING', message, { ...placeIn(uri, bytes, 0), hint });
}

export function contradiction(declared: string, found: string, uri: string, bytes: Uint8Array): XsltError {
  const message = `the declaration says that the encoding is ${shown(declared)}, but the bytes are ${found}`;
  return encodingError(message, uri, bytes, 'correct the declaration, or save the file in the encoding that it names');
}

/** The first bytes decide; then a charset from outside; then the declaration (XML 1.0, appendix F; RFC 7303). */
export function detectEncoding({ uri, bytes, charset }: Resource, isEntity: boolean): Encoding {
  const evident = evidentEncoding(bytes);
  if (evident !== undefined) return evident;
  if (bytes[0] === 0x4c && bytes[1] === 0x6f && bytes[2] === 0xa7 && bytes[3] === 0x94) {
    throw encodingError(
      'the file is in EBCDIC, which is not supported',
      uri,
      bytes.subarray(0, 0),
      'convert it to UTF-8',
    );
  }
  const declaration = new Declaration(uri, bytes, isEntity);
  const label = charset ?? declaration.encoding;
  if (label === undefined) return { name: 'UTF-8', mark: 0, isNamed: false, declaration };
  const name = canonicalEncoding(label);
  if (name !== 'UTF-8' && /^UTF-(16|32)/.test(name)) throw contradiction(label, 'in an 8-bit encoding', uri, bytes);
  return { name, mark: 0, isNamed: true, declaration };
}

/** The declaration of a file whose text is now in UTF-8. It must agree with what the first bytes showed. */
export function declarationOf(
  resource: Resource,
  encoding: Encoding,
  text: Uint8Array,
  isEntity: boolean,
): Declaration {
  if (encoding.declaration !== undefined) return encoding.declaration;
  const declaration = new Declaration(resource.uri, text, isEntity);
  if (declaration.encoding !== undefined && resource.charset === undefined) {
    const declared = canonicalEncoding(declaration.encoding);
    if (declared !== encoding.name && declared !== encoding.name.replace(/[LB]E$/, '')) {
      const found = encoding.mark > 0 ? `${encoding.name} with a byte-order mark` : encoding.name;
      throw contradiction(declaration.encoding, found, resource.uri, text);
    }
  }
  return declaration;
}

export function openTranscoder(name: string, { uri, bytes }: Resource): Transcoder {
  const transcoder = transcoderFor(name);
  if (transcoder !== undefined) return transcoder;
  throw encodingError(
    `the encoding "${shown(name)}" is unknown`,
    uri,
    bytes,
    'correct its name, or convert the file to UTF-8',
  );
}
