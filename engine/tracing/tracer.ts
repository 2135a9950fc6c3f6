import { js } from '../codegen/code.js';
import type { StyleElement } from '../compiler/xslt/element.js';
import type { CompileEnvironment } from '../compiler/xslt/habits.js';
import type { Instruction } from '../compiler/xslt/model.js';
import type { CompileOptions } from '../compiler/xslt/options.js';
import { GeneratedProgram } from '../compiler/xslt/program.js';
import { type Analysis, readStylesheet } from '../compiler/xslt/read.js';
import { OUT } from '../compiler/xslt/units/frame.js';
import type { Output, ResultFormat } from '../output/output.js';
import type { Machine } from '../runtime/machine/machine.js';
import type { Factory } from '../runtime/machine/program.js';
import * as helpers from '../runtime/run/helpers.js';
import type { DocumentSource } from '../xml/document-source.js';
import { type Callers, numbered } from './callers.js';
import { type Counter, Counters } from './counters.js';
import { Locator, type NodeLocation } from './locator.js';
import type { Part } from './parts.js';
import { RecordedFragment, Recording, RecordingOutput, recordedStringOf } from './recording.js';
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

/** Besides counting, gives each instruction an output of its own. */
class Recorders extends Counters {
  override readonly needsFragments = true;

  override instruction(instruction: Instruction, element: StyleElement): Instruction {
    return super.instruction(this.text(instruction, element), element);
  }

  override text(instruction: Instruction, element: StyleElement): Instruction {
    return {
      textOnly: instruction.textOnly,
      emit(context) {
        const { unit, out, node } = context;
        if (context.asText) return instruction.emit(context);
        const own = unit.variable(js`runtime.record(machine,${out},${element.node},${node})`);
        // A template that calls itself last becomes a loop, whose next round writes to the template's own output.
        if (context.tail !== undefined && element.is('call-template')) unit.emit(js`${OUT}=${own};`);
        return instruction.emit(context.with({ out: own }))?.with({ out });
      },
    };
  }
}

/** A program that remembers what its last run did. */
export class TracingProgram extends GeneratedProgram {
  override readonly helpers: object;
  private parts: Part[] | undefined = undefined;
  private sources = new Map<number, NodeLocation>();
  private readonly locator: Locator;

  private constructor(
    analysis: Analysis,
    private readonly recorders: Recorders,
  ) {
    super(analysis);
    this.locator = new Locator(analysis.tree);
    this.helpers = {
      ...helpers,
      Fragment: RecordedFragment,
      record: RecordingOutput.open,
      stringOf: recordedStringOf,
      counts: recorders.counts,
    };
  }

  static read(main: DocumentSource, environment: CompileEnvironment, settings: CompileOptions): TracingProgram {
    const instrumentation = new Recorders();
    return new TracingProgram(readStylesheet(main, environment, { ...settings, instrumentation }), instrumentation);
  }

  override factory(id: string): Factory {
    const factory = super.factory(id);
    if (!id.startsWith('["start"')) return factory;
    return (machine, tree, runtime) => {
      const start = factory(machine, tree, runtime);
      return (out: Output, root: number) => this.record(machine, out, root, start);
    };
  }

  /** `text` is the result of the last run. */
  trace(text: string, method: ResultFormat['method']): Trace {
    const { recorders, locator, sources, parts } = this;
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
    const counts = recorders.all.map(({ kind, element, index }) => ({
      kind,
      element: locator.locate(element.node),
      count: recorders.counts[index],
    }));
    const callers = [...numbers.keys()].map(({ instruction, outer }) => ({
      instruction: inStylesheet(instruction),
      outer: outer.map(numberOf),
    }));
    return { spans, callers, counts };
  }

  private record(machine: Machine, out: Output, root: number, start: (out: Output, root: number) => void): void {
    const recording = machine.part(Recording);
    const parts: Part[] = [];
    this.parts = undefined;
    this.recorders.counts.fill(0);
    const origin = { instruction: 0, node: root, copier: 0, callers: recording.noCallers };
    start(new RecordingOutput(recording, out, parts, origin), root);
    if (recording.room < 0) return;
    // The machine's tree is cleared when the run ends.
    const locator = new Locator(machine.tree);
    this.sources = new Map(parts.map(({ origin: { node } }) => [node, locator.locate(node)]));
    this.parts = parts;
  }
}
