import { type Code, js } from '../../codegen/code.js';
import { MACHINE, TREE } from '../../codegen/unit.js';
import { isIntegerType, Type } from '../../xdm/atomic-types.js';
import { CODEPOINT_URI } from '../../xdm/collation.js';
import { ANY_ATOMIC, BOOLEAN, NODE, optional } from '../../xdm/sequence-type.js';
import { fixedText, helper, Primitive, Reference } from '../expressions/basic.js';
import { Concatenation, truth, withValue } from '../expressions/control.js';
import type { Emitter } from '../expressions/emitter.js';
import type { Expression } from '../expressions/expression.js';
import { Focus } from '../expressions/loops.js';
import { anyOrder } from '../expressions/nodes.js';
import { some } from '../expressions/selection.js';
import type { GeneralOperator, ValueOperator } from '../syntax/ast.js';
import { atomicTypeOf, atomize, doubles, isNodes, isNumeric, isTextual, numberify, texts } from './atomize.js';
import { coerce, counted } from './coerce.js';
import type { Context } from './context.js';

const SIGNS: Record<GeneralOperator, Code> = {
  '=': js`===`,
  '!=': js`!==`,
  '<': js`<`,
  '<=': js`<=`,
  '>': js`>`,
  '>=': js`>=`,
};
export const GENERAL: Record<ValueOperator, GeneralOperator> = {
  eq: '=',
  ne: '!=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
};

const isEquality = (operator: GeneralOperator): boolean => operator === '=' || operator === '!=';
const isWhole = (operand: Expression): boolean => isIntegerType(atomicTypeOf(operand) ?? Type.AnyAtomic);
const isDouble = (operand: Expression): boolean => atomicTypeOf(operand) === Type.Double;
const isUntyped = (operand: Expression): boolean => atomicTypeOf(atomize(operand)) === Type.Untyped;

/** Compares two values of at most one item each, neither of which needs a cast. The result is empty if either is. */
function pair(operator: GeneralOperator, left: Expression, right: Expression, context: Context): Expression {
  const operands = [left, right];
  const sign = SIGNS[operator];
  const direct = (_: Emitter, one: Code, other: Code): Code => js`(${one}${sign}${other})`;
  const safe = { isStrict: true, isSafe: true };
  if (operands.every(isTextual) && context.site.collation === CODEPOINT_URI) {
    const [node, other] = isNodes(left) ? operands : operands.toReversed();
    if (isEquality(operator) && isNodes(node) && node.atomized() === undefined) {
      const code = (e: Emitter, holder: Code, text: Code): Code =>
        js`(${e.call('hasValue', TREE, holder, text)}${sign}true)`;
      return new Primitive(BOOLEAN, [node, texts(other)], code, safe);
    }
    const ordered = (e: Emitter, one: Code, other: Code): Code =>
      js`(${e.call('compareCodepoints', one, other)}${sign}0)`;
    return new Primitive(BOOLEAN, operands.map(texts), isEquality(operator) ? direct : ordered, safe);
  }
  if (operands.every(isWhole))
    return new Primitive(BOOLEAN, operands, direct, { ...safe, forms: ['integer', 'integer'] });
  if (operands.every(isNumeric) && operands.some(isDouble))
    return new Primitive(BOOLEAN, operands.map(doubles), direct, safe);
  if (operands.every((operand) => atomicTypeOf(operand) === Type.Boolean))
    return new Primitive(BOOLEAN, operands, direct, safe);
  const code = (e: Emitter, one: Code, other: Code): Code =>
    isEquality(operator)
      ? js`(${e.call('equals', one, other, context.collation(e))}${sign}true)`
      : js`(${e.call('order', one, other, context.collation(e))}${sign}0)`;
  return new Primitive(BOOLEAN, operands.map(atomize), code, { isStrict: true, forms: ['item', 'item'] });
}

export function valueComparison(
  operator: ValueOperator,
  left: Expression,
  right: Expression,
  context: Context,
): Expression {
  const requirement = { type: optional(ANY_ATOMIC), what: `an operand of "${operator}"`, code: 'XPTY0004' };
  const [one, other] = [left, right].map((operand) =>
    isNodes(operand) ? counted(operand, requirement) : coerce(operand, requirement.type, requirement.what),
  );
  return pair(GENERAL[operator], one, other, context);
}

/** Whether the test holds for any item of an operand. */
function forSome(operand: Expression, test: (item: Expression) => Expression): Expression {
  if (operand.type.most <= 1) return truth(test(operand));
  const focus = Focus.over(operand);
  return some(operand, focus, test(new Reference(focus.item)));
}

