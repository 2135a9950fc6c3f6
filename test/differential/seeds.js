import { expect } from 'vitest';

/** Runs the seeds from 0 on, and fails with the first report. */
export function countOutcomes(seeds, run) {
  const counts = {};
  for (let seed = 0; seed < seeds; seed++) {
    const outcome = run(seed);
    if (outcome.report) expect.fail(outcome.report);
    counts[outcome] = (counts[outcome] ?? 0) + 1;
  }
  return counts;
}
