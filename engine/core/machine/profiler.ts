import type { ProfileEntry } from './job.js';
import type { Program } from './program.js';

interface Tally {
  calls: number;
  milliseconds: number;
}

/** Counts the calls of each template, and the time spent in it alone. */
export class Profiler {
  private readonly tallies = new Map<number, Tally>();
  private readonly running: Tally[] = [];
  private since = 0;

  enter(template: number): void {
    this.charge();
    const tally = this.tallies.get(template) ?? { calls: 0, milliseconds: 0 };
    tally.calls++;
    this.tallies.set(template, tally);
    this.running.push(tally);
  }

  leave(): void {
    this.charge();
    this.running.pop();
  }

  /** Slowest first. */
  entries(program: Program): ProfileEntry[] {
    const entries = [...this.tallies].map(([template, tally]): ProfileEntry => {
      const { uri, line, column } = program.place(template);
      const { match, name, mode } = program.describe(template);
      return { uri, line, column, match, name, mode, ...tally };
    });
    return entries.sort((left, right) => right.milliseconds - left.milliseconds);
  }

  private charge(): void {
    const now = performance.now();
    const current = this.running.at(-1);
    if (current !== undefined) current.milliseconds += now - this.since;
    this.since = now;
  }
}
