import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import { ITEM, isItemSubtype, NODE, one } from '../../xdm/sequence-type.js';
import { Primitive, Reference } from '../expressions/basic.js';
import { freeVariables } from '../expressions/closure.js';
import { Let } from '../expressions/control.js';
import type { Emitter } from '../expressions/emitter.js';
import { Expression, holdsAny, isCreative, type Order, Role, Variable } from '../expressions/expression.js';
import { formOf, storedForm, typed, type Value } from '../expressions/forms.js';
import { Filter } from '../expressions/loops.js';
import { Root, Step } from '../expressions/nodes.js';
import { indexJoin } from './joins.js';

/* What is costly and does not change is evaluated once: for a loop, or for as long as it starts from the same node. */

abstract class Kept extends Expression {
  constructor(value: Expression, holder: Expression) {
    super(value.type, [value, holder]);
  }

  override role(index: number): Role {
    return index === 0 ? Role.Maybe : Role.Once;
  }

  override get order(): Order {
    return this.operands[0].order;
  }

  override get isSafe(): boolean {
    return true;
  }

  override get isHeld(): boolean {
    return true;
  }
}

/** Evaluated when a loop first needs it. Its second operand is the variable that holds it. */
class Lifted extends Kept {
  value(e: Emitter): Value {
    const { type } = this;
    const { code } = e.value(this.operands[1]);
    const form = storedForm(type);
    e.unit.block(js`if(${code}===undefined)`, () => e.emit(js`${code}=${e.as(this.operands[0], form)};`));
    return typed(e.convert({ code, form, mayBeEmpty: type.least === 0 }, formOf(type)), type);
  }
}

/** Evaluated when its anchor, which is its second operand, is another than the last time. */
class Remembered extends Kept {
  value(e: Emitter): Value {
    const memo = e.unit.instance('Memo', MACHINE);
    const anchor = e.unit.hold(e.as(this.operands[1], 'node'));
    e.unit.block(js`if(!${memo}.holds(${anchor}))`, () =>
      e.emit(js`${memo}.keep(${anchor},${e.as(this.operands[0], formOf(this.type))});`),
    );
    return typed(e.unit.variable(js`${memo}.value`), this.type);
  }
}

/** How an expression leaves a node at once: for its root, or for its parent. */
function climbOf(expression: Expression): 'root' | 'parent' | undefined {
  if (expression instanceof Root) return 'root';
  return expression instanceof Step && expression.axis === 'parent' && isItemSubtype(NODE, expression.nodeType)
    ? 'parent'
    : undefined;
}

/** The variable that an expression only checks. */
function plainVariable(expression: Expression): Variable | undefined {
  if (expression instanceof Reference) return expression.type.most <= 1 ? expression.variable : undefined;
  return expression.isCheck ? plainVariable(expression.operands[0]) : undefined;
}

/** The one node that an expression depends on, if it uses its variables only to climb to that. */
function anchorOf(expression: Expression, free: ReadonlySet<Variable>): Expression | undefined {
  if (free.size > 1) return undefined;
  const [variable] = free;
  if (variable === undefined) return new Primitive(one(NODE), [], () => js`1`);
  const climbs = new Set<string>();
  const visit = (inner: Expression): void => {
    const climb = climbOf(inner);
    if (climb !== undefined && plainVariable(inner.operands[0]) === variable) climbs.add(climb);
    else if (inner instanceof Reference && inner.variable === variable) climbs.add('none');
    else for (const operand of inner.operands) visit(operand);
  };
  visit(expression);
  if (climbs.size > 1 || climbs.has('none')) return undefined;
  const climb = (e: Emitter, given: Code): Code => {
    const item = e.unit.hold(given);
    return js`(typeof ${item}!=="number"?0:${climbs.has('root') ? js`tree.root(${item})` : js`tree.parent[${item}]`})`;
  };
  return new Primitive(one(NODE), [new Reference(variable)], climb, { forms: ['item'] });
}

/** The variables that hold what has been lifted out of one loop. */
type Loop = Variable[];

class Lifter {
  /** How many loops lie around the place where each variable is bound. */
  private readonly depths = new Map<Variable, number>();

  constructor(
    /** The unit is evaluated once in a run. */
    private readonly isOnce: boolean,
  ) {}

  /** `mayRemember` is false within what is remembered already. */
  visit(expression: Expression, loops: readonly Loop[], mayRemember: boolean): Expression {
    if (expression.isHeld || isCreative(expression) || !holdsAny(expression, (each) => each.isCostly)) {
      return this.within(expression, loops, mayRemember);
    }
    const free = freeVariables(expression);
    const depth = Math.max(0, ...[...free].map((variable) => this.depths.get(variable) ?? 0));
    const anchor = mayRemember && (!this.isOnce || depth > 0) ? anchorOf(expression, free) : undefined;
    if (anchor === undefined && depth >= loops.length) return this.within(expression, loops, mayRemember);
    const inner = this.within(expression, loops.slice(0, depth), false);
    const value = anchor === undefined ? inner : new Remembered(inner, anchor);
    if (depth >= loops.length) return value;
    const holder = new Variable(one(ITEM));
    loops[depth].push(holder);
    return new Lifted(value, new Reference(holder));
  }

  private within(expression: Expression, loops: readonly Loop[], mayRemember: boolean): Expression {
    const { operands } = expression;
    const own: Loop = [];
    const repeats = operands.some((_, index) => expression.role(index) === Role.Repeated);
    for (const variable of expression.binds) this.depths.set(variable, loops.length + Number(repeats));
    for (const [index, operand] of operands.entries()) {
      const role = expression.role(index);
      if (role === Role.Apart) operands[index] = new Lifter(false).visit(operand, [], true);
      else if (role === Role.Repeated) operands[index] = this.visit(operand, [...loops, own], true);
      else operands[index] = this.visit(operand, loops, mayRemember);
    }
    if (expression instanceof Filter) indexJoin(expression);
    const unset = (): Expression => new Primitive(one(ITEM), [], (e) => e.unit.variable(undefined), { isSafe: true });
    return own.reduce((body, holder) => new Let(holder, unset(), body, true), expression);
  }
}

export const keepInvariants = (expression: Expression, isOnce: boolean): Expression =>
  new Lifter(isOnce).visit(expression, [], true);
