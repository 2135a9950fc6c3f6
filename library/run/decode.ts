import { resultText } from '../../engine/documents.js';
import { toXsltError } from '../base/errors.js';

export function decodeResult(bytes: Uint8Array, encoding: string): string {
  try {
    return resultText(bytes, encoding);
  } catch (error) {
    throw toXsltError(error, 'output');
  }
}
