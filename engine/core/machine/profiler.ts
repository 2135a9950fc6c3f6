import type { ProfileEntry } from './job.js';
import type { Program } from './program.js';

interface Tally {
  calls: number;
  milliseconds: number;
}

interface TemplateTally extends Tally {
  /** By instruction. */
  readonly inner: Map<number, Tally>;
}

/** A line has the count of its first instruction, and the time of them all. */
function linesOf({ inner }: TemplateTally, program: Program): ProfileEntry['lines'] {
  const lines = new Map<number, Tally>();
  for (const [node, { calls, milliseconds }] of [...inner].sort(([left], [right]) => left - right)) {
    const { line = 0 } = program.place(node);
    const earlier = lines.get(line);
    lines.set(line, { calls: earlier?.calls ?? calls, milliseconds: milliseconds + (earlier?.milliseconds ?? 0) });
  }
  return inner.size === 0 ? undefined : [...lines].map(([line, tally]) => ({ line, ...tally }));
}

/** Counts the calls of each template, and the time spent in it alone. */
export class Profiler {
  private readonly tallies = new Map<number, TemplateTally>();
  private readonly running: { template: TemplateTally; instruction?: Tally }[] = [];
  private since = 0;

  enter(template: number): void {
    this.charge();
    const tally = this.tallies.get(template) ?? { calls: 0, milliseconds: 0, inner: new Map() };
    tally.calls++;
    this.tallies.set(template, tally);
    this.running.push({ template: tally });
  }

  reach(instruction: number): void {
    const current = this.running.at(-1);
    if (current === undefined || instruction === 0) return;
    this.charge();
    const { inner } = current.template;
    const tally = inner.get(instruction) ?? { calls: 0, milliseconds: 0 };
    tally.calls++;
    inner.set(instruction, tally);
    current.instruction = tally;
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
      const { calls, milliseconds } = tally;
      return { uri, line, column, match, name, mode, calls, milliseconds, lines: linesOf(tally, program) };
    });
    return entries.sort((left, right) => right.milliseconds - left.milliseconds);
  }

  private charge(): void {
    const now = performance.now();
    const current = this.running.at(-1);
    if (current !== undefined) current.template.milliseconds += now - this.since;
    if (current?.instruction !== undefined) current.instruction.milliseconds += now - this.since;
    this.since = now;
  }
}
