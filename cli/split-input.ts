import { readFailure, readSome, type SplitInput } from '../engine/host.js';
import { usageError } from './flags/scan.js';
import { isUrl, STANDARD_INPUT, standardInputUri } from './operands.js';

const CHUNK_BYTES = 128 * 1024;

/** Each chunk is only lent. */
async function* chunksOfStandardInput(): AsyncGenerator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const next = (): number => {
    try {
      return readSome(0, buffer);
    } catch (cause) {
      throw readFailure(cause, 'standard input');
    }
  };
  for (let count = next(); count > 0; count = next()) yield buffer.subarray(0, count);
}

export function splitInput(operand: string): SplitInput {
  if (isUrl(operand))
    throw usageError('--split reads a file or standard input', 'pipe the URL in with curl, and give -');
  return operand === STANDARD_INPUT
    ? { chunks: chunksOfStandardInput(), baseURI: standardInputUri() }
    : { file: operand };
}
