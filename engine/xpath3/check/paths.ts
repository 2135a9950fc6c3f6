import { js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { expandedName } from '../../tree/names.js';
import { isIntegerType, Type } from '../../xdm/atomic-types.js';
import { CODEPOINT_URI } from '../../xdm/collation.js';
import { double } from '../../xdm/items.js';
import { BOOLEAN, eitherItem, MANY, many, NODE, one } from '../../xdm/sequence-type.js';
import { helper, Literal, Primitive, Reference } from '../expressions/basic.js';
import { type Expression, isCreative, Order } from '../expressions/expression.js';
import { type Equality, Filter, Focus, For } from '../expressions/loops.js';
import { Members, orderAfter, Step, sorted, typeOnAxis, withoutRepeats } from '../expressions/nodes.js';
import { Last, Subscript, Window } from '../expressions/selection.js';
import { FUNCTION_NAMESPACE } from '../functions/definition.js';
import type { Axis, StepSyntax, Syntax } from '../syntax/ast.js';
import { atomicTypeOf, doubles, isNodes, isNumeric } from './atomize.js';
import { coerce } from './coerce.js';
import { GENERAL } from './comparisons.js';
import type { Context } from './context.js';

export type Check = (syntax: Syntax, context: Context) => Expression;

/** A predicate that has been checked, and can be applied once. */
export interface Predicate {
  /** Whether it depends on where an item stands among the others. */
  readonly isPositional: boolean;
  apply(base: Expression): Expression;
}

export const nodesOf = (expression: Expression, what: string, code?: string): Expression =>
  isNodes(expression) ? expression : coerce(expression, many(NODE), what, code);

export function contextNode(context: Context): Expression {
  return coerce(context.item(), one(NODE), 'the context item of a path', 'XPTY0020');
}

const isCallOf = (syntax: Syntax, local: string): boolean =>
  syntax.kind === 'call' &&
  syntax.name.local === local &&
  syntax.name.uri === FUNCTION_NAMESPACE &&
  syntax.values.length === 0;

const isUnused = (focus: Focus): boolean => !focus.isPositional && focus.item.uses === 0;
const fixed = (value: number): Expression => new Literal(double(value));

/** `position() < N` and its like, where N is an integer that is the same for all the items. */
function positionWindow(syntax: Syntax, focus: Focus, context: Context, check: Check): Predicate['apply'] | undefined {
  if (syntax.kind !== 'binary' || !isCallOf(syntax.left, 'position') || syntax.right.kind === 'binary')
    return undefined;
  const operator = GENERAL[syntax.operator as keyof typeof GENERAL] ?? syntax.operator;
  if (!['=', '<', '<=', '>', '>='].includes(operator) || !['number', 'variable'].includes(syntax.right.kind))
    return undefined;
  const given = check(syntax.right, context.withFocus(focus));
  if (!isIntegerType(atomicTypeOf(given) ?? Type.AnyAtomic) || given.type.most > 1 || given.type.least < 1)
    return undefined;
  const shift = operator === '<' ? -1 : operator === '>' ? 1 : 0;
  const bound = new Primitive(fixed(0).type, [doubles(given)], (_, value) => js`(${value}+${shift})`, { isSafe: true });
  if (operator === '=') return (base) => new Subscript(base, doubles(given));
  return (base) =>
    operator[0] === '<' ? new Window(base, fixed(1), bound) : new Window(base, bound, fixed(Number.POSITIVE_INFINITY));
}

/** Checks the sides of the equality that a predicate starts with once more, with a context item of their own. */
function equalityIn(syntax: Syntax, { item }: Focus, context: Context, check: Check): Equality | undefined {
  if (syntax.kind === 'and') return equalityIn(syntax.operands[0], new Focus(item.type), context, check);
  const isEquality = syntax.kind === 'binary' && (syntax.operator === '=' || syntax.operator === 'eq');
  if (!isEquality || context.site.collation !== CODEPOINT_URI) return undefined;
  const focus = new Focus(item.type);
  return { item: focus.item, sides: [syntax.left, syntax.right].map((side) => check(side, context.withFocus(focus))) };
}

export function predicateOf(syntax: Syntax, focus: Focus, context: Context, check: Check): Predicate {
  const positional = (apply: Predicate['apply']): Predicate => ({ isPositional: true, apply });
  if (!context.host.isPlain) {
    if (isCallOf(syntax, 'last')) return positional((base) => new Last(base));
    const window = positionWindow(syntax, focus, context, check);
    if (window !== undefined) return positional(window);
  }
  const test = check(syntax, context.withFocus(focus));
  const type = atomicTypeOf(test);
  const mayBeNumber = isNumeric(test) || type === Type.AnyAtomic || test.type.item.is === 'item';
  if (!mayBeNumber) {
    return {
      isPositional: focus.isPositional,
      apply: (base) => new Filter(base, focus, test, () => equalityIn(syntax, focus, context, check)),
    };
  }
  if (isUnused(focus) && !context.host.isPlain && !isCreative(test)) {
    if (isNumeric(test) && test.type.most <= 1) return positional((base) => new Subscript(base, doubles(test)));
    return positional((base) => {
      const traits = { forms: ['sequence', 'sequence'], form: 'sequence', order: base.order } as const;
      return helper('filterBy', { ...base.type, least: 0, most: MANY }, [base, test], traits);
    });
  }
  const holds = helper('holdsAt', BOOLEAN, [test, new Reference(focus.position)], { forms: ['sequence'] });
  return positional((base) => new Filter(base, focus, holds));
}

const isDoubleSlash = (syntax: Syntax): boolean =>
  syntax.kind === 'step' &&
  syntax.axis === 'descendant-or-self' &&
  syntax.test === NODE &&
  syntax.predicates.length === 0;

/** Takes a step from each of some nodes. With `isDeep`, it is taken from all their descendants too. */
export function takeStep(
  origin: Expression,
  syntax: StepSyntax,
  context: Context,
  check: Check,
  isDeep = false,
): Expression {
  const { axis, test } = syntax;
  if (test.is === 'node' && test.kind === Kind.Element && test.uri !== undefined) {
    context.host.noteElementTest?.(expandedName(test.uri, test.local ?? '*'));
  }
  const found = typeOnAxis(axis, test, isDeep ? NODE : origin.type.item);
  const item = one(found.is === 'none' ? NODE : found);
  const predicates = syntax.predicates.map((each) => predicateOf(each, new Focus(item), context, check));
  const along = (from: Expression, walked: Axis): Expression =>
    predicates.reduce((base: Expression, { apply }) => apply(base), new Step(from, walked, test));
  const isPositional = predicates.some((predicate) => predicate.isPositional);
  const start = withoutRepeats(origin);
  if (isDeep && axis === 'child' && !isPositional) return sorted(along(start, 'descendant'));
  const from = isDeep ? withoutRepeats(sorted(new Step(start, 'descendant-or-self', NODE))) : start;
  if (!isPositional || from.order === Order.Single) return sorted(along(from, axis));
  const focus = Focus.over(from);
  const body = along(new Reference(focus.item), axis);
  return sorted(new For(from, focus, body, orderAfter(from.order, axis, false)));
}

/** `left / right` */
export function path(left: Syntax, right: Syntax, context: Context, check: Check): Expression {
  const leftOf = (syntax: Syntax): Expression => nodesOf(check(syntax, context), 'the left side of "/"', 'XPTY0019');
  if (right.kind === 'step' && !context.host.isPlain) {
    const isDeep = left.kind === 'binary' && left.operator === '/' && isDoubleSlash(left.right);
    return takeStep(leftOf(isDeep ? left.left : left), right, context, check, isDeep);
  }
  const base = leftOf(left);
  const focus = Focus.over(base);
  const each = new For(base, focus, check(right, context.withFocus(focus)));
  if (isNodes(each)) return sorted(each);
  if (each.type.item.is !== 'item' || each.type.most <= 1) return each;
  return new Primitive(each.type, [each], (e, items) => e.call('pathResult', TREE, items), { forms: ['list'] });
}

/** The variable from whose children or attributes a plain step selects. */
function sharedOrigin(operand: Expression): Reference | undefined {
  const isMember = operand instanceof Step && (operand.axis === 'attribute' || operand.axis === 'child');
  const origin = isMember ? operand.operands[0] : undefined;
  const isOdd =
    isMember &&
    operand.type.item.is === 'node' &&
    (operand.axis === 'child') === (operand.type.item.kind === Kind.Attribute);
  return origin instanceof Reference && origin.type.most <= 1 && !isOdd ? origin : undefined;
}

export function combination(operator: '|' | 'intersect' | 'except', given: readonly Expression[]): Expression {
  const origins = given.map(sharedOrigin);
  if (operator === '|' && origins.every((origin) => origin !== undefined && origin.variable === origins[0]?.variable)) {
    return new Members(origins[0] as Reference, given as Step[]);
  }
  return given
    .map((operand) => sorted(nodesOf(operand, `an operand of "${operator}"`)))
    .reduce((left, right) => {
      const item = operator === '|' ? eitherItem(left.type.item, right.type.item) : left.type.item;
      const name = operator === '|' ? 'union' : operator;
      const traits = { forms: ['list', 'list'], order: Order.Ordered, isSafe: true } as const;
      return new Primitive(many(item), [left, right], (e, ...lists) => e.call(name, TREE, ...lists), traits);
    });
}
