import { type Code, js, word } from '../codegen/code.js';
import { NODE, one } from '../xdm/sequence-type.js';
import { DEPTH, Emitter } from '../xpath3/expressions/emitter.js';
import { Expression, type Order } from '../xpath3/expressions/expression.js';
import { formOf, typed, type Value } from '../xpath3/expressions/forms.js';
import { type Focus, freeingValue } from '../xpath3/expressions/loops.js';
import { nodeTest } from '../xpath3/expressions/nodes.js';
import { newFrame } from '../xslt3/instructions/context.js';
import type { Pattern } from '../xslt3/link/model.js';
import type { Stylesheet } from '../xslt3/link/stylesheet.js';
import { bodyOf, emitCondition } from '../xslt3/units/frame.js';

const CONTEXT = word`node`;
/** How many tests go in one function. V8 does not optimise a long one. */
const TESTS_IN_A_UNIT = 24;

/** A value that is computed when it is first asked for, and kept until it is asked for with another node. */
export class Remembered extends Expression {
  private readonly known: Order;

  constructor(
    private readonly id: string,
    definition: Expression,
    operands: Expression[],
    private readonly cannotFail: boolean,
  ) {
    super(definition.type, operands);
    this.known = definition.order;
  }

  override get order(): Order {
    return Math.min(super.order, this.known);
  }

  override get isSafe(): boolean {
    return this.cannotFail;
  }

  override get isCostly(): boolean {
    return false;
  }

  override get isHeld(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    const [node, ...counters] = this.operands;
    const values = [DEPTH, e.as(node, 'node'), ...counters.map((each) => e.as(each, 'integer'))];
    return typed(js`${e.unit.link(JSON.parse(this.id))}.get(${values})`, this.type);
  }
}

/** The functions of a schema, each generated when it is first called. Each takes the depth, a node, its position and the size. */
export class Units {
  private readonly generators: (() => Code)[] = [];

  constructor(private readonly stylesheet: Stylesheet) {}

  source(index: number): Code {
    return this.generators[index]();
  }

  /** Says whether the node matches. */
  matcher(pattern: Pattern, at: number): string {
    return this.add('unit', at, undefined, (e) => {
      const test = pattern.type.is === 'node' ? nodeTest(e, pattern.type, CONTEXT) : undefined;
      if (test !== undefined) e.emit(js`if(!(${test}))return false;`);
      return emitCondition(e, pattern, CONTEXT, this.stylesheet);
    });
  }

  /** For a `Remembered`. */
  cell(focus: Focus, value: Expression): string {
    const body = this.optimised(value);
    return this.add('cell', value.at, focus, (e) => e.convert(freeingValue(e, body()), formOf(value.type)));
  }

  /** Gives an array of sequences. */
  values(focus: Focus, values: readonly Expression[], at: number): string {
    const bodies = values.map((value) => this.optimised(value));
    return this.add('unit', at, focus, (e) => js`[${bodies.map((body) => e.unit.hold(e.as(body(), 'sequence')))}]`);
  }

  /** Each also takes an array, and adds the index of every test whose outcome is `firesOn`. */
  tests(focus: Focus, tests: readonly { test: Expression; firesOn: boolean }[]): string[] {
    const ids: string[] = [];
    for (let first = 0; first < tests.length; first += TESTS_IN_A_UNIT) {
      const some = tests.slice(first, first + TESTS_IN_A_UNIT);
      const bodies = some.map(({ test }) => this.optimised(test));
      const emit = (e: Emitter): Code => {
        for (const [index, { firesOn }] of some.entries()) {
          const outcome = e.convert(freeingValue(e, bodies[index]()), 'boolean');
          e.emit(js`if(${firesOn ? outcome : js`!(${outcome})`})fired.push(${first + index});`);
        }
        return js`fired`;
      };
      ids.push(this.add('unit', 0, focus, emit));
    }
    return ids;
  }

  private optimised(body: Expression): () => Expression {
    const frame = { ...FRAME, body };
    return () => bodyOf(frame, this.stylesheet);
  }

  private add(kind: 'unit' | 'cell', at: number, focus: Focus | undefined, result: (e: Emitter) => Code): string {
    const generate = (): Code => {
      const e = new Emitter(at);
      const parameters = [CONTEXT, word`position`, word`size`];
      for (const [index, variable] of focus?.variables.entries() ?? []) e.bindCode(variable, parameters[index]);
      return e.unit.finish(e.nested([DEPTH, ...parameters, word`fired`], () => result(e)));
    };
    return JSON.stringify(['schematron', kind, this.generators.push(generate) - 1]);
  }
}

const FRAME = newFrame(one(NODE));
