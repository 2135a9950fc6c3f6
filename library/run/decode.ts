import { asBuffer } from '#platform';
import { canonicalEncoding } from '../../engine/base/encoding-names.js';
import { encodingOfMark } from '../../engine/xml/encoding.js';
import { toUtf8 } from '../../engine/xml/source-text.js';
import { toXsltError } from '../base/errors.js';

/** The text of a result. A byte-order mark that a wide encoding put before it is not part of it. */
export function decodeResult(bytes: Uint8Array, encoding: string): string {
  try {
    return decode(bytes, encoding);
  } catch (error) {
    throw toXsltError(error, 'output');
  }
}

function decode(bytes: Uint8Array, encoding: string): string {
  const name = canonicalEncoding(encoding);
  if (name === 'UTF-8') return asBuffer(bytes).toString();
  const isWide = name === 'UTF-16' || name === 'UTF-32';
  const found = (isWide && encodingOfMark(bytes)) || { name: isWide ? `${name}BE` : name, mark: 0, isNamed: true };
  return asBuffer(toUtf8({ uri: '', bytes }, found)).toString();
}
