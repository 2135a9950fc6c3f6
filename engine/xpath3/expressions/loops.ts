import { type Code, js, literal } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { Type } from '../../xdm/atomic-types.js';
import {
  BOOLEAN,
  exactly,
  INTEGER,
  type ItemType,
  many,
  one,
  repeated,
  type SequenceType,
} from '../../xdm/sequence-type.js';
import type { Emitter } from './emitter.js';
import { type Body, Expression, isCreative, located, Order, Role, Stream, Variable } from './expression.js';
import { formOf, formOfItem, typed, type Value } from './forms.js';

/** The variables of a loop. */
export class Focus {
  readonly item: Variable;
  readonly position: Variable;
  readonly size: Variable;
  private reader: { readonly usesSize: boolean } | undefined = undefined;

  /** A focus that may be absent has an optional item. One that `stands` for another has its position and size. */
  constructor(
    type: SequenceType,
    private readonly stands?: Focus,
  ) {
    this.item = new Variable(type);
    this.position = stands?.position ?? new Variable(INTEGER);
    this.size = stands?.size ?? new Variable(INTEGER);
  }

  /** Says that the last reference to the size counts only if `reader` turns out to use it. */
  passSizeTo(reader: { readonly usesSize: boolean }): void {
    this.size.uses--;
    (this.stands ?? this).reader = reader;
  }

  get needsSize(): boolean {
    return this.size.uses > 0 || this.reader?.usesSize === true;
  }

  static over({ type }: Expression): Focus {
    return new Focus(one(type.item));
  }

  get variables(): Variable[] {
    return [this.item, this.position, this.size];
  }

  get isPositional(): boolean {
    return this.position.uses + this.size.uses > 0;
  }

  /** Emits a loop that binds the variables to each item of `base`. */
  loop(e: Emitter, base: Expression, body: Body): void {
    const visit = (item: Value): void => {
      const held = e.hold(item);
      e.bind(this.item, held);
      body(held);
    };
    if (this.needsSize) {
      e.eachOfList(e.list(base), base.type.item, (item, position, size) => {
        e.bindCode(this.position, position);
        e.bindCode(this.size, size);
        visit(item);
      });
      return;
    }
    e.bindCode(this.size, literal(0));
    const position = this.position.uses > 0 ? e.declare(this.position, typed(js`0`, INTEGER)) : undefined;
    e.each(base, (item) => {
      if (position !== undefined) e.emit(js`${position}++;`);
      visit(item);
    });
  }
}

/** Emits `body`, and then frees the trees that it has made, unless the receiver holds them. */
export function freeingWritten(e: Emitter, body: () => void): void {
  const mark = e.unit.variable(js`tree.count`);
  body();
  e.emit(js`if(tree.count>${mark})${e.out}.release(${mark});`);
}

/** The value of an expression. The trees that it makes are freed, unless the value holds them. */
export function freeingValue(e: Emitter, expression: Expression, emit = (): Value => e.value(expression)): Value {
  if (!isCreative(expression)) return emit();
  const mark = e.unit.variable(js`tree.count`);
  const value = e.hold(emit());
  const kept = value.form === 'node' || value.form === 'item' || value.form === 'sequence' ? value.code : undefined;
  e.emit(js`if(tree.count>${mark})${e.call('release', MACHINE, mark, kept)};`);
  return value;
}

function freeingTest(e: Emitter, test: Expression): Code {
  return freeingValue(e, test, () => typed(e.test(test), BOOLEAN)).code;
}

/** A construct that evaluates its second operand for each item of its first. */
abstract class Loop extends Stream {
  constructor(
    type: SequenceType,
    base: Expression,
    readonly focus: Focus,
    body: Expression,
  ) {
    super(type, [base, body]);
  }

  override role(index: number): Role {
    return index === 0 ? Role.Once : this.operands[0].type.most > 1 ? Role.Repeated : Role.Maybe;
  }

  override get binds(): readonly Variable[] {
    return this.focus.variables;
  }

  override get isSafe(): boolean {
    return true;
  }
}

