/* The arithmetic operators, for operands whose types are only known now (XPath 3.1, appendix B.2). */
import { isNumericType, Type } from './atomic-types.js';
import { describeValue, doubleToString } from './canonical.js';
import { parseDouble, toDecimal, toDouble, toFloat } from './cast.js';
import { addTimes, divideTimes, multiplyTimes, subtractTimes } from './date-arithmetic.js';
import type { Decimal } from './decimal.js';
import { raise } from './errors.js';
import {
  addIntegers,
  divideIntegers,
  divisionByZero,
  modIntegers,
  multiplyIntegers,
  negateInteger,
  subtractIntegers,
  truncate,
} from './integers.js';
import { Atomic, type AtomicValue, double, type Integer, integer } from './items.js';

export const decimal = (value: Decimal): Atomic<Decimal> => new Atomic(Type.Decimal, value);
export const float = (value: number): Atomic<number> => new Atomic(Type.Float, Math.fround(value));

function operand(value: AtomicValue): Atomic {
  if (typeof value === 'object')
    return value.type === Type.Untyped ? double(parseDouble(value.value as string)) : value;
  raise('XPTY0004', `${describeValue(value)} cannot be used in arithmetic`, 'convert it with number() or xs:decimal()');
}

/** The type to which two numbers are promoted, or `Type.Error` if they are not both numbers. */
export function promotedType(left: Type, right: Type): Type {
  // The types of number are listed from the widest to the narrowest.
  return isNumericType(left) && isNumericType(right) ? Math.min(left, right, Type.Integer) : Type.Error;
}

const floatOf = (numeric: Atomic): number => toFloat(numeric).value;

function undefinedFor(operator: string, left: Atomic, right: Atomic): never {
  const isDays = left.type >= Type.DateTime && left.type <= Type.Date && isNumericType(right.type);
  const hint = isDays ? "use a duration, such as xs:dayTimeDuration('P1D')" : undefined;
  raise('XPTY0004', `"${operator}" cannot be applied to ${describeValue(left)} and ${describeValue(right)}`, hint);
}

export function add(first: AtomicValue, second: AtomicValue): Atomic {
  const left = operand(first);
  const right = operand(second);
  const type = promotedType(left.type, right.type);
  if (type === Type.Integer) return integer(addIntegers(left.value as Integer, right.value as Integer));
  if (type === Type.Decimal) return decimal(toDecimal(left).plus(toDecimal(right)));
  if (type === Type.Double) return double(toDouble(left) + toDouble(right));
  if (type === Type.Float) return float(floatOf(left) + floatOf(right));
  return addTimes(left, right) ?? undefinedFor('+', left, right);
}

export function subtract(first: AtomicValue, second: AtomicValue): Atomic {
  const left = operand(first);
  const right = operand(second);
  const type = promotedType(left.type, right.type);
  if (type === Type.Integer) return integer(subtractIntegers(left.value as Integer, right.value as Integer));
  if (type === Type.Decimal) return decimal(toDecimal(left).minus(toDecimal(right)));
  if (type === Type.Double) return double(toDouble(left) - toDouble(right));
  if (type === Type.Float) return float(floatOf(left) - floatOf(right));
  return subtractTimes(left, right) ?? undefinedFor('-', left, right);
}

export function multiply(first: AtomicValue, second: AtomicValue): Atomic {
  const left = operand(first);
  const right = operand(second);
  const type = promotedType(left.type, right.type);
  if (type === Type.Integer) return integer(multiplyIntegers(left.value as Integer, right.value as Integer));
  if (type === Type.Decimal) return decimal(toDecimal(left).times(toDecimal(right)));
  if (type === Type.Double) return double(toDouble(left) * toDouble(right));
  if (type === Type.Float) return float(floatOf(left) * floatOf(right));
  return multiplyTimes(left, right) ?? undefinedFor('*', left, right);
}

export function divide(first: AtomicValue, second: AtomicValue): Atomic {
  const left = operand(first);
  const right = operand(second);
  const type = promotedType(left.type, right.type);
  if (type === Type.Double) return double(toDouble(left) / toDouble(right));
  if (type === Type.Float) return float(floatOf(left) / floatOf(right));
  if (type === Type.Error) return divideTimes(left, right) ?? undefinedFor('div', left, right);
  return decimal(toDecimal(left).dividedBy(toDecimal(right), right.type !== Type.Decimal));
}

function wholeQuotient(dividend: number, divisor: number, quotient: number): Atomic {
  if (divisor === 0) divisionByZero(doubleToString(dividend));
  if (Number.isFinite(quotient)) return integer(truncate(quotient));
  raise('FOAR0002', `${doubleToString(dividend)} idiv ${doubleToString(divisor)} gives no integer`);
}

export function integerDivide(first: AtomicValue, second: AtomicValue): Atomic {
  const left = operand(first);
  const right = operand(second);
  const type = promotedType(left.type, right.type);
  if (type === Type.Integer) return integer(divideIntegers(left.value as Integer, right.value as Integer));
  if (type === Type.Decimal) return integer(toDecimal(left).wholeQuotient(toDecimal(right)));
  if (type === Type.Error) undefinedFor('idiv', left, right);
  const numberOf = type === Type.Double ? toDouble : floatOf;
  return wholeQuotient(numberOf(left), numberOf(right), divide(left, right).value as number);
}

export function modulo(first: AtomicValue, second: AtomicValue): Atomic {
  const left = operand(first);
  const right = operand(second);
  const type = promotedType(left.type, right.type);
  if (type === Type.Integer) return integer(modIntegers(left.value as Integer, right.value as Integer));
  if (type === Type.Decimal) return decimal(toDecimal(left).remainder(toDecimal(right)));
  if (type === Type.Double) return double(toDouble(left) % toDouble(right));
  return type === Type.Float ? float(floatOf(left) % floatOf(right)) : undefinedFor('mod', left, right);
}

export function unaryPlus(value: AtomicValue): Atomic {
  const numeric = operand(value);
  if (!isNumericType(numeric.type))
    raise('XPTY0004', `a sign needs a number, but stands before ${describeValue(value)}`);
  return numeric.type > Type.Integer ? integer(numeric.value as Integer) : numeric;
}

export function negate(atomic: AtomicValue): Atomic {
  const { type, value } = unaryPlus(atomic);
  if (type === Type.Integer) return integer(negateInteger(value as Integer));
  return new Atomic(type, type === Type.Decimal ? (value as Decimal).negated() : -(value as number));
}
