import { utf8Text } from '#platform';
import { canonicalEncoding } from '../base/encoding-names.js';
import { encodingOfMark } from './encoding.js';
import { toUtf8 } from './source-text.js';

/** The text of a result. A byte-order mark that a wide encoding put before it is not part of it. */
export function resultText(bytes: Uint8Array, encoding: string): string {
  const name = canonicalEncoding(encoding);
  if (name === 'UTF-8') return utf8Text(bytes);
  const isWide = name === 'UTF-16' || name === 'UTF-32';
  const found = (isWide && encodingOfMark(bytes)) || { name: isWide ? `${name}BE` : name, mark: 0, isNamed: true };
  return utf8Text(toUtf8({ uri: '', bytes }, found));
}
