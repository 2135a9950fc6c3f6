import { type Code, js, literal } from '../../codegen/code.js';
import { BOOLEAN, INTEGER, optional } from '../../xdm/sequence-type.js';
import { Literal } from './basic.js';
import type { Emitter } from './emitter.js';
import { type Body, Expression, type Order, Stream } from './expression.js';
import { formOf, typed, type Value } from './forms.js';
import { Filter, type Focus, IntegerRange } from './loops.js';
import { anyOrder, Step, withoutRepeats } from './nodes.js';

/** Whether to walk an expression is better than to take its value and look into that. */
const isWalked = (expression: Expression): boolean => expression.isStream && !(expression instanceof IntegerRange);

/** The items from one position up to another, both included. The positions are doubles, and need not be whole. */
export class Window extends Stream {
  constructor(base: Expression, first: Expression, last: Expression) {
    super({ item: base.type.item, least: 0, most: base.type.most }, [base, first, last]);
  }

  override get order(): Order {
    return this.operands[0].order;
  }

  override get isStream(): boolean {
    return isWalked(this.operands[0]);
  }

  each(e: Emitter, body: Body): void {
    if (!this.isStream) {
      e.eachOf(this.value(e), this.type.item, body);
      return;
    }
    const [first, last] = this.bounds(e);
    const position = e.unit.variable(0);
    e.unit.escapable((leave) =>
      e.each(this.operands[0], (item) => {
        e.emit(js`if(!(++${position}<=${last}))${leave}`);
        e.unit.block(js`if(${position}>=${first})`, () => body(item));
      }),
    );
  }

  override value(e: Emitter): Value {
    if (this.isStream) return super.value(e);
    const [first, last] = this.bounds(e);
    const code = e.call(
      'sliceOf',
      e.as(this.operands[0], 'sequence'),
      js`Math.ceil(${first})-1`,
      js`Math.floor(${last})`,
    );
    return typed(e.convert({ code, form: 'sequence', mayBeEmpty: true }, formOf(this.type)), this.type);
  }

  private bounds(e: Emitter): Code[] {
    return this.operands.slice(1).map((operand) => e.unit.hold(e.as(operand, 'double')));
  }
}

/** The item at a position, which is an optional double. */
export class Subscript extends Stream {
  constructor(base: Expression, position: Expression) {
    super(optional(base.type.item), [base, position]);
  }

  override get isSafe(): boolean {
    return true;
  }

  override get isStream(): boolean {
    return false;
  }

  private get isFirst(): boolean {
    const [, position] = this.operands;
    return position instanceof Literal && typeof position.item === 'object' && position.item.value === 1;
  }

  each(e: Emitter, body: Body): void {
    e.eachOf(this.value(e), this.type.item, body);
  }

  override value(e: Emitter): Value {
    const { type, isFirst } = this;
    const [base, position] = this.operands;
    const form = formOf(type);
    const direct = isFirst && base instanceof Step ? base.first(e) : undefined;
    if (direct !== undefined) return typed(direct, type);
    const wanted = e.as(position, 'double');
    if (!isWalked(base)) {
      const code = e.call(isFirst ? 'itemAt' : 'itemAtPosition', e.as(base, 'sequence'), isFirst ? 0 : wanted);
      return typed(e.convert({ code, form: 'item', mayBeEmpty: true }, form), type);
    }
    const result = e.unit.variable(e.nothing(form));
    const left = isFirst ? undefined : e.unit.variable(wanted);
    e.unit.escapable((leave) =>
      e.each(base, (item) => {
        const take = (): void => e.emit(js`${result}=${e.convert(item, form)};${leave}`);
        if (left === undefined) take();
        else e.unit.block(js`if(--${left}===0)`, take);
      }),
    );
    return typed(result, type);
  }
}

/** `[last()]` */
export class Last extends Expression {
  constructor(base: Expression) {
    super({ item: base.type.item, least: base.type.least, most: 1 }, [base]);
  }

  override get isSafe(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    const { type } = this;
    const [base] = this.operands;
    const form = formOf(type);
    if (!isWalked(base)) {
      const code = e.call('lastItem', e.as(base, 'sequence'));
      return typed(e.convert({ code, form: 'item', mayBeEmpty: type.least === 0 }, form), type);
    }
    const result = e.unit.variable(e.nothing(form));
    e.each(base, (item) => e.emit(js`${result}=${e.convert(item, form)};`));
    return typed(result, type);
  }
}

export class Exists extends Expression {
  constructor(operand: Expression) {
    super(BOOLEAN, [anyOrder(operand)]);
  }

  override get isSafe(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    return typed(e.exists(this.operands[0]), BOOLEAN);
  }
}

/** `some`: whether the test holds for an item. */
export const some = (base: Expression, focus: Focus, test: Expression): Expression =>
  new Exists(new Filter(anyOrder(base), focus, test));

export class Count extends Expression {
  constructor(operand: Expression) {
    super(INTEGER, [withoutRepeats(operand)]);
  }

  override get isSafe(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    const [operand] = this.operands;
    if (!isWalked(operand)) return typed(e.call('lengthOf', e.as(operand, 'sequence')), INTEGER);
    const count = e.unit.variable(literal(0));
    e.each(operand, () => e.emit(js`${count}++;`));
    return typed(count, INTEGER);
  }
}
