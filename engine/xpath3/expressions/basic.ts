import { type Code, js, literal } from '../../codegen/code.js';
import { Type } from '../../xdm/atomic-types.js';
import { stringOf } from '../../xdm/canonical.js';
import { type Atomic, type AtomicValue, integer, type QName, typeOf } from '../../xdm/items.js';
import { exactly, NEVER, NOTHING, one, type SequenceType } from '../../xdm/sequence-type.js';
import type { Emitter, Helper } from './emitter.js';
import { Expression, type Order, type Variable } from './expression.js';
import { type Form, formOf, plainFormOf, typed, type Value } from './forms.js';

export class Literal extends Expression {
  constructor(readonly item: AtomicValue) {
    super(one(exactly(typeOf(item))), []);
  }

  override get isSafe(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    const { item, type } = this;
    if (typeof item !== 'object') return typed(literal(item), type);
    const isBare = formOf(type) !== 'item' && formOf(type) !== 'some-integer' && typeof item.value !== 'bigint';
    return isBare ? typed(literal(item.value as string | number), type) : { code: this.boxed(e), form: 'item' };
  }

  /** The item, made when the unit is linked. */
  boxed(e: Emitter): Code {
    const { item } = this;
    if (typeof item !== 'object') return literal(item);
    if (item.type !== Type.QName) return e.unit.constant(e.call('castText', stringOf(item), item.type));
    const { prefix, local, uri } = (item as Atomic<QName>).value;
    return e.unit.constant(e.call('qName', prefix, local, uri));
  }
}

export const text = (value: string): Literal => new Literal(value);
export const whole = (value: number): Literal => new Literal(integer(value));

/** The text of an expression that is a literal string. */
export const fixedText = (expression: Expression | undefined): string | undefined =>
  expression instanceof Literal && typeof expression.item === 'string' ? expression.item : undefined;

export class Nothing extends Expression {
  constructor() {
    super(NOTHING, []);
  }

  override get isSafe(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    return typed(e.nothing('item'), NOTHING);
  }

  override test(): Code {
    return literal(false);
  }

  override push(): void {}
}

export class Reference extends Expression {
  constructor(readonly variable: Variable) {
    super(variable.type, []);
    variable.uses++;
  }

  override get order(): Order {
    return Math.min(super.order, this.variable.order);
  }

  override get isSafe(): boolean {
    return true;
  }

  override get isCostly(): boolean {
    return false;
  }

  override get isHeld(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    return e.bound(this.variable);
  }
}

export interface Traits {
  /** The form of each operand. Where none is given, it is the plain form of the operand's type. */
  readonly forms?: readonly (Form | 'list' | 'test' | undefined)[];
  /** The form of the result, if it is not that of its type. */
  readonly form?: Form;
  /** The result is empty if any operand is. */
  readonly isStrict?: boolean;
  readonly isSafe?: boolean;
  readonly isCreative?: boolean;
  readonly isCostly?: boolean;
  readonly isCheck?: boolean;
  readonly order?: Order;
}

/** An operation on the values of all its operands. `code` must use each once, or hold it. */
export class Primitive extends Expression {
  constructor(
    type: SequenceType,
    operands: Expression[],
    private readonly code: (e: Emitter, ...operands: Code[]) => Code,
    private readonly traits: Traits = {},
  ) {
    const mayBeEmpty = traits.isStrict && operands.some((operand) => operand.type.least === 0);
    super(mayBeEmpty ? { ...type, least: 0 } : type, operands);
  }

  override get order(): Order {
    return this.traits.order ?? super.order;
  }

  override get isCreative(): boolean {
    return this.traits.isCreative === true;
  }

  override get isSafe(): boolean {
    return this.traits.isSafe === true;
  }

  override get isCheck(): boolean {
    return this.traits.isCheck === true;
  }

  override get isCostly(): boolean {
    return this.traits.isCostly ?? super.isCostly;
  }

  value(e: Emitter): Value {
    const { forms, form = formOf(this.type), isStrict, isCreative } = this.traits;
    const mayBeEmpty = this.type.least === 0;
    const gaps: Code[] = [];
    const codes = this.operands.map((operand, index) => {
      const wanted = forms?.[index] ?? plainFormOf(operand.type);
      if (wanted === 'list' || wanted === 'test') return e[wanted](operand);
      const code = e.as(operand, wanted);
      if (!isStrict || operand.type.least > 0) return code;
      const held = e.unit.hold(code);
      gaps.push(js`${held}===${e.nothing(wanted)}`);
      return held;
    });
    const result = this.code(e, ...codes);
    const code = gaps.reduce((rest, gap) => js`(${gap}?${e.nothing(form)}:${rest})`, result);
    // What has an effect happens here, and not where its value is used.
    return { code: isCreative ? e.unit.hold(code) : code, form, mayBeEmpty };
  }
}

/** A call of a helper with the values of the operands. */
export const helper = (name: Helper, type: SequenceType, operands: Expression[], traits?: Traits): Primitive =>
  new Primitive(type, operands, (e, ...codes) => e.call(name, ...codes), traits);

/** Raises a dynamic error when it is reached. */
export const failure = (code: string, message: string, hint?: string): Expression =>
  new Primitive(NEVER, [], (e) => e.unit.variable(e.call('raise', code, message, hint)));

/** An expression whose type is taken to be another: a wider one, or one that is known to hold. */
export class Retyped extends Expression {
  constructor(operand: Expression, type: SequenceType) {
    super(type, [operand]);
  }

  override get isSafe(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    const { code, form, mayBeEmpty } = e.value(this.operands[0]);
    const value = { code, form, mayBeEmpty: mayBeEmpty && this.type.least === 0 };
    return typed(e.convert(value, formOf(this.type)), this.type);
  }
}
