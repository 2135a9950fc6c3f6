/** The standard streams, by descriptor. Node's stream objects are slow to load, and would buffer without bound. */

import type { ByteSink } from '../../engine/run.js';
import { XsltError } from '../../library/base/errors.js';
import { quietly, systemCode, systemReason } from '../../library/base/system-error.js';
import { writeAll } from '../../library/files/descriptors.js';

export const standardOutput: ByteSink = {
  write(chunk) {
    try {
      writeAll(1, chunk);
    } catch (cause) {
      throw new XsltError('WRITE_FAILED', `cannot write to standard output: ${systemReason(cause)}`, { cause });
    }
  },
};

export const nowhere: ByteSink = { write() {} };

export function print(text: string): void {
  standardOutput.write(Buffer.from(text));
}

/** Writes a line to standard error. */
export function tell(line: string): void {
  quietly(() => writeAll(2, Buffer.from(`${line}\n`)));
}

/** Whether the reader of the output has gone, as `head` does. */
export function isClosedPipe(error: unknown): boolean {
  if (!(error instanceof XsltError) || error.code !== 'WRITE_FAILED') return false;
  return ['EPIPE', 'ECONNRESET'].includes(systemCode(error.cause) ?? '');
}
