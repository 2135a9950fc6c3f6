/** --split. */
import { dirname } from 'node:path';
import { readFailure, realPathOf } from '../../library/files/files.js';
import { removeOwnTemporaries } from '../../library/files/temporary-files.js';
import type { SplitInput, SplitOptions, SplitOutcome, Stylesheet } from '../../library/options/host-types.js';
import type { Host } from '../../library/run/host.js';
import { usageError } from '../flags/scan.js';
import { isUrl, STANDARD_INPUT, standardInputUri } from '../setup/operands.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function* chunksOfStandardInput(): AsyncGenerator<Uint8Array> {
  try {
    yield* process.stdin;
  } catch (cause) {
    throw readFailure(cause, 'standard input');
  }
}

export function splitInput(operand: string): SplitInput {
  if (isUrl(operand)) {
    throw usageError('--split reads a file or standard input', 'pipe the URL in with curl, and give -');
  }
  if (operand !== STANDARD_INPUT) return { file: operand };
  return { chunks: chunksOfStandardInput(), baseURI: standardInputUri() };
}

/**
 * An interrupted run removes its unfinished result, which may be huge. Only here is that possible: a signal's handler
 * runs between records, whereas it would have to wait for the end of a whole transformation.
 */
export async function splitAlone(
  host: Host,
  stylesheet: Stylesheet,
  operand: string,
  options: SplitOptions,
): Promise<SplitOutcome> {
  const { file } = options;
  const interrupt = (signal: NodeJS.Signals): void => {
    removeOwnTemporaries(dirname(realPathOf(file as string)));
    process.kill(process.pid, signal);
  };
  if (file !== undefined) for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await host.split(stylesheet, splitInput(operand), options);
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
