import { ResourcePending } from '../base/resource.js';
import type { CompileEnvironment } from '../compiler/xslt/habits.js';
import type { CompileOptions } from '../compiler/xslt/options.js';
import { GeneratedProgram } from '../compiler/xslt/program.js';
import { readStylesheet } from '../compiler/xslt/read.js';
import type { Job } from '../core/machine/job.js';
import type { Program } from '../core/machine/program.js';
import { Runner } from '../core/run/runner.js';
import type { ResultFormat } from '../output/output.js';
import type { DocumentSource } from '../xml/document-source.js';
import { type Counter, Counters, type CounterTable } from './counters.js';

/** How often one element of a stylesheet ran. It is plain data. */
export interface Tally {
  readonly kind: Counter['kind'];
  readonly uri: string;
  readonly line: number;
  readonly column: number;
  /** For a template, its kind and attributes; for anything else, its local name. */
  readonly label: string;
  /** For a branch, the line and column of its xsl:if or xsl:choose. */
  readonly decision?: readonly [line: number, column: number];
  count: number;
}

function tallyOf({ kind, element }: Counter, program: Program): Tally {
  const { uri = '', line = 0, column = 0 } = program.place(element.node);
  const label = kind === 'template' ? program.describe(element.node).label : element.name.local;
  if (kind !== 'branch') return { kind, uri, line, column, label, count: 0 };
  const place = program.place((element.is('if') ? element : (element.parent ?? element)).node);
  return { kind, uri, line, column, label, decision: [place.line ?? 0, place.column ?? 0], count: 0 };
}

interface CountedProgram {
  readonly program: Program;
  run(job: Job): ResultFormat;
}

/** The sum of all the runs of the stylesheets that it has compiled. */
export class Coverage {
  private readonly tallies = new Map<string, Tally>();
  /** Those that are new or have grown since the last `take`. */
  private readonly changed = new Set<Tally>();

  compile(main: DocumentSource, environment: CompileEnvironment, settings: CompileOptions): CountedProgram {
    const counters = new Counters();
    const program = new GeneratedProgram(readStylesheet(main, environment, { ...settings, instrumentation: counters }));
    return this.count(program, counters);
  }

  /** Takes in the runs of a program that was compiled with these counters. */
  count(program: Program, counters: CounterTable): CountedProgram {
    const { counts } = counters;
    Object.assign(program, { helpers: { ...program.helpers, counts } });
    const tallies: Tally[] = [];
    for (const counter of counters.all) tallies[counter.index] = this.add(tallyOf(counter, program));
    const runner = new Runner(program);
    const run = (job: Job): ResultFormat => {
      counts.fill(0);
      try {
        return runner.run(job);
      } catch (error) {
        // The job will be run again from its start.
        if (error instanceof ResourcePending) counts.fill(0);
        throw error;
      } finally {
        for (const [index, count] of counts.entries()) if (count > 0) this.grow(tallies[index], count);
      }
    };
    return { program, run };
  }

  /** Adds a count from elsewhere, and returns the tally that holds the sum. */
  add(given: Tally): Tally {
    const key = `${given.kind} ${given.line} ${given.column} ${given.uri}`;
    const tally = this.tallies.get(key) ?? { ...given, count: 0 };
    this.tallies.set(key, tally);
    this.grow(tally, given.count);
    return tally;
  }

  /** Hands over what has been counted since the last call. The first call also gives all that has not run. */
  take(): Tally[] {
    const taken = [...this.changed].map((tally) => ({ ...tally }));
    for (const tally of this.changed) tally.count = 0;
    this.changed.clear();
    return taken;
  }

  private grow(tally: Tally, count: number): void {
    tally.count += count;
    this.changed.add(tally);
  }
}
