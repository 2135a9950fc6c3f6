import { now } from '#platform';
import type { ErrorCode, Report } from '../../engine/host.js';
import { type ErrorData, errorToData } from '../../library/base/errors.js';
import { errorOfWarning } from '../../library/sources/call.js';
import { formatError, formatMessageOf } from '../report/errors.js';
import { Exit, exitCodeOf } from '../report/exit-codes.js';
import { asJson, jsonReport } from '../report/json.js';
import { counted } from '../report/places.js';
import { print, tell } from '../report/streams.js';
import type { Item, ItemResult } from './types.js';

/** Counts what became of a batch's items. */
export class Summary {
  private readonly start = now();
  private readonly failures: { index: number; item: Item; error: ErrorData }[] = [];
  /** The source that wrote each secondary result. */
  private readonly writers = new Map<string, string>();
  private transformed = 0;

  constructor(
    private readonly total: number,
    private readonly skipped: number,
    private readonly failsOnWarning = false,
  ) {}

  /** Returns the lines to show for the item, and whether it counts as transformed. */
  add(item: Item, result: ItemResult): { lines: string[]; isDone: boolean } {
    const warnings = this.warningsOf(item, result);
    const isFatal = this.failsOnWarning && warnings.length > 0;
    const error =
      result.error ?? (isFatal ? errorToData(errorOfWarning({ ...warnings[0], uri: undefined }, 'output')) : undefined);
    const lines = [...result.messages, ...(isFatal ? [] : warnings)].map((each) => formatMessageOf(item.source, each));
    for (const failure of result.failures ?? []) lines.push(formatError(failure, item.source));
    if (error !== undefined) {
      this.failures.push({ index: result.index, item, error });
      lines.push(formatError(error, item.source));
    }
    const isDone = error === undefined && !result.isLeftOut;
    if (isDone) this.transformed++;
    return { lines, isDone };
  }

  /** Those that only the batch can give. */
  private warningsOf(item: Item, { isLeftOut, secondary = [] }: ItemResult): Report[] {
    const warnings: Report[] = [];
    const warn = (code: ErrorCode, text: string) =>
      warnings.push({ kind: 'warning', text, uri: item.source, cause: { code } });
    if (isLeftOut) warn('NO_STYLESHEET', 'it names no stylesheet, so it is left out');
    for (const path of secondary) {
      const rival = this.writers.get(path);
      if (rival !== undefined) warn('WRITE_FAILED', `${rival} wrote ${path} too`);
      this.writers.set(path, item.source);
    }
    return warnings;
  }

  /** Returns the exit code, which is that of the last failed source, whichever thread came last. */
  conclude(asJsonText: boolean): number {
    const { total, transformed, skipped } = this;
    const failures = this.failures.sort((a, b) => a.index - b.index);
    const milliseconds = Math.round(now() - this.start);
    if (asJsonText) {
      const listed = failures.map(({ item, error }) => ({ ...item, error: asJson(error) }));
      const report = { total, transformed, skipped, failed: failures.length, milliseconds, failures: listed };
      print(jsonReport(report));
    } else {
      const counts = `${transformed} transformed, ${skipped} up to date, ${failures.length} failed`;
      tell(`${counted(total, 'file')}: ${counts} in ${(milliseconds / 1000).toFixed(2)} s`);
    }
    return failures.length === 0 ? Exit.Success : exitCodeOf(failures[failures.length - 1].error);
  }
}
