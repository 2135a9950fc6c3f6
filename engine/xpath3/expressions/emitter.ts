import { type Code, data, js, literal, type Operand, word } from '../../codegen/code.js';
import { type Marks, mark } from '../../codegen/marks.js';
import { MACHINE, Unit } from '../../codegen/unit.js';
import type { ItemType } from '../../xdm/sequence-type.js';
import type * as helpers from '../runtime/helpers.js';
import type { Body, Expression, Variable } from './expression.js';
import { type Form, formOf, formOfItem, typed, type Value } from './forms.js';

type XPathHelpers = typeof helpers;

/** What generated code can call by name. A host language adds its own. */
export interface Helpers extends XPathHelpers {}
export type Helper = keyof Helpers;

export const OUT: Code = word`out`;
export const DEPTH: Code = word`depth`;
const UNDEFINED: Code = word`undefined`;

const BOXES: Partial<Record<Form, Helper>> = {
  untyped: 'untyped',
  double: 'double',
  integer: 'integer',
  'some-integer': 'boxInteger',
};

/** Emits the expressions of one generated function. */
export class Emitter {
  readonly unit = new Unit<Helper, readonly unknown[]>();
  /** The receiver that instructions write to. */
  out: Code = OUT;
  marks: Marks = undefined;
  private readonly values = new Map<Variable, Value>();
  /** The element that is blamed for an error now. */
  private at: number;

  constructor(
    at: number,
    /** The function is a generator, which yields its calls: see `runDeep`. */
    public isDeep = false,
  ) {
    this.at = at;
  }

  emit(statement: Code): void {
    this.unit.emit(statement);
  }

  call(name: Helper, ...operands: Operand[]): Code {
    return this.unit.call(name, ...operands);
  }

  /** Plain data, which is made when the unit is linked. */
  data(value: unknown): Code {
    return this.unit.constant(data(value));
  }

  /** An object that all the places in this unit which ask with the same data share. */
  shared(name: Helper, ...operands: Operand[]): Code {
    return this.unit.constant(js`new ${this.unit.helper(name)}(${operands})`);
  }

  value(expression: Expression): Value {
    return this.isElsewhere(expression)
      ? this.elsewhere(expression, () => this.hold(expression.value(this)))
      : expression.value(this);
  }

  /** The expression's value in a form that its type allows. */
  as(expression: Expression, form: Form): Code {
    return this.convert(this.value(expression), form);
  }

  /** The expression's items as an array. */
  list(expression: Expression): Code {
    return this.call('itemsOf', this.as(expression, 'sequence'));
  }

  test(expression: Expression): Code {
    return this.isElsewhere(expression)
      ? this.elsewhere(expression, () => this.unit.hold(expression.test(this)))
      : expression.test(this);
  }

  exists(expression: Expression): Code {
    return this.isElsewhere(expression)
      ? this.elsewhere(expression, () => this.unit.hold(expression.exists(this)))
      : expression.exists(this);
  }

  each(expression: Expression, body: Body): void {
    if (!this.isElsewhere(expression)) expression.each(this, body);
    else {
      const outer = this.at;
      this.elsewhere(expression, () => expression.each(this, (item) => this.blaming(outer, () => body(item))));
    }
  }

  push(expression: Expression): void {
    const outer = this.at;
    this.at = expression.at || outer;
    if (expression.at !== 0 && !(expression.isSafe && expression.operands.length === 0)) this.blame();
    expression.push(this);
    this.at = outer;
  }

  /** `push` leaves the blame with its instruction. This takes it back. */
  blame(): void {
    this.emit(mark(this.at, this.marks));
  }

  /** Writes a value to the receiver. */
  write(value: Value): void {
    const { out } = this;
    if (value.form === 'sequence') this.emit(js`${out}.sequence(${value.code});`);
    else if (value.form === 'node') this.whenPresent(value, ({ code }) => this.emit(js`${out}.node(${code});`));
    else this.whenPresent(value, (item) => this.emit(js`${out}.item(${this.convert(item, 'item')});`));
  }

  /** Emits `body` with another receiver, and returns that. */
  writingTo(receiver: Code, body: () => void): Code {
    const outer = this.out;
    const inner = this.unit.variable(receiver);
    this.out = inner;
    body();
    this.out = outer;
    return inner;
  }

  /** What `body` writes, as a sequence. */
  collected(body: () => void): Code {
    const receiver = this.writingTo(this.call('collector', MACHINE), body);
    this.blame();
    return js`${receiver}.items`;
  }

  /** Adds to a list. Distinct nodes cannot be more than the tree has, so they need no limit. */
  collect(list: Code, item: Value, isBounded: boolean): void {
    const added = js`${list}.push(${this.convert(item, 'item')})`;
    this.emit(isBounded ? js`${added};` : js`if(${added}>machine.limits.items)throw machine.exceeded("items");`);
  }

  bind(variable: Variable, value: Value): void {
    this.values.set(variable, value);
  }

  /** Binds a variable to code in the form that its type says. */
  bindCode(variable: Variable, code: Code): void {
    this.bind(variable, typed(code, variable.type));
  }

  /** Gives a variable a name of its own, and returns it. */
  declare(variable: Variable, initial?: Value): Code {
    const name =
      initial === undefined ? this.unit.fresh() : this.unit.variable(this.convert(initial, formOf(variable.type)));
    this.bindCode(variable, name);
    return name;
  }

