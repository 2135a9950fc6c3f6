/** convert --split. */
import type { RowOptions } from '../../library/options/host-types.js';
import type { Host } from '../../library/run/host.js';
import { FailedRecords, interruptibly, splitInput } from './split.js';

/** Writes the records of all the sources as one table, and resolves to the exit code. */
export async function writeRows(
  host: Host,
  names: readonly string[],
  options: RowOptions,
  keepsGoing: boolean | undefined,
): Promise<number> {
  const failed = new FailedRecords();
  const inputs = names.map(splitInput);
  const onFailure = keepsGoing ? failed.report : undefined;
  return failed.conclude(await interruptibly(options.file, () => host.rows(inputs, { ...options, onFailure })));
}
