import { Decimal } from './decimal.js';
import { raise } from './errors.js';
import { addIntegers, divideIntegers, modIntegers, multiplyIntegers } from './integers.js';

export const NANOSECONDS_IN_SECOND = 1e9;
const MOST_MONTHS = 2 ** 31 - 1;

export const fitsDuration = (months: number, seconds: number): boolean =>
  Math.abs(months) <= MOST_MONTHS && Math.abs(seconds) <= Number.MAX_SAFE_INTEGER;

/** The value of any of the three types of duration. Its parts are whole numbers, and never differ in sign. */
export class Duration {
  constructor(
    readonly months: number,
    readonly seconds: number,
    /** Less than a second. */
    readonly nanoseconds: number,
  ) {
    if (!fitsDuration(months, seconds))
      raise('FODT0002', 'a duration is too long: the most is about 178 million years');
  }

  /** The two parts may differ in sign, and the nanoseconds may come to more than a second. */
  static ofTime(seconds: number, nanoseconds: number): Duration {
    const carry = Math.floor(nanoseconds / NANOSECONDS_IN_SECOND);
    const whole = seconds + carry;
    const rest = nanoseconds - carry * NANOSECONDS_IN_SECOND;
    return whole < 0 && rest > 0
      ? new Duration(0, whole + 1, rest - NANOSECONDS_IN_SECOND)
      : new Duration(0, whole + 0, rest + 0);
  }

  /** Drops what is less than a nanosecond. */
  static ofSeconds({ units, scale }: Decimal): Duration {
    const nanoseconds = Decimal.of(units, scale - 9).toInteger();
    const seconds = divideIntegers(nanoseconds, NANOSECONDS_IN_SECOND);
    return new Duration(0, Number(seconds), Number(modIntegers(nanoseconds, NANOSECONDS_IN_SECOND)));
  }

  get isNegative(): boolean {
    return this.months < 0 || this.seconds < 0 || this.nanoseconds < 0;
  }

  /** Days, hours, minutes and seconds, all as seconds. */
  get totalSeconds(): Decimal {
    return secondsOf(this.seconds, this.nanoseconds);
  }

  negated(): Duration {
    return new Duration(0 - this.months, 0 - this.seconds, 0 - this.nanoseconds);
  }

  /** Zero if they are equal. Otherwise the sign has a meaning only for two of the same subtype. */
  compare(other: Duration): number {
    return this.months - other.months || this.seconds - other.seconds || this.nanoseconds - other.nanoseconds;
  }
}

export function secondsOf(seconds: number, nanoseconds: number): Decimal {
  if (nanoseconds === 0) return new Decimal(seconds, 0);
  return Decimal.of(addIntegers(multiplyIntegers(seconds, NANOSECONDS_IN_SECOND), nanoseconds), 9);
}
