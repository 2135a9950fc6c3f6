import { type Code, join, js } from '../../codegen/code.js';
import { BOOLEAN, both, either, NOTHING } from '../../xdm/sequence-type.js';
import { Literal, Nothing, Primitive, Reference } from './basic.js';
import type { Emitter } from './emitter.js';
import { type Body, Expression, isCreative, located, Order, Role, Variable } from './expression.js';
import { formOf, typed, type Value } from './forms.js';

/** Tests and their results by turns, and last the result for when no test holds. */
export class Choice extends Expression {
  constructor(operands: Expression[]) {
    super(
      resultsOf(operands)
        .map(({ type }) => type)
        .reduce(either),
      operands,
    );
  }

  override role(index: number): Role {
    return index === 0 ? Role.Once : Role.Maybe;
  }

  override get order(): Order {
    return Math.max(...resultsOf(this.operands).map(({ order }) => order));
  }

  override get isCostly(): boolean {
    return false;
  }

  override endsWith(index: number): boolean {
    return index % 2 === 1 || index === this.operands.length - 1;
  }

  override mapResults(change: (result: Expression) => Expression): Expression {
    const operands = this.operands.map((operand, index) => (this.endsWith(index) ? change(operand) : operand));
    return located(this.at, new Choice(operands));
  }

  value(e: Emitter): Value {
    const result = e.unit.fresh();
    e.emit(js`var ${result};`);
    this.branch(e, (each) => e.emit(js`${result}=${e.as(each, formOf(this.type))};`));
    return typed(result, this.type);
  }

  override test(e: Emitter): Code {
    const result = e.unit.variable(false);
    this.branch(e, (each) => e.emit(js`${result}=${e.test(each)};`));
    return result;
  }

  override push(e: Emitter): void {
    this.branch(e, (each) => e.push(each));
  }

  /** Branches are not nested in one another, since there may be thousands. */
  private branch(e: Emitter, take: (result: Expression) => void): void {
    const { operands } = this;
    const last = operands[operands.length - 1];
    if (operands.length === 3) {
      e.unit.block(js`if(${e.test(operands[0])})`, () => take(operands[1]));
      const { statements } = e.unit.capture(() => take(last));
      if (statements !== undefined) e.emit(js`else{${statements}}`);
      return;
    }
    e.unit.escapable((leave) => {
      for (let index = 0; index + 1 < operands.length; index += 2) {
        e.unit.block(js`if(${e.test(operands[index])})`, () => {
          take(operands[index + 1]);
          e.emit(leave);
        });
      }
      take(last);
    });
  }
}

const resultsOf = (operands: readonly Expression[]): Expression[] =>
  operands.filter((_, index) => index % 2 === 1 || index === operands.length - 1);

export function conditional(test: Expression, yes: Expression, no: Expression = new Nothing()): Expression {
  if (test instanceof Literal && typeof test.item === 'boolean') return test.item ? yes : no;
  return new Choice(no instanceof Choice && no.at === 0 ? [test, yes, ...no.operands] : [test, yes, no]);
}

export class Let extends Expression {
  /** The variable may go unused, so an error in its value is raised only where it is used. */
  defersErrors = false;

  constructor(
    readonly variable: Variable,
    value: Expression,
    body: Expression,
    /** The value is evaluated here, whether it is used or not. */
    readonly isEager = false,
  ) {
    super(body.type, [value, body]);
  }

  override get binds(): readonly Variable[] {
    return [this.variable];
  }

  override get order(): Order {
    return this.operands[1].order;
  }

  override get isSafe(): boolean {
    return true;
  }

  override get isCostly(): boolean {
    return false;
  }

  override get isStream(): boolean {
    return this.operands[1].isStream;
  }

  override endsWith(index: number): boolean {
    return index === 1;
  }

  override mapResults(change: (result: Expression) => Expression): Expression {
    return located(this.at, new Let(this.variable, this.operands[0], change(this.operands[1]), this.isEager));
  }

  value(e: Emitter): Value {
    return e.value(this.enter(e));
  }

  override each(e: Emitter, body: Body): void {
    e.each(this.enter(e), body);
  }

  override test(e: Emitter): Code {
    return e.test(this.enter(e));
  }

  override push(e: Emitter): void {
    e.push(this.enter(e));
  }

  /** Binds the variable, and returns the body. */
  private enter(e: Emitter): Expression {
    const { variable } = this;
    const [value, body] = this.operands;
    if (!this.defersErrors) {
      e.bind(variable, e.hold(e.value(value)));
      return body;
    }
    const [result, failed] = [e.unit.variable(undefined), e.unit.variable(undefined)];
    const evaluate = (): void => e.emit(js`${result}=${e.as(value, formOf(variable.type))};`);
    e.attempt(isCreative(value), evaluate, (error) => e.emit(js`${failed}=${error};`));
    e.bindCode(variable, js`(${failed}===undefined?${result}:${e.call('rethrow', failed)})`);
    return body;
  }
}

