/** --split. */
import { dirname } from 'node:path';
import type { XsltError } from '../../engine/host.js';
import { readFailure, realPathOf } from '../../library/files/files.js';
import { removeOwnTemporaries } from '../../library/files/temporary-files.js';
import type {
  RunOptions,
  SplitInput,
  SplitOptions,
  SplitOutcome,
  Stylesheet,
} from '../../library/options/host-types.js';
import type { Host } from '../../library/run/host.js';
import { usageError } from '../flags/scan.js';
import type { TransformFlags } from '../flags/transform.js';
import { reportError } from '../report/errors.js';
import { counted } from '../report/places.js';
import { tell } from '../report/streams.js';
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
export async function interruptibly<T>(file: string | URL | undefined, work: () => Promise<T>): Promise<T> {
  const interrupt = (signal: NodeJS.Signals): void => {
    removeOwnTemporaries(dirname(realPathOf(file as string)));
    process.kill(process.pid, signal);
  };
  if (file !== undefined) for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await work();
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** The records that --keep-going has left out. */
export class FailedRecords {
  private count = 0;
  private exitCode = 0;

  readonly report = (error: XsltError): void => {
    this.count++;
    this.exitCode = reportError(error);
  };

  /** Returns the exit code, which is that of the last. */
  conclude(records: number): number {
    if (this.count > 0) tell(`xsltkit: ${leftOut(this.count, records)}`);
    return this.exitCode;
  }
}

export const leftOut = (count: number, records: number): string =>
  `${count} of ${counted(records, 'record')} failed and ${count === 1 ? 'was' : 'were'} left out`;

export const recordOptions = (flags: TransformFlags): SplitOptions => ({
  path: flags.split as string,
  wrap: flags.wrap,
  ancestors: flags.ancestors,
});

export async function splitAlone(
  host: Host,
  stylesheet: Stylesheet,
  operand: string,
  given: RunOptions,
  flags: TransformFlags,
): Promise<SplitOutcome & { exitCode: number }> {
  const failed = new FailedRecords();
  const options = { ...given, ...recordOptions(flags), onFailure: flags['keep-going'] ? failed.report : undefined };
  const outcome = await interruptibly(given.file, () => host.split(stylesheet, splitInput(operand), options));
  return { ...outcome, exitCode: failed.conclude(outcome.records) };
}