/** `texts = ('a', 'b', …)`, which code lists are full of. */
function membership(operand: Expression, list: Expression): Expression | undefined {
  const members = list instanceof Concatenation ? list.operands.map(fixedText) : [undefined];
  if (!isTextual(operand) || members.includes(undefined)) return undefined;
  const has = (e: Emitter, text: Code): Code => js`${e.unit.constant(js`new Set(${e.data(members)})`)}.has(${text})`;
  return forSome(operand, (item) => new Primitive(BOOLEAN, [texts(item)], has, { isSafe: true }));
}

/** How an item of one operand is made ready for one of the other, if their types tell. */
function preparation(
  own: Expression,
  other: Expression,
  operator: GeneralOperator,
  context: Context,
): ((item: Expression) => Expression) | undefined {
  const isKnown = (operand: Expression): boolean => isTextual(operand) || isNumeric(operand);
  if (!isKnown(own) || !isKnown(other)) return undefined;
  if (context.site.isCompatible) {
    if (isEquality(operator) && isTextual(own) && isTextual(other)) return (item) => item;
    return (item) => (item.type.least > 0 ? numberify(item) : isNumeric(item) ? doubles(item) : forEachNumber(item));
  }
  if (isTextual(own) === isTextual(other)) return (item) => item;
  if (isNumeric(own)) return isUntyped(other) ? (item) => item : undefined;
  return isUntyped(own) ? doubles : undefined;
}

/** number() of an item that may be absent, and then stays so. */
function forEachNumber(item: Expression): Expression {
  const form = isNodes(item) ? 'node' : 'item';
  const type = optional(numberify(item).type.item);
  return new Primitive(
    type,
    [item],
    (e, value) => e.call(form === 'node' ? 'numberOfNode' : 'numberOfItem', TREE, value),
    {
      forms: [form],
      isStrict: true,
    },
  );
}

export function generalComparison(
  operator: GeneralOperator,
  one: Expression,
  other: Expression,
  context: Context,
): Expression {
  const [left, right] = [anyOrder(one), anyOrder(other)];
  const isPlainEquality = operator === '=' && context.site.collation === CODEPOINT_URI;
  const listed = isPlainEquality ? (membership(left, right) ?? membership(right, left)) : undefined;
  if (listed !== undefined) return listed;
  const [readLeft, readRight] = [
    preparation(left, right, operator, context),
    preparation(right, left, operator, context),
  ];
  const areBothMany = left.type.most > 1 && right.type.most > 1;
  const isListed = (list: Expression): boolean => list.type.most > 1 && (list.isHeld || areBothMany);
  if (isPlainEquality && isTextual(left) && isTextual(right) && (isListed(right) || isListed(left))) {
    const [list, items] = isListed(right) && (right.isHeld || !left.isHeld) ? [right, left] : [left, right];
    const includes = (all: Expression, item: Expression): Expression =>
      helper('includesText', BOOLEAN, [all, texts(item)], { forms: ['list', 'string'], isStrict: true, isSafe: true });
    return withValue(texts(list), (use) => forSome(items, (item) => includes(use(), item)));
  }
  if (readLeft !== undefined && readRight !== undefined && !areBothMany) {
    const compare = (first: Expression, second: Expression): Expression => pair(operator, first, second, context);
    if (left.type.most <= 1 && right.type.most <= 1) return truth(compare(readLeft(left), readRight(right)));
    const ready = (item: Expression): Expression => (isTextual(item) ? texts(item) : item);
    return left.type.most > 1
      ? withValue(ready(readRight(right)), (use) => forSome(left, (item) => compare(readLeft(item), use())))
      : withValue(ready(readLeft(left)), (use) => forSome(right, (item) => compare(use(), readRight(item))));
  }
  const code = (e: Emitter, first: Code, second: Code): Code => {
    const comparison = e.unit.instance('GeneralComparison', MACHINE, operator, context.collation(e), context.names(e));
    return js`${comparison}.${context.site.isCompatible ? js`holdsAsIn1` : js`holds`}(${first},${second})`;
  };
  return new Primitive(BOOLEAN, [left, right], code, { forms: ['sequence', 'sequence'] });
}

export function nodeComparison(operator: 'is' | '<<' | '>>', left: Expression, right: Expression): Expression {
  const operands = [left, right].map((operand) => coerce(operand, optional(NODE), `an operand of "${operator}"`));
  const code = (e: Emitter, one: Code, other: Code): Code =>
    operator === 'is'
      ? js`(${one}===${other})`
      : js`(${e.call('compareOrder', TREE, one, other)}${SIGNS[operator === '<<' ? '<' : '>']}0)`;
  return new Primitive(BOOLEAN, operands, code, { forms: ['node', 'node'], isStrict: true, isSafe: true });
}