export const variableFor = (value: Expression): Variable => new Variable(value.type, value.order);

/** An expression that uses a value more than once. */
export function withValue(value: Expression, body: (use: () => Expression) => Expression): Expression {
  if (value instanceof Reference) return body(() => new Reference(value.variable));
  if (value instanceof Literal) return body(() => new Literal(value.item));
  const variable = variableFor(value);
  return new Let(
    variable,
    value,
    body(() => new Reference(variable)),
  );
}

/** The comma operator, and a sequence constructor. */
export class Concatenation extends Expression {
  constructor(operands: Expression[]) {
    super(operands.map(({ type }) => type).reduce(both, NOTHING), operands);
  }

  override get isSafe(): boolean {
    return true;
  }

  override get isCostly(): boolean {
    return !this.isConstant;
  }

  get isConstant(): boolean {
    return this.operands.every((operand) => operand instanceof Literal);
  }

  override endsWith(index: number): boolean {
    const { operands } = this;
    return index === operands.length - 1;
  }

  override mapResults(change: (result: Expression) => Expression): Expression {
    return located(this.at, new Concatenation(this.operands.map(change)));
  }

  value(e: Emitter): Value {
    const { operands, type } = this;
    if (this.isConstant) {
      return typed(e.unit.constant(js`[${operands.map((operand) => (operand as Literal).boxed(e))}]`), type);
    }
    if (type.most <= 1) {
      const values = operands.map((operand) => e.hold(e.value(operand)));
      return values[
        Math.max(
          operands.findIndex((operand) => operand.type.most > 0),
          0,
        )
      ];
    }
    if (operands.every((operand) => operand.type.least === 1 && operand.type.most === 1)) {
      return typed(js`[${operands.map((operand) => e.unit.hold(e.as(operand, 'item')))}]`, type);
    }
    // A variable that stands first may be long, and is added to in place.
    const head = operands[0] instanceof Reference && operands[0].type.most > 1 ? operands[0] : undefined;
    const list = e.unit.variable(js`[]`);
    for (const operand of head === undefined ? operands : operands.slice(1)) {
      if (operand.isStream || operand.type.most <= 1)
        e.each(operand, (item) => e.collect(list, item, operand.order <= Order.Distinct));
      else e.emit(js`${e.call('appendTo', js`machine.limits`, list, e.as(operand, 'sequence'))};`);
    }
    return typed(
      head === undefined ? list : e.call('concatenate', js`machine.limits`, e.as(head, 'sequence'), list),
      type,
    );
  }

  override push(e: Emitter): void {
    for (const operand of this.operands) e.push(operand);
  }
}

export function concatenation(parts: readonly Expression[]): Expression {
  const operands = parts.flatMap((part) =>
    part instanceof Nothing ? [] : part instanceof Concatenation && part.at === 0 ? part.operands : part,
  );
  return operands.length === 0 ? new Nothing() : operands.length === 1 ? operands[0] : new Concatenation(operands);
}

/** `and`, or `or`. */
export class Junction extends Expression {
  constructor(
    readonly isAnd: boolean,
    operands: Expression[],
  ) {
    super(BOOLEAN, operands);
  }

  override role(index: number): Role {
    return index === 0 ? Role.Once : Role.Maybe;
  }

  value(e: Emitter): Value {
    const tests = this.operands.map((operand) => e.unit.capture(() => e.test(operand)));
    if (tests.every(({ statements }) => statements === undefined)) {
      return typed(
        js`(${join(
          tests.map(({ result }) => result),
          this.isAnd ? js`&&` : js`||`,
        )})`,
        BOOLEAN,
      );
    }
    const outcome = e.unit.variable(!this.isAnd);
    e.unit.escapable((leave) => {
      for (const { statements = js``, result } of tests)
        e.emit(js`${statements}if(${this.isAnd ? js`!` : js``}(${result}))${leave}`);
      e.emit(js`${outcome}=${this.isAnd};`);
    });
    return typed(outcome, BOOLEAN);
  }
}

export function junction(isAnd: boolean, tests: readonly Expression[]): Expression {
  const operands = tests.filter((test) => !(test instanceof Literal && test.item === isAnd));
  return operands.length === 0
    ? new Literal(isAnd)
    : operands.length === 1
      ? truth(operands[0])
      : new Junction(isAnd, operands);
}

/** The effective boolean value. */
export function truth(operand: Expression): Expression {
  if (formOf(operand.type) === 'boolean' && operand.type.least === 1) return operand;
  return new Primitive(BOOLEAN, [operand], (_, test) => test, {
    forms: ['test'],
    isSafe: operand.type.item.is === 'node',
  });
}

export function negation(operand: Expression): Expression {
  if (operand instanceof Literal && typeof operand.item === 'boolean') return new Literal(!operand.item);
  return new Primitive(BOOLEAN, [operand], (_, test) => js`(!${test})`, { forms: ['test'] });
}