  isBound(variable: Variable): boolean {
    return this.values.has(variable);
  }

  bound(variable: Variable): Value {
    return this.values.get(variable) as Value;
  }

  hold(value: Value): Value {
    return value.code.atomic
      ? value
      : { code: this.unit.hold(value.code), form: value.form, mayBeEmpty: value.mayBeEmpty };
  }

  nothing(form: Form): Code {
    return form === 'node' ? literal(0) : form === 'sequence' ? this.unit.helper('EMPTY') : UNDEFINED;
  }

  isPresent({ code, form }: Value): Code {
    return form === 'sequence' ? js`(${this.call('lengthOf', code)}>0)` : js`(${code}!==${this.nothing(form)})`;
  }

  /** Emits `body` for a value of at most one item, if it has one. */
  whenPresent(value: Value, body: Body): void {
    if (!value.mayBeEmpty) body(value);
    else {
      const held = this.hold(value);
      this.unit.block(js`if${this.isPresent(held)}`, () => body({ code: held.code, form: held.form }));
    }
  }

  /** A loop over a value. */
  eachOf(value: Value, type: ItemType, body: Body): void {
    if (value.form !== 'sequence') this.whenPresent(this.hold(value), body);
    else this.eachOfList(this.call('itemsOf', value.code), type, body);
  }

  /** A loop over an array. The body is also given the position and the length. */
  eachOfList(array: Code, type: ItemType, body: (item: Value, position: Code, size: Code) => void): void {
    const { unit } = this;
    const [items, position] = [unit.hold(array), unit.fresh()];
    const form = formOfItem(type);
    unit.block(js`for(var ${position}=0;${position}<${items}.length;)`, () => {
      const item = unit.variable(js`${items}[${position}++]`);
      body({ code: item, form: form === 'node' ? form : 'item' }, position, js`${items}.length`);
    });
  }

  convert(value: Value, form: Form): Code {
    const { code, mayBeEmpty } = value;
    const from = value.form;
    if (from === form || (from === 'integer' && form === 'some-integer')) return code;
    if ((from === 'untyped' && form === 'string') || (from === 'string' && form === 'untyped')) return code;
    if (from === 'some-integer' && form === 'integer') return this.call('plainInteger', code);
    if (code === UNDEFINED) return this.nothing(form);
    if (from === 'node' && form === 'sequence' && mayBeEmpty) return js`(${code}||${this.nothing(form)})`;
    const item = this.boxed(value);
    if (form === 'sequence') return mayBeEmpty ? js`(${item}??${this.nothing(form)})` : item;
    if (form === 'node') return mayBeEmpty ? js`(${item}??0)` : item;
    if (form === 'item' || form === 'boolean') return item;
    if (form === 'double' || form === 'integer') return mayBeEmpty ? js`(${item})?.value` : js`(${item}).value`;
    return this.mapped(item, mayBeEmpty, form === 'some-integer' ? 'unboxInteger' : 'textOf');
  }

  /** Emits `body`, and `handle` for an error that XSLT may catch. `isCreative` says whether `body` may build trees. */
  attempt(isCreative: boolean, body: () => void, handle: (error: Code) => void): void {
    const { unit } = this;
    const mark = isCreative ? unit.variable(this.call('builderMark', MACHINE)) : undefined;
    const error = unit.fresh();
    unit.block(js`try`, body);
    unit.block(js`catch(${error})`, () => {
      this.emit(js`${this.call('recover', MACHINE, error, js`at`, mark)};`);
      this.blame();
      handle(error);
    });
  }

  /** A function within the unit's. It takes `parameters`, and `body` gives its result. */
  nested(parameters: readonly Code[], body: () => Code): Code {
    const { isDeep, unit } = this;
    this.isDeep = false;
    const statements = unit.body(() => this.emit(js`return ${body()};`));
    this.isDeep = isDeep;
    return js`(function(${parameters}){${this.traced(statements)}})`;
  }

  /** Makes statements add their place to the trail of any error. */
  traced(statements: Code): Code {
    return js`var at=${this.at};try{${statements}}catch(error){throw machine.trace(error,at);}`;
  }

  private boxed({ code, form, mayBeEmpty }: Value): Code {
    if (form === 'sequence') return this.call('itemAt', code, 0);
    if (form === 'node') return mayBeEmpty ? js`(${code}||undefined)` : code;
    const box = BOXES[form];
    return box === undefined ? code : this.mapped(code, mayBeEmpty, box);
  }

  private mapped(code: Code, mayBeEmpty: boolean | undefined, helper: Helper): Code {
    if (!mayBeEmpty) return this.call(helper, code);
    const held = this.unit.hold(code);
    return js`(${held}===undefined?undefined:${this.call(helper, held)})`;
  }

  private isElsewhere({ at, isSafe, operands }: Expression): boolean {
    return at !== 0 && at !== this.at && !(isSafe && operands.length === 0);
  }

  private elsewhere<Result>(expression: Expression, emit: () => Result): Result {
    return this.blaming(expression.at, emit);
  }

  private blaming<Result>(at: number, emit: () => Result): Result {
    const outer = this.at;
    this.at = at;
    this.blame();
    const result = emit();
    this.at = outer;
    this.blame();
    return result;
  }
}
