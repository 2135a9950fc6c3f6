import type { Environment } from '../../base/environment.js';
import { type Code, js } from '../../codegen/code.js';
import type { RuntimeHabits } from '../../core/machine/habits.js';
import type { Machine } from '../../core/machine/machine.js';
import type { Sequence } from '../../xdm/items.js';
import { itemAt, lengthOf } from '../../xdm/sequences.js';
import { Reference } from '../../xpath3/expressions/basic.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { Receiver } from '../../xpath3/runtime/receiver.js';
import type { XsltContext } from '../../xslt3/link/model.js';
import type { Options } from '../../xslt3/link/stylesheet.js';
import { Xslt3Program } from '../../xslt3/program.js';
import * as helpers from '../../xslt3/runtime/helpers.js';
import { Recording } from '../recording.js';
import { RunLog, type TracedProgram } from '../trace.js';
import { CountingProbes, Probe } from './probes.js';
import { Cursor, RecordingBuilder, SharedOutput } from './recording.js';

const cursorIn = (e: Emitter): Code => e.unit.variable(js`machine.part(runtime.Cursor)`);

/** Besides counting, moves the cursor to each instruction and back. */
class RecordingProbes extends CountingProbes {
  override instruction(instruction: Expression, context: XsltContext): Expression {
    return super.instruction(this.text(instruction, context), context);
  }

  override text(text: Expression, { site, focus }: XsltContext): Expression {
    const enter = (e: Emitter, item?: Expression): Code => {
      const cursor = cursorIn(e);
      return js`${cursor}.origin=${e.unit.variable(js`${cursor}.enter(${site.node},${item && e.as(item, 'item')})`)};`;
    };
    return new Probe(enter, text, ...(focus === undefined ? [] : [new Reference(focus.item)]));
  }

  /** A function that ends in a tail call has not moved the cursor back. */
  override call(call: Expression): Expression {
    return new Probe((e) => {
      const cursor = cursorIn(e);
      return js`${cursor}.origin=${e.unit.variable(js`${cursor}.origin`)};`;
    }, call);
  }
}

const collector = (machine: Machine): Receiver => new Receiver(machine, new RecordingBuilder(machine), false);

/** Text that is the whole of one node is that node's. */
function joinItems(machine: Machine, items: Sequence, separator: string, joinsText: boolean): string {
  const item = lengthOf(items) === 1 ? itemAt(items, 0) : undefined;
  if (typeof item === 'number') machine.part(Recording).lastRead = item;
  return helpers.joinItems(machine, items, separator, joinsText);
}

/** A stylesheet of XSLT 3.0 that is traced. A result that is written as items, such as JSON, has no parts. */
export class TracingXslt3Program extends Xslt3Program implements TracedProgram {
  readonly lastRun: RunLog;

  constructor(environment: Environment<RuntimeHabits>, options: Options) {
    const probes = new RecordingProbes();
    super(environment, { ...options, probes });
    this.lastRun = new RunLog(this.stylesheet.documents.tree, probes);
    const writePrincipal: typeof helpers.writePrincipal = (machine, parameters, run) =>
      helpers.writePrincipal(machine, parameters, (out, dynamic) =>
        this.lastRun.record(machine, (_, parts) => {
          const recorded = new Receiver(machine, new SharedOutput(machine.part(Cursor), out.output, parts), true);
          run(out.isResult ? recorded : out, dynamic);
        }),
      );
    const own = { Cursor, collector, joinItems, writePrincipal, counts: probes.counts };
    Object.assign(this, { helpers: { ...helpers, ...own } });
  }
}
