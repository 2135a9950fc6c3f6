import type { ErrorData } from '../../library/base/errors.js';
import { now } from '../../library/run/results.js';
import { formatError, formatMessage } from '../report/errors.js';
import { Exit, exitCodeOf } from '../report/exit-codes.js';
import { asJson, jsonReport } from '../report/json.js';
import { counted, printable } from '../report/places.js';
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
  ) {}

  /** Returns the lines to show for the item. */
  add(item: Item, { index, messages, error, isLeftOut, secondary = [] }: ItemResult): string[] {
    const source = printable(item.source);
    const lines = messages.map(formatMessage).map((line) => (line.startsWith(source) ? line : `${source}: ${line}`));
    for (const path of secondary) {
      const rival = this.writers.get(path);
      if (rival !== undefined) lines.push(printable(`${source}: warning: ${rival} wrote ${path} too`));
      this.writers.set(path, source);
    }
    if (isLeftOut) return [...lines, `${source}: warning: it names no stylesheet, so it is left out`];
    if (error === undefined) this.transformed++;
    else this.failures.push({ index, item, error });
    return error === undefined ? lines : [...lines, formatError(error, item.source)];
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
