/* Casting, by F&O 3.1, section 19. */
import { derivesFrom, isIntegerType, isNumericType, isTextType, Type } from './atomic-types.js';
import { stringOf } from './canonical.js';
import { Decimal } from './decimal.js';
import { Duration } from './duration.js';
import { truncate } from './integers.js';
import { Atomic, type AtomicValue, double, type Integer, integer, textOf, typeOf } from './items.js';
import { readBase64, readHex } from './lexical/binary.js';
import { readDuration, readMoment } from './lexical/calendar.js';
import { Failure, raiseFailure } from './lexical/failure.js';
import { nearestFloat, readDecimal, readDouble, readFloat, readInteger } from './lexical/numbers.js';
import { trimSpace } from './lexical/space.js';
import { type Names, readQName, readRestrictedText } from './lexical/texts.js';
import { isMomentType, type Moment } from './moment.js';

const signed = (bits: bigint): [Integer, Integer] => [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n];
const unsigned = (bits: bigint): [Integer, Integer] => [0, (1n << bits) - 1n];

const RANGES: Partial<Record<Type, readonly [least: Integer, most: Integer]>> = {
  [Type.NonPositiveInteger]: [Number.NEGATIVE_INFINITY, 0],
  [Type.NegativeInteger]: [Number.NEGATIVE_INFINITY, -1],
  [Type.Long]: signed(64n),
  [Type.Int]: signed(32n),
  [Type.Short]: signed(16n),
  [Type.Byte]: signed(8n),
  [Type.NonNegativeInteger]: [0, Number.POSITIVE_INFINITY],
  [Type.PositiveInteger]: [1, Number.POSITIVE_INFINITY],
  [Type.UnsignedLong]: unsigned(64n),
  [Type.UnsignedInt]: unsigned(32n),
  [Type.UnsignedShort]: unsigned(16n),
  [Type.UnsignedByte]: unsigned(8n),
};

function integerAs(value: Integer | undefined, target: Type): Atomic | Failure {
  if (value === undefined) return Failure.Invalid;
  if (target === Type.Integer) return integer(value);
  const [least, most] = RANGES[target] as [Integer, Integer];
  return value >= least && value <= most ? new Atomic(target, value) : Failure.OutOfRange;
}

const boxed = (type: Type, value: unknown): Atomic | Failure =>
  value === undefined ? Failure.Invalid : new Atomic(type, value);

const boxedUnlessFailed = (type: Type, value: object | Failure): Atomic | Failure =>
  typeof value === 'number' ? value : new Atomic(type, value);

function fromText(whole: string, target: Type, names: Names | undefined): AtomicValue | Failure {
  if (target === Type.String) return whole;
  if (target <= Type.Untyped) return new Atomic(Type.Untyped, whole);
  if (target <= Type.Entity) return boxed(target, readRestrictedText(whole, target));
  const text = trimSpace(whole);
  switch (target) {
    case Type.Decimal:
      return boxed(target, readDecimal(text));
    case Type.Numeric:
    case Type.Double:
      return boxed(Type.Double, readDouble(text));
    case Type.Float:
      return boxed(target, readFloat(text));
    case Type.Boolean:
      return text === 'true' || text === '1' || (text === 'false' || text === '0' ? false : Failure.Invalid);
    case Type.HexBinary:
      return boxed(target, readHex(text));
    case Type.Base64Binary:
      return boxed(target, readBase64(text));
    case Type.QName:
    case Type.Notation:
      return boxedUnlessFailed(target, readQName(text, names));
    case Type.Error:
      return Failure.Invalid;
    default:
      if (isIntegerType(target)) return integerAs(readInteger(text), target);
      return boxedUnlessFailed(target, isMomentType(target) ? readMoment(text, target) : readDuration(text, target));
  }
}

export function toDouble({ type, value }: Atomic): number {
  return typeof value === 'number' ? value : type === Type.Decimal ? (value as Decimal).toNumber() : Number(value);
}

/** The very value of a finite number of any type. */
export function toDecimal({ type, value }: Atomic): Decimal {
  if (type === Type.Decimal) return value as Decimal;
  return type > Type.Decimal ? new Decimal(value as Integer, 0) : Decimal.exactly(value as number);
}

