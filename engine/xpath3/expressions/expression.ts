import { type Code, js } from '../../codegen/code.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import type { Emitter } from './emitter.js';
import { formOf, formOfItem, typed, type Value } from './forms.js';

/** What is known of the order of some nodes, from most to least. */
export enum Order {
  /** At most one node. */
  Single,
  /** In document order, and no node is inside another. */
  Flat,
  Ordered,
  /** No node comes twice. */
  Distinct,
  Unknown,
}

/** How often an operand is evaluated when its expression is. */
export enum Role {
  Once,
  Maybe,
  Repeated,
  /** At another time, or with its errors caught. Nothing may be moved into it or out of it. */
  Apart,
}

/** A local variable. The context item, position and size are variables too, so nothing depends on a hidden focus. */
export class Variable {
  /** How many references have been made. Some may have been dropped since. */
  uses = 0;

  constructor(
    readonly type: SequenceType,
    readonly order: Order = Order.Unknown,
  ) {}
}

/** Emits the statements for one item, which is never empty. It is called once. */
export type Body = (item: Value) => void;

const NO_VARIABLES: readonly Variable[] = [];

/**
 * A node of the typed tree: an expression or an instruction. It can be emitted as a value, as a loop over its items, as
 * a condition, or as writes to the current receiver. A construct defines the ways that suit it, and inherits the rest.
 */
export abstract class Expression {
  /** The element of the stylesheet that an error here is blamed on; 0 for that of the expression around it. */
  at = 0;

  constructor(
    readonly type: SequenceType,
    /** The optimiser replaces them with others of the same type. */
    readonly operands: Expression[],
  ) {}

  role(_index: number): Role {
    return Role.Once;
  }

  /** The variables that it gives values to. */
  get binds(): readonly Variable[] {
    return NO_VARIABLES;
  }

  get order(): Order {
    return this.type.most <= 1 ? Order.Single : Order.Unknown;
  }

  /** Whether it makes nodes or has effects, apart from what its operands do. */
  get isCreative(): boolean {
    return false;
  }

  /** Whether it can raise no error, apart from those of its operands. */
  get isSafe(): boolean {
    return false;
  }

  /** Whether its value is at hand, and is the same object each time. */
  get isHeld(): boolean {
    return false;
  }

  /** Whether its value is that of its first operand, unless it fails. */
  get isCheck(): boolean {
    return false;
  }

  /** Whether it catches the errors of an operand. */
  get catchesErrors(): boolean {
    return false;
  }

  /** Whether it takes time that is worth saving, apart from that of its operands. */
  get isCostly(): boolean {
    return this.type.most > 1;
  }

  /** Whether its items come one by one, so that a loop over them costs less than its value. */
  get isStream(): boolean {
    return false;
  }

  /** Whether the operand's result is the last part of its own. */
  endsWith(_index: number): boolean {
    return false;
  }

  /** The same construct with each operand that gives its items changed, if it only chooses, repeats or joins those. */
  mapResults(_change: (result: Expression) => Expression): Expression | undefined {
    return undefined;
  }

  /** Its atomized value, if that can be had without making its nodes. */
  atomized(): Expression | undefined {
    return undefined;
  }

  abstract value(e: Emitter): Value;

  each(e: Emitter, body: Body): void {
    e.eachOf(this.value(e), this.type.item, body);
  }

  /** The effective boolean value. */
  test(e: Emitter): Code {
    const { item, most } = this.type;
    if (item.is === 'node') return this.exists(e);
    const value = this.value(e);
    if (value.form === 'boolean' && !value.mayBeEmpty) return value.code;
    const isBare = most <= 1 && value.form !== 'item' && value.form !== 'sequence' && value.form !== 'some-integer';
    return isBare ? js`(!!${value.code})` : e.call('effectiveBoolean', e.convert(value, 'sequence'));
  }

  exists(e: Emitter): Code {
    if (!this.isStream) return e.isPresent(this.value(e));
    const found = e.unit.variable(false);
    e.unit.escapable((leave) => this.each(e, () => e.emit(js`${found}=true;${leave}`)));
    return found;
  }

  push(e: Emitter): void {
    if (this.isStream) this.each(e, (item) => e.write(item));
    else e.write(this.value(e));
  }
}

/** A construct that is a loop by nature. */
export abstract class Stream extends Expression {
  override get isStream(): boolean {
    return true;
  }

  abstract override each(e: Emitter, body: Body): void;

  value(e: Emitter): Value {
    const { type } = this;
    if (type.most <= 1) {
      const form = formOfItem(type.item);
      const result = e.unit.variable(e.nothing(form));
      e.unit.escapable((leave) => this.each(e, (item) => e.emit(js`${result}=${e.convert(item, form)};${leave}`)));
      return typed(result, type);
    }
    const list = e.unit.variable(js`[]`);
    this.each(e, (item) => e.collect(list, item, this.order <= Order.Distinct));
    return typed(list, type);
  }
}

/** A construct that writes by nature. As a value, it is what a receiver collects of that. */
export abstract class Instruction extends Expression {
  override get isCreative(): boolean {
    return true;
  }

  abstract override push(e: Emitter): void;

  value(e: Emitter): Value {
    const items = e.collected(() => this.push(e));
    return typed(
      e.convert({ code: items, form: 'sequence', mayBeEmpty: this.type.least === 0 }, formOf(this.type)),
      this.type,
    );
  }
}

/** Whether the expression or any within it passes a test. */
export function holdsAny(expression: Expression, test: (each: Expression) => boolean): boolean {
  if (test(expression)) return true;
  for (const operand of expression.operands) if (holdsAny(operand, test)) return true;
  return false;
}

export const isCreative = (expression: Expression): boolean => holdsAny(expression, (each) => each.isCreative);
export const canFail = (expression: Expression): boolean => holdsAny(expression, (each) => !each.isSafe);

/** Blames an element for the errors of an expression, unless a nearer one has the blame. */
export function located<Located extends Expression>(at: number, expression: Located): Located {
  expression.at ||= at;
  return expression;
}
