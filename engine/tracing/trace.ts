import type { Machine } from '../core/machine/machine.js';
import type { Program } from '../core/machine/program.js';
import type { ResultFormat } from '../output/output.js';
import type { Tree } from '../tree/tree.js';
import { type Callers, numbered } from './callers.js';
import type { Counter, CounterTable } from './counters.js';
import { Locator, type NodeLocation } from './locator.js';
import type { Part } from './parts.js';
import { Recording } from './recording.js';
import { type Span, spansOf } from './spans.js';

export interface Provenance {
  /** Absent for a built-in rule that no instruction led to. */
  readonly instruction?: NodeLocation;
  readonly node?: NodeLocation;
  /** The instruction that took the part out of a variable. */
  readonly copier?: NodeLocation;
  /** The instructions that were under way, as an index of `Trace.callers`. */
  readonly callers: number;
}

/** What a run did. It is plain data. */
export interface Trace {
  /** Absent if the run made too many nodes to record. */
  readonly spans?: Span<Provenance>[];
  /** Each stands for its instruction, and for all that the earlier ones at the indexes `outer` stand for. */
  readonly callers: { readonly instruction?: NodeLocation; readonly outer: number[] }[];
  readonly counts: { readonly kind: Counter['kind']; readonly element: NodeLocation; readonly count: number }[];
}

/** A program that remembers what its last run did. */
export interface TracedProgram extends Program {
  readonly lastRun: RunLog;
}

/** What the last run of a program wrote and counted. */
export class RunLog {
  private parts: Part[] | undefined = undefined;
  private sources = new Map<number, NodeLocation>();
  private readonly locator: Locator;

  /** `tree` is the stylesheet's. */
  constructor(
    tree: Tree,
    private readonly counters: CounterTable,
  ) {
    this.locator = new Locator(tree);
  }

  /** `run` adds the parts of the principal result to the list that it is given. */
  record(machine: Machine, run: (recording: Recording, parts: Part[]) => void): void {
    const recording = machine.part(Recording);
    const parts: Part[] = [];
    this.parts = undefined;
    this.counters.counts.fill(0);
    run(recording, parts);
    if (recording.room < 0) return;
    // The machine's tree is cleared when the run ends.
    const locator = new Locator(machine.tree);
    this.sources = new Map(parts.map(({ origin: { node } }) => [node, locator.locate(node)]));
    this.parts = parts;
  }

  get counts(): Trace['counts'] {
    const { counters, locator } = this;
    return counters.all.map(({ kind, element, index }) => ({
      kind,
      element: locator.locate(element.node),
      count: counters.counts[index],
    }));
  }

  /** `text` is the result of the last run. */
  trace(text: string, method: ResultFormat['method']): Trace {
    const { counts, locator, sources, parts } = this;
    const inStylesheet = (node: number): NodeLocation | undefined => (node === 0 ? undefined : locator.locate(node));
    const numbers = numbered(parts?.map(({ origin }) => origin.callers) ?? []);
    const numberOf = (callers: Callers): number => numbers.get(callers) as number;
    const spans = (parts && spansOf(text, parts, method))?.map(
      ({ origin: { instruction, node, copier, callers }, ...span }) => ({
        ...span,
        origin: {
          instruction: inStylesheet(instruction),
          node: sources.get(node),
          copier: inStylesheet(copier),
          callers: numberOf(callers),
        },
      }),
    );
    const callers = [...numbers.keys()].map(({ instruction, outer }) => ({
      instruction: inStylesheet(instruction),
      outer: outer.map(numberOf),
    }));
    return { spans, callers, counts };
  }
}
