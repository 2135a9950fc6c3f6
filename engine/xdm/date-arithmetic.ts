/* The operators on durations, dates and times (F&O 3.1, sections 8.4 and 9.7). Each gives undefined for other types. */
import { isNumericType, Type } from './atomic-types.js';
import { describeValue } from './canonical.js';
import { toDecimal } from './cast.js';
import { Decimal } from './decimal.js';
import { Duration } from './duration.js';
import { raise } from './errors.js';
import { Rounding } from './integers.js';
import { Atomic } from './items.js';
import type { Moment } from './moment.js';

const isOrderedDuration = (type: Type): boolean => type === Type.YearMonthDuration || type === Type.DayTimeDuration;
const isInstant = (type: Type): boolean => type >= Type.DateTime && type <= Type.Time;
const withoutStamp = (type: Type): Type => (type === Type.DateTimeStamp ? Type.DateTime : type);

export const dayTimeDuration = (duration: Duration): Atomic<Duration> => new Atomic(Type.DayTimeDuration, duration);
const yearMonthDuration = (months: number): Atomic => new Atomic(Type.YearMonthDuration, new Duration(months, 0, 0));

function plusDuration({ type, value }: Atomic, durationType: Type, duration: Duration): Atomic | undefined {
  if (type === durationType) {
    const { months, seconds, nanoseconds } = value as Duration;
    if (type === Type.YearMonthDuration) return yearMonthDuration(months + duration.months);
    return dayTimeDuration(Duration.ofTime(seconds + duration.seconds, nanoseconds + duration.nanoseconds));
  }
  if (!isInstant(type)) return undefined;
  const moment = value as Moment;
  if (durationType === Type.DayTimeDuration) return new Atomic(withoutStamp(type), moment.plusTime(duration).as(type));
  return type === Type.Time ? undefined : new Atomic(withoutStamp(type), moment.plusMonths(duration.months));
}

export function addTimes(left: Atomic, right: Atomic): Atomic | undefined {
  if (isOrderedDuration(right.type)) return plusDuration(left, right.type, right.value as Duration);
  return isOrderedDuration(left.type) ? plusDuration(right, left.type, left.value as Duration) : undefined;
}

export function subtractTimes(left: Atomic, right: Atomic): Atomic | undefined {
  if (isOrderedDuration(right.type)) return plusDuration(left, right.type, (right.value as Duration).negated());
  if (!isInstant(left.type) || withoutStamp(left.type) !== withoutStamp(right.type)) return undefined;
  return dayTimeDuration((left.value as Moment).since(right.value as Moment));
}

const ZERO = new Decimal(0, 0);
const ONE = new Decimal(1, 0);
const RATIO_PLACES = 20;

/** Its months, or its seconds. */
function sizeOf({ type, value }: Atomic): Decimal {
  const duration = value as Duration;
  return type === Type.YearMonthDuration ? new Decimal(duration.months, 0) : duration.totalSeconds;
}

function scaled(duration: Atomic, multiplier: Decimal | undefined, divisor: Decimal): Atomic {
  if (multiplier === undefined || divisor.units === 0) {
    raise('FODT0002', `${describeValue(duration)} cannot be made infinitely long`);
  }
  const size = sizeOf(duration).times(multiplier);
  return duration.type === Type.YearMonthDuration
    ? yearMonthDuration(size.quotient(divisor, 0, Rounding.HalfCeiling).toNumber())
    : dayTimeDuration(Duration.ofSeconds(size.quotient(divisor, 9, Rounding.TowardsZero)));
}

/** Undefined if it is infinite. A double counts as it is written, so that an hour times 0.7e0 is 42 minutes. */
function factorOf(numeric: Atomic): Decimal | undefined {
  if (numeric.type >= Type.Decimal) return toDecimal(numeric);
  if (Number.isNaN(numeric.value)) raise('FOCA0005', 'a duration cannot be multiplied or divided by NaN');
  return Number.isFinite(numeric.value) ? Decimal.shortest(numeric.value as number) : undefined;
}

export function multiplyTimes(left: Atomic, right: Atomic): Atomic | undefined {
  const [duration, factor] = isNumericType(left.type) ? [right, left] : [left, right];
  if (!isOrderedDuration(duration.type) || !isNumericType(factor.type)) return undefined;
  return scaled(duration, factorOf(factor), ONE);
}

export function divideTimes(left: Atomic, right: Atomic): Atomic | undefined {
  if (!isOrderedDuration(left.type)) return undefined;
  if (isNumericType(right.type)) {
    const divisor = factorOf(right);
    return divisor === undefined ? scaled(left, ZERO, ONE) : scaled(left, ONE, divisor);
  }
  if (left.type !== right.type) return undefined;
  const divisor = sizeOf(right);
  if (divisor.units === 0) raise('FOAR0001', `${describeValue(left)} cannot be divided by a duration of zero`);
  return new Atomic(Type.Decimal, sizeOf(left).quotient(divisor, RATIO_PLACES, Rounding.HalfEven));
}
