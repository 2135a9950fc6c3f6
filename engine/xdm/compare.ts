import { promotedType } from './arithmetic.js';
import { isNumericType, isTextType, primitiveOf, TYPE_NAMES, Type } from './atomic-types.js';
import { describeValue } from './canonical.js';
import { castText, toDecimal, toDouble, toFloat } from './cast.js';
import { CODEPOINT, type Collation } from './collation.js';
import type { Duration } from './duration.js';
import { raise } from './errors.js';
import { type Atomic, type AtomicValue, type Integer, type QName, textOf, typeOf } from './items.js';
import type { Names } from './lexical/texts.js';
import type { Moment } from './moment.js';

/** By type: a type that stands for all those whose values can be compared with its own. */
const FAMILIES = Uint8Array.from(TYPE_NAMES, (_, type) =>
  isTextType(type) ? Type.String : isNumericType(type) ? Type.Numeric : primitiveOf(type),
);

export const familyOf = (value: AtomicValue): Type => FAMILIES[typeOf(value)];

export const isNotANumber = (value: AtomicValue): boolean => typeof value === 'object' && Number.isNaN(value.value);

const signOf = (left: Integer, right: Integer): number =>
  left < right ? -1 : left > right ? 1 : left === right ? 0 : Number.NaN;

function compareNumbers(left: Atomic, right: Atomic): number {
  const type = promotedType(left.type, right.type);
  if (type === Type.Integer) return signOf(left.value as Integer, right.value as Integer);
  if (type === Type.Double) return signOf(toDouble(left), toDouble(right));
  if (type === Type.Decimal) return toDecimal(left).compare(toDecimal(right));
  return signOf(toFloat(left).value, toFloat(right).value);
}

function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const length = Math.min(left.length, right.length);
  for (let index = 0; index < length; index++) if (left[index] !== right[index]) return left[index] - right[index];
  return left.length - right.length;
}

/** Zero if two values of a family are equal. For an ordered type, the sign gives their order. */
function difference(family: Type, left: AtomicValue, right: AtomicValue, collation: Collation): number {
  if (family === Type.Numeric) return compareNumbers(left as Atomic, right as Atomic);
  if (family === Type.String) return collation.compare(textOf(left), textOf(right));
  if (family === Type.Boolean) return Number(left) - Number(right);
  const one = (left as Atomic).value;
  const other = (right as Atomic).value;
  if (family === Type.Duration) return (one as Duration).compare(other as Duration);
  if (family <= Type.GMonth) return (one as Moment).compare(other as Moment);
  if (family < Type.QName) return compareBytes(one as Uint8Array, other as Uint8Array);
  return Number((one as QName).local !== (other as QName).local || (one as QName).uri !== (other as QName).uri);
}

function areEqual(family: Type, left: AtomicValue, right: AtomicValue, collation: Collation): boolean {
  if (family === Type.String && collation === CODEPOINT) return textOf(left) === textOf(right);
  return difference(family, left, right, collation) === 0;
}

function incomparable(left: AtomicValue, right: AtomicValue): never {
  const hasText = familyOf(left) === Type.String || familyOf(right) === Type.String;
  const hint = hasText ? 'convert one of them, such as with number(), xs:date() or string()' : undefined;
  raise('XPTY0004', `${describeValue(left)} cannot be compared with ${describeValue(right)}`, hint);
}

/** `eq`. */
export function equals(left: AtomicValue, right: AtomicValue, collation: Collation): boolean {
  const family = familyOf(left);
  return family === familyOf(right) ? areEqual(family, left, right, collation) : incomparable(left, right);
}

/** Whether `lt` is defined for the two. */
export function areOrdered(left: AtomicValue, right: AtomicValue): boolean {
  const family = familyOf(left);
  if (family !== familyOf(right)) return false;
  if (family === Type.Duration) return typeOf(left) === typeOf(right) && typeOf(left) !== Type.Duration;
  return family <= Type.Time || family === Type.HexBinary || family === Type.Base64Binary;
}

/** Negative, zero or positive, or NaN if either is NaN. */
export function order(left: AtomicValue, right: AtomicValue, collation: Collation): number {
  if (areOrdered(left, right)) return difference(familyOf(left), left, right, collation);
  if (familyOf(left) !== familyOf(right)) incomparable(left, right);
  raise('XPTY0004', `${describeValue(left)} and ${describeValue(right)} have no order, and can only be equal or not`);
}

/** As `order`, but NaN comes before all other numbers. */
export function sortOrder(left: AtomicValue, right: AtomicValue, collation: Collation): number {
  const result = order(left, right, collation);
  return Number.isNaN(result) ? Number(isNotANumber(right)) - Number(isNotANumber(left)) : result;
}

/** Equality as deep-equal() and distinct-values() have it: NaN equals NaN, and what cannot be compared differs. */
export function isSameValue(left: AtomicValue, right: AtomicValue, collation: Collation): boolean {
  const family = familyOf(left);
  if (family !== familyOf(right)) return false;
  return areEqual(family, left, right, collation) || (isNotANumber(left) && isNotANumber(right));
}

/** Gives an untyped operand of a general comparison the type that the other calls for (XPath 3.1, section 3.7.2). */
export function castForComparison(value: AtomicValue, other: AtomicValue, names?: Names): AtomicValue {
  if (typeOf(value) !== Type.Untyped) return value;
  const type = typeOf(other);
  const family = type === Type.AnyUri ? type : FAMILIES[type];
  return castText(textOf(value), family === Type.Duration ? type : family, names);
}
