/** Standard input as the source, when none is named. It is looked at only by a command that would otherwise fail. */
import { once } from 'node:events';
import { type Limits, limitExceeded } from '../../engine/host.js';
import { errorFromData, errorToData } from '../../library/base/errors.js';
import { readExpanded } from '../../library/base/expand.js';
import { readFailure } from '../../library/files/files.js';
import { isTerminal } from '../report/colour.js';
import { missingArgument } from '../report/exit-codes.js';

/** A script's standard input may be a pipe that stays open and silent, and its mistake must not become a hang. */
const PATIENCE_SECONDS = 5;

/** Whether standard input holds anything. What has come stays in `process.stdin`. */
export async function hasPipedInput(): Promise<boolean> {
  if (isTerminal(0)) return false;
  const { stdin } = process;
  const signal = AbortSignal.timeout(PATIENCE_SECONDS * 1000);
  await Promise.race([once(stdin, 'readable', { signal }), once(stdin, 'end')]).catch(() => {});
  if (stdin.readableLength > 0) return true;
  if (!signal.aborted) return false;
  throw missingArgument(
    `no source was given, and nothing came on standard input in ${PATIENCE_SECONDS} seconds`,
    'name a file or URL, or give - to wait for standard input',
  );
}

export async function readPipedInput(limits: Limits): Promise<Uint8Array> {
  let failure: Error = limitExceeded('inputBytes', limits, { hint: 'standard input is too large' });
  try {
    const bytes = await readExpanded(process.stdin, undefined, limits.inputBytes);
    if (bytes !== undefined) return bytes;
  } catch (cause) {
    failure = readFailure(cause, 'standard input');
  }
  throw errorFromData({ ...errorToData(failure), phase: 'source' });
}
