import { join } from 'node:path';
import type { CommandSettings } from '../shared/command.js';
import type { Report } from '../shared/report.js';
import { median } from '../shared/statistics.js';

/** What one case works with. The folder is its own. */
export interface Context {
  report: Report;
  folder: string;
}

/** Standard output goes to `NAME.out`, and runs of one name share a cache folder. */
export const settingsFor = ({ folder }: Context, name: string): CommandSettings => ({
  output: join(folder, `${name}.out`),
  cache: join(folder, `${name}.cache`),
});

/** The median time of each runner. They take turns, so that a busy moment of the machine costs them all alike. */
export function medianTimes(
  rounds: number,
  runners: Record<string, (round: number) => number>,
): Record<string, number> {
  const entries = Object.entries(runners);
  const times = Array.from({ length: rounds }, (_, round) => entries.map(([, run]) => run(round)));
  return Object.fromEntries(entries.map(([name], index) => [name, median(times.map((round) => round[index]))]));
}
