import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { negate } from '../../xdm/arithmetic.js';
import { derivesFrom, isIntegerType, Type } from '../../xdm/atomic-types.js';
import { ANY_ATOMIC, atomic, DOUBLE, exactly, INTEGER, one, optional } from '../../xdm/sequence-type.js';
import { helper, Literal, Primitive } from '../expressions/basic.js';
import type { Helper } from '../expressions/emitter.js';
import type { Expression } from '../expressions/expression.js';
import type { ArithmeticOperator } from '../syntax/ast.js';
import { atomicTypeOf, atomize, doubles, first, isNodes, isNumeric, isTextual, numberify } from './atomize.js';
import { coerce, counted } from './coerce.js';
import type { Context } from './context.js';

const OPERATORS: Record<ArithmeticOperator, { any: Helper; integers?: Helper; doubles?: Code }> = {
  '+': { any: 'add', integers: 'addIntegers', doubles: js`+` },
  '-': { any: 'subtract', integers: 'subtractIntegers', doubles: js`-` },
  '*': { any: 'multiply', integers: 'multiplyIntegers', doubles: js`*` },
  div: { any: 'divide', doubles: js`/` },
  idiv: { any: 'integerDivide', integers: 'divideIntegers' },
  mod: { any: 'modulo', integers: 'modIntegers', doubles: js`%` },
};

const STRICT = { isStrict: true } as const;

/** At most one atomic value, which is not untyped if that can be told now (XPath 3.1, section 3.5). */
function operandOf(expression: Expression, operator: string, { site }: Context): Expression {
  if (site.isCompatible) {
    const item = first(expression);
    if (isTextual(item) || isNumeric(item) || atomicTypeOf(item) === Type.Boolean) return numberify(item);
    return new Primitive(one(ANY_ATOMIC), [item], (e, value) => e.call('compatibleOperand', TREE, value), {
      forms: ['item'],
    });
  }
  const requirement = { type: optional(ANY_ATOMIC), what: `an operand of "${operator}"`, code: 'XPTY0004' };
  if (isNodes(expression) && atomicTypeOf(atomize(expression)) === Type.Untyped)
    return doubles(counted(expression, requirement));
  const value = coerce(expression, requirement.type, requirement.what);
  return atomicTypeOf(value) === Type.Untyped ? doubles(value) : value;
}

function resultType(operator: ArithmeticOperator, operands: readonly Expression[]): Type {
  if (operator === 'idiv') return Type.Integer;
  if (!operands.every(isNumeric)) return Type.AnyAtomic;
  return operands.every((operand) => derivesFrom(atomicTypeOf(operand) as Type, Type.Decimal))
    ? Type.Decimal
    : Type.Numeric;
}

const isWhole = (operand: Expression): boolean => isIntegerType(atomicTypeOf(operand) ?? Type.AnyAtomic);

export function arithmetic(
  operator: ArithmeticOperator,
  left: Expression,
  right: Expression,
  context: Context,
): Expression {
  // A number can be added only to a number.
  const isNumberSum =
    context.site.isCompatible &&
    operator !== '*' &&
    operator !== 'div' &&
    [left, right].some((each) => isNumeric(each) || isNodes(each));
  const operands = [left, right].map((operand) =>
    isNumberSum && atomicTypeOf(operand) === undefined
      ? numberify(first(operand))
      : operandOf(operand, operator, context),
  );
  const { any, integers, doubles: sign } = OPERATORS[operator];
  if (integers !== undefined && operands.every(isWhole)) {
    return helper(integers, INTEGER, operands, { ...STRICT, forms: ['integer', 'integer'] });
  }
  if (
    sign !== undefined &&
    operands.every(isNumeric) &&
    operands.some((operand) => atomicTypeOf(operand) === Type.Double)
  ) {
    return new Primitive(DOUBLE, operands.map(doubles), (_, one, other) => js`(${one} ${sign} ${other})`, {
      ...STRICT,
      isSafe: true,
    });
  }
  const type = resultType(operator, operands);
  const item = type === Type.Integer ? exactly(type) : atomic(type);
  return helper(any, one(item), operands, { ...STRICT, forms: ['item', 'item'], form: 'item' });
}

export function signed(isNegated: boolean, given: Expression, context: Context): Expression {
  const operand = operandOf(given, isNegated ? '-' : '+', context);
  if (isNumeric(operand) && !isNegated) return operand;
  if (isNumeric(operand) && operand instanceof Literal) return new Literal(negate(operand.item));
  if (isWhole(operand)) return helper('negateInteger', INTEGER, [operand], { ...STRICT, forms: ['integer'] });
  if (atomicTypeOf(operand) === Type.Double)
    return new Primitive(DOUBLE, [operand], (_, value) => js`(-${value})`, STRICT);
  return helper(isNegated ? 'negate' : 'unaryPlus', one(atomic(Type.Numeric)), [operand], {
    ...STRICT,
    forms: ['item'],
  });
}
