import type { Code } from '../../codegen/code.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { Expression, type Order } from '../../xpath3/expressions/expression.js';
import type { Value } from '../../xpath3/expressions/forms.js';
import type { XsltContext } from '../../xslt3/link/model.js';
import type { Instrumentation } from '../../xslt3/link/stylesheet.js';
import { type CountedElement, type Counter, CounterTable, kindOfBody } from '../counters.js';

/** Emits what comes before the observed expression, given the further operands, and returns what comes after it. */
type Observer = (e: Emitter, ...operands: Expression[]) => Code | undefined;

/** An expression with code around it. A call that comes last in it stays a tail call, and skips the code after it. */
export class Probe extends Expression {
  constructor(
    private readonly observe: Observer,
    observed: Expression,
    ...operands: Expression[]
  ) {
    super(observed.type, [observed, ...operands]);
  }

  override get order(): Order {
    return this.operands[0].order;
  }

  /** So it runs exactly where the stylesheet says. */
  override get isCreative(): boolean {
    return true;
  }

  override get isSafe(): boolean {
    return true;
  }

  override endsWith(index: number): boolean {
    return index === 0;
  }

  value(e: Emitter): Value {
    return this.around(e, (observed) => e.hold(e.value(observed)));
  }

  override push(e: Emitter): void {
    this.around(e, (observed) => e.push(observed));
  }

  private around<Result>(e: Emitter, emit: (observed: Expression) => Result): Result {
    const [observed, ...operands] = this.operands;
    const after = this.observe(e, ...operands);
    const result = emit(observed);
    if (after !== undefined) e.emit(after);
    return result;
  }
}

/** Makes a stylesheet of XSLT 3.0 count what it runs. A variable counts when it is evaluated. */
export class CountingProbes extends CounterTable implements Instrumentation {
  instruction(instruction: Expression, { site }: XsltContext): Expression {
    return site.is('fallback') ? instruction : this.counting('instruction', site, instruction);
  }

  text(text: Expression, _context: XsltContext): Expression {
    return text;
  }

  body(body: Expression, { site }: XsltContext): Expression {
    const kind = kindOfBody(site);
    return kind === undefined ? body : this.counting(kind, site, body);
  }

  call(call: Expression): Expression {
    return call;
  }

  private counting(kind: Counter['kind'], element: CountedElement, counted: Expression): Expression {
    const count = this.counter(kind, element);
    return new Probe((e) => void e.emit(count(e.unit)), counted);
  }
}
