import { type Code, join, js } from '../../codegen/code.js';
import { MACHINE, TREE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import { isNumericType, isTextType, Type } from '../../xdm/atomic-types.js';
import { stringOf } from '../../xdm/canonical.js';
import { numberOf } from '../../xdm/cast.js';
import { double } from '../../xdm/items.js';
import { ANY_ATOMIC, DOUBLE, exactly, many, optional, STRING } from '../../xdm/sequence-type.js';
import { fixedText, helper, Literal, Nothing, Primitive, Retyped, text } from '../expressions/basic.js';
import type { Emitter } from '../expressions/emitter.js';
import { type Expression, isCreative, located } from '../expressions/expression.js';
import { formOf, type Value } from '../expressions/forms.js';
import { ItemWise } from '../expressions/loops.js';
import { Subscript } from '../expressions/selection.js';

/** The atomic type of all its items, if they are known to be atomic. */
export const atomicTypeOf = ({ type: { item } }: Expression): Type | undefined =>
  item.is === 'atomic' ? item.type : undefined;

export const isNodes = ({ type }: Expression): boolean => type.item.is === 'node';
export const isNumeric = (expression: Expression): boolean => isNumericType(atomicTypeOf(expression) ?? Type.AnyAtomic);

/** Whether its atomized items are strings, URIs or untyped. */
export const isTextual = (expression: Expression): boolean =>
  isNodes(expression) || isTextType(atomicTypeOf(expression) ?? Type.AnyAtomic);

const stringValue = (e: Emitter, node: Value): Code => js`tree.stringValue(${e.convert(node, 'node')})`;

/** Spares the nodes of a constructor whose value is all that is wanted. */
function withoutNodes(expression: Expression): Expression | undefined {
  const direct = expression.atomized();
  if (direct !== undefined) return located(expression.at, direct);
  return isCreative(expression) ? expression.mapResults(atomize) : undefined;
}

export function atomize(expression: Expression): Expression {
  const { item, most } = expression.type;
  if (item.is === 'atomic' || item.is === 'none') return expression;
  const direct = withoutNodes(expression);
  if (direct !== undefined) return direct;
  if (item.is !== 'node') {
    const type = most <= 1 && item.is === 'map' ? optional(ANY_ATOMIC) : many(ANY_ATOMIC);
    return new Primitive(type, [expression], (e, value) => e.call('atomize', TREE, value), {
      forms: ['sequence'],
      isCostly: false,
    });
  }
  if (item.kind === Kind.None) {
    return new ItemWise(expression, ANY_ATOMIC, (e, node) => e.call('typedValue', TREE, e.convert(node, 'node')), true);
  }
  const isUntyped = item.kind <= Kind.Text || item.kind === Kind.Attribute;
  return new ItemWise(expression, exactly(isUntyped ? Type.Untyped : Type.String), stringValue, true);
}

/** The string of each item of a textual expression. */
export function texts(given: Expression): Expression {
  const expression = (isNodes(given) && withoutNodes(given)) || given;
  const { item, most } = expression.type;
  if (most === 0 || (item.is === 'atomic' && item.type === Type.String && item.isExact)) return expression;
  const read = isNodes(expression) ? stringValue : (e: Emitter, value: Value): Code => e.convert(value, 'string');
  return new ItemWise(expression, exactly(Type.String), read, true);
}

/** Each number as a double, and each text as a cast makes it one. */
export function doubles(expression: Expression): Expression {
  const type = atomicTypeOf(expression);
  if (type === Type.Double) return expression;
  if (expression instanceof Literal && isNumeric(expression)) return new Literal(double(numberOf(expression.item)));
  const convert = (e: Emitter, value: Value): Code => {
    if (isNodes(expression)) return e.call('doubleOfNode', TREE, e.convert(value, 'node'));
    if (!isNumeric(expression)) return e.call('parseDouble', e.convert(value, 'string'));
    const isWhole = value.form === 'integer' || value.form === 'some-integer';
    return isWhole ? js`Number(${e.convert(value, 'integer')})` : e.call('toDouble', e.convert(value, 'item'));
  };
  return new ItemWise(expression, exactly(Type.Double), convert, isNumeric(expression));
}

export const first = (expression: Expression): Expression =>
  expression.type.most <= 1 ? expression : new Subscript(expression, new Literal(double(1)));

/** The string-value of at most one node, which a writer can copy as bytes. */
export class NodeString extends Primitive {
  constructor(node: Expression) {
    super(STRING, [node], (_, code) => js`tree.stringValue(${code})`, { forms: ['node'], isSafe: true });
  }
}

/** fn:string() of at most one item. */
export function stringify(given: Expression): Expression {
  if (given instanceof Literal) return text(stringOf(given.item));
  if (given instanceof Nothing) return text('');
  const expression = (isNodes(given) && withoutNodes(given)) || given;
  const form = formOf(expression.type);
  const isThere = expression.type.least > 0;
  if (form === 'string' && isThere) return expression;
  const traits = { forms: [form], isSafe: true };
  if (form === 'node') return new NodeString(expression);
  if (form === 'string' || form === 'untyped') {
    return new Primitive(STRING, [expression], (_, value) => (isThere ? value : js`(${value}??"")`), traits);
  }
  if (form === 'integer' && isThere)
    return new Primitive(STRING, [expression], (_, value) => js`(""+${value})`, traits);
  if (form === 'double' && isThere) return helper('doubleToString', STRING, [expression], traits);
  return new Primitive(STRING, [expression], (e, item) => e.call('stringOfItem', TREE, item), { forms: ['item'] });
}

/** fn:number() of at most one item. */
export function numberify(expression: Expression): Expression {
  if (expression instanceof Literal) return new Literal(double(numberOf(expression.item)));
  if (isNumeric(expression)) {
    const value = doubles(expression);
    return value.type.least > 0
      ? value
      : new Primitive(DOUBLE, [value], (_, number) => js`(${number}??NaN)`, { isSafe: true });
  }
  if (isNodes(expression))
    return new Primitive(DOUBLE, [expression], (e, node) => e.call('numberOfNode', TREE, node), { isSafe: true });
  return new Primitive(DOUBLE, [expression], (e, item) => e.call('numberOfItem', TREE, item), { forms: ['item'] });
}

/** Strings, one after another. */
export function joinedStrings(given: readonly Expression[]): Expression {
  const parts: Expression[] = [];
  for (const part of given) {
    const [before, fixed] = [fixedText(parts.at(-1)), fixedText(part)];
    if (before !== undefined && fixed !== undefined) parts[parts.length - 1] = text(before + fixed);
    else if (fixed !== '') parts.push(part);
  }
  if (parts.length < 2) return parts[0] ?? text('');
  return new Primitive(STRING, parts, (e, ...codes) => e.call('withinLimit', MACHINE, join(codes, js`+`)));
}

/** The strings of its atomized items, with a separator. With `joinsText`, none stands between two text nodes. */
export function joinedItems(expression: Expression, separator: Expression, joinsText: boolean): Expression {
  const { item, most } = expression.type;
  if (most <= 1 && (item.is === 'node' || item.is === 'atomic' || item.is === 'none')) return stringify(expression);
  const code = (e: Emitter, items: Code, between: Code): Code =>
    e.call('joinItems', MACHINE, items, between, joinsText);
  return new Primitive(STRING, [expression, separator], code, { forms: ['sequence', 'string'] });
}

/** A string as an untyped value. */
export const asUntyped = (expression: Expression): Expression =>
  new Retyped(expression, { ...expression.type, item: exactly(Type.Untyped) });
