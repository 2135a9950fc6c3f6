import { isIntegerType, isTextType, Type, typeName } from '../atomic-types.js';
import { describeValue, stringOf } from '../canonical.js';
import { raise } from '../errors.js';
import { type AtomicValue, typeOf } from '../items.js';

/** Why a cast fails. It is a number, which no atomic value is, so that `castable as` needs no exception. */
export enum Failure {
  Invalid,
  OutOfRange,
  Forbidden,
  NotFinite,
  FarYear,
  LongDuration,
  UnknownPrefix,
  NoNamespaces,
}

const EXAMPLES: Partial<Record<Type, string>> = {
  [Type.Boolean]: 'true, false, 1 or 0',
  [Type.Double]: '1234.5 or 1.2345e3',
  [Type.Float]: '1234.5 or 1.2345e3',
  [Type.Decimal]: '1234.5, with no exponent',
  [Type.Duration]: 'P1Y2M3DT4H5M6S',
  [Type.YearMonthDuration]: 'P1Y2M',
  [Type.DayTimeDuration]: 'P3DT4H5M6S',
  [Type.DateTime]: '2024-12-31T23:59:00',
  [Type.DateTimeStamp]: '2024-12-31T23:59:00Z, with a timezone',
  [Type.Date]: '2024-12-31',
  [Type.Time]: '23:59:00',
  [Type.GYearMonth]: '2024-12',
  [Type.GYear]: '2024',
  [Type.GMonthDay]: '--12-31',
  [Type.GDay]: '---31',
  [Type.GMonth]: '--12',
};

function hintFor(value: AtomicValue, target: Type): string | undefined {
  if (!isTextType(typeOf(value))) return undefined;
  if (stringOf(value).trim() === '') return 'the text is empty: test it first, such as with "castable as"';
  const example = isIntegerType(target) ? '1234, with no point' : EXAMPLES[target];
  return example && `an ${typeName(target)} is written like ${example}`;
}

const REASONS: Record<Failure, readonly [code: string, reason: string]> = {
  [Failure.Invalid]: ['FORG0001', 'is not a valid'],
  [Failure.OutOfRange]: ['FORG0001', 'is outside the range of'],
  [Failure.Forbidden]: ['XPTY0004', 'cannot be cast to'],
  [Failure.NotFinite]: ['FOCA0002', 'is not finite, so it cannot be an'],
  [Failure.FarYear]: ['FODT0001', 'has a year too far away for'],
  [Failure.LongDuration]: ['FODT0002', 'is too long for'],
  [Failure.UnknownPrefix]: ['FONS0004', 'has a prefix that is not declared, so it cannot be an'],
  [Failure.NoNamespaces]: ['XPTY0117', 'is not converted by itself to'],
};

export function raiseFailure(failure: Failure, value: AtomicValue, target: Type): never {
  const [code, reason] = REASONS[failure];
  const hint = failure === Failure.Invalid ? hintFor(value, target) : undefined;
  raise(code, `${describeValue(value)} ${reason} ${typeName(target)}`, hint);
}
