import { js } from '../codegen/code.js';
import type { StyleElement } from '../compiler/xslt/element.js';
import type { CompileEnvironment } from '../compiler/xslt/habits.js';
import type { Instruction } from '../compiler/xslt/model.js';
import type { CompileOptions } from '../compiler/xslt/options.js';
import { GeneratedProgram } from '../compiler/xslt/program.js';
import { type Analysis, readStylesheet } from '../compiler/xslt/read.js';
import { OUT } from '../compiler/xslt/units/frame.js';
import type { Factory, Helpers } from '../core/machine/program.js';
import type { Output } from '../output/output.js';
import * as helpers from '../runtime/run/helpers.js';
import type { DocumentSource } from '../xml/document-source.js';
import { Counters } from './counters.js';
import { RecordedFragment, RecordingOutput, recordedStringOf } from './recording.js';
import { RunLog, type TracedProgram } from './trace.js';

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

/** A stylesheet of XSLT 1.0 that is traced. */
export class TracingProgram extends GeneratedProgram implements TracedProgram {
  override readonly helpers: Helpers & Record<string, unknown>;
  readonly lastRun: RunLog;

  private constructor(analysis: Analysis, recorders: Recorders) {
    super(analysis);
    this.lastRun = new RunLog(analysis.tree, recorders);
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
      return (out: Output, root: number) =>
        this.lastRun.record(machine, (recording, parts) => {
          const origin = { instruction: 0, node: root, copier: 0, callers: recording.noCallers };
          start(new RecordingOutput(recording, out, parts, origin), root);
        });
    };
  }
}