/** `for`, `!`, `/` before its nodes are sorted, and xsl:for-each. */
export class For extends Loop {
  constructor(
    base: Expression,
    focus: Focus,
    body: Expression,
    private readonly known: Order = base.type.most <= 1 ? body.order : Order.Unknown,
  ) {
    super(repeated(base.type, body.type), base, focus, body);
  }

  override get order(): Order {
    return Math.min(super.order, this.known);
  }

  override endsWith(index: number): boolean {
    return index === 1 && this.operands[0].type.most <= 1;
  }

  override mapResults(change: (result: Expression) => Expression): Expression {
    return located(this.at, new For(this.operands[0], this.focus, change(this.operands[1])));
  }

  each(e: Emitter, body: Body): void {
    const [base, inner] = this.operands;
    this.focus.loop(e, base, () => {
      if (isCreative(inner)) e.eachOf(freeingValue(e, inner), inner.type.item, body);
      else e.each(inner, body);
    });
  }

  override push(e: Emitter): void {
    const [base, inner] = this.operands;
    this.focus.loop(e, base, () => {
      if (base.type.most > 1 && isCreative(inner)) freeingWritten(e, () => e.push(inner));
      else e.push(inner);
      e.blame();
    });
  }
}

export interface Equality {
  readonly item: Variable;
  readonly sides: readonly Expression[];
}

/** A predicate that is a condition. */
export class Filter extends Loop {
  constructor(
    base: Expression,
    focus: Focus,
    test: Expression,
    /** An equality that holds for each item that passes, for the optimiser. */
    readonly equality?: () => Equality | undefined,
  ) {
    super({ item: base.type.item, least: 0, most: base.type.most }, base, focus, test);
  }

  override get order(): Order {
    return this.operands[0].order;
  }

  each(e: Emitter, body: Body): void {
    const [base, test] = this.operands;
    this.focus.loop(e, base, (item) => e.unit.block(js`if(${freeingTest(e, test)})`, () => body(item)));
  }
}

/** Converts each item by itself. */
export class ItemWise extends Stream {
  constructor(
    operand: Expression,
    item: ItemType,
    /** Gives code in the form of `item`, and emits no statements. */
    private readonly convert: (e: Emitter, item: Value) => Code,
    private readonly cannotFail = false,
  ) {
    super({ item, least: operand.type.least, most: operand.type.most }, [operand]);
  }

  override get isSafe(): boolean {
    return this.cannotFail;
  }

  override get isStream(): boolean {
    return this.type.most > 1;
  }

  each(e: Emitter, body: Body): void {
    e.each(this.operands[0], (item) => body(e.hold({ code: this.convert(e, item), form: formOfItem(this.type.item) })));
  }

  override value(e: Emitter): Value {
    const { type } = this;
    if (type.most > 1) return super.value(e);
    const given = e.value(this.operands[0]);
    const form = given.form === 'sequence' ? 'item' : given.form;
    const code = e.convert(given, form);
    if (type.least > 0) return typed(this.convert(e, { code, form }), type);
    const held = e.unit.hold(code);
    return typed(
      js`(${held}===${e.nothing(form)}?${e.nothing(formOf(type))}:${this.convert(e, { code: held, form })})`,
      type,
    );
  }
}

/** `first to last`, of two optional integers. */
export class IntegerRange extends Expression {
  constructor(first: Expression, last: Expression) {
    super(many(exactly(Type.Integer)), [first, last]);
  }

  override get isStream(): boolean {
    return true;
  }

  override get isCostly(): boolean {
    return false;
  }

  value(e: Emitter): Value {
    const [first, last] = this.operands.map((operand) => e.as(operand, 'integer'));
    return typed(e.call('range', js`machine.limits`, first, last), this.type);
  }

  override each(e: Emitter, body: Body): void {
    const { unit } = e;
    const [first, last] = this.operands.map((operand) => unit.hold(e.as(operand, 'integer')));
    const [item, left] = [unit.fresh(), unit.fresh()];
    const next = js`${item}=${e.call('addIntegers', item, 1)}`;
    unit.block(js`for(var ${item}=${first},${left}=machine.limits.items;${item}<=${last};${next})`, () => {
      e.emit(js`if(--${left}<0)throw machine.exceeded("items");`);
      body({ code: item, form: 'integer' });
    });
  }
}