export function toFloat(numeric: Atomic): Atomic<number> {
  if (numeric.type === Type.Float) return numeric as Atomic<number>;
  const value = nearestFloat(toDouble(numeric), () => toDecimal(numeric));
  return new Atomic(Type.Float, value);
}

function fromNumber(numeric: Atomic, target: Type): AtomicValue | Failure {
  const { type, value } = numeric;
  if (target === Type.Double) return double(toDouble(numeric));
  if (target === Type.Boolean) return !!(type === Type.Decimal ? (value as Decimal).units : value);
  if (target === Type.Float) return toFloat(numeric);
  if (target === Type.Numeric) return numeric;
  if (!isNumericType(target)) return Failure.Forbidden;
  if (type < Type.Decimal && !Number.isFinite(value)) return Failure.NotFinite;
  if (target === Type.Decimal) return new Atomic(target, toDecimal(numeric));
  if (type === Type.Decimal) return integerAs((value as Decimal).toInteger(), target);
  return integerAs(typeof value === 'number' ? truncate(value) : (value as bigint), target);
}

function fromMoment(moment: Moment, type: Type, target: Type): Atomic | Failure {
  if (!isMomentType(target) || type > Type.Date || (type === Type.Date && target === Type.Time)) {
    return Failure.Forbidden;
  }
  if (target === Type.DateTimeStamp && moment.zone === undefined) return Failure.Invalid;
  return new Atomic(target, moment.as(target));
}

function fromDuration(duration: Duration, target: Type): Atomic | Failure {
  const { months, seconds, nanoseconds } = duration;
  if (target === Type.YearMonthDuration) return new Atomic(target, new Duration(months, 0, 0));
  if (target === Type.DayTimeDuration) return new Atomic(target, new Duration(0, seconds, nanoseconds));
  return target === Type.Duration ? new Atomic(target, duration) : Failure.Forbidden;
}

const isBinaryType = (type: Type): boolean => type === Type.HexBinary || type === Type.Base64Binary;

function convert(atomic: AtomicValue, target: Type, names: Names | undefined): AtomicValue | Failure {
  const type = typeOf(atomic);
  if (type === target || target === Type.AnyAtomic) return atomic;
  if (isTextType(type) && type !== Type.AnyUri) return fromText(textOf(atomic), target, names);
  if (isTextType(target) && target !== Type.AnyUri) return fromText(stringOf(atomic), target, names);
  if (target === Type.Error) return Failure.Invalid;
  if (typeof atomic === 'boolean') return fromNumber(integer(+atomic), target === Type.Numeric ? Type.Double : target);
  const { value } = atomic as Atomic;
  if (isNumericType(type)) return fromNumber(atomic as Atomic, target);
  if (isMomentType(type)) return fromMoment(value as Moment, type, target);
  if (derivesFrom(type, Type.Duration)) return fromDuration(value as Duration, target);
  const isSameValue = isBinaryType(type) ? isBinaryType(target) : type >= Type.QName && target >= Type.QName;
  return isSameValue ? new Atomic(target, value) : Failure.Forbidden;
}

/** Without `names`, an untyped value cannot become a QName, as in the conversion of an argument. */
export function cast(value: AtomicValue, target: Type, names?: Names): AtomicValue {
  const lacksNames = target >= Type.QName && target !== Type.Error && !names && typeOf(value) === Type.Untyped;
  const result = lacksNames ? Failure.NoNamespaces : convert(value, target, names);
  return typeof result === 'number' ? raiseFailure(result, value, target) : result;
}

/** Casts the text of a string or of an untyped value. */
export function castText(text: string, target: Type, names?: Names): AtomicValue {
  const result = fromText(text, target, names);
  return typeof result === 'number' ? raiseFailure(result, text, target) : result;
}

export const isCastable = (value: AtomicValue, target: Type, names?: Names): boolean =>
  typeof convert(value, target, names) !== 'number';

export const parseDouble = (text: string): number =>
  readDouble(trimSpace(text)) ?? raiseFailure(Failure.Invalid, text, Type.Double);

/** fn:number(). */
export function numberOf(value: AtomicValue | undefined): number {
  if (value === undefined || typeof value === 'boolean') return Number(value);
  const type = typeOf(value);
  if (isNumericType(type)) return toDouble(value as Atomic);
  return (isTextType(type) && type !== Type.AnyUri ? readDouble(trimSpace(textOf(value))) : undefined) ?? Number.NaN;
}
