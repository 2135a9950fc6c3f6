import {
  absoluteInteger,
  addIntegers,
  divideIntegers,
  divideRounded,
  divisionByZero,
  integerOf,
  MOST_DIGITS,
  modIntegers,
  multiplyIntegers,
  negateInteger,
  powerOfTen,
  Rounding,
  subtractIntegers,
  tooManyDigits,
  truncate,
} from './integers.js';
import type { Integer } from './items.js';

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS: readonly number[] = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** The fewest places of a quotient that does not end. */
const QUOTIENT_PLACES = 18;

/** The digits that identify a positive double, and the power of ten of the first. */
export function splitExponential(text: string): [digits: string, exponent: number] {
  const at = text.indexOf('e');
  return [text[0] + text.slice(2, at), Number(text.slice(at + 1))];
}

function trailingZeros(units: Integer): number {
  if (units === 0 || modIntegers(units, 10) !== 0) return 0;
  const digits = `${units}`;
  let end = digits.length;
  while (digits.charCodeAt(end - 1) === 0x30) end--;
  return digits.length - end;
}

/** `units` divided by 10 to the `scale`, which is never negative. Zeros may trail, so 1.5 has several forms. */
export class Decimal {
  constructor(
    readonly units: Integer,
    readonly scale: number,
  ) {}

  /** Takes any scale, and drops trailing zeros where that may keep the units a plain number. */
  static of(units: Integer, scale: number): Decimal {
    if (scale < 0) return new Decimal(units === 0 ? 0 : multiplyIntegers(units, powerOfTen(-scale)), 0);
    const made = new Decimal(units, scale);
    if (typeof units === 'number' && scale <= QUOTIENT_PLACES) return made;
    const trimmed = made.trimmed();
    return trimmed.scale > MOST_DIGITS ? tooManyDigits() : trimmed;
  }

  /** The very value of a finite double. */
  static exactly(value: number): Decimal {
    let whole = value;
    let scale = 0;
    for (; !Number.isInteger(whole); scale++) whole *= 2;
    return new Decimal(scale === 0 ? truncate(whole) : integerOf(BigInt(whole) * 5n ** BigInt(scale)), scale);
  }

  /** The shortest decimal that identifies a finite double. */
  static shortest(value: number): Decimal {
    if (Number.isSafeInteger(value)) return new Decimal(value + 0, 0);
    const [digits, exponent] = splitExponential(Math.abs(value).toExponential());
    const units = digits.length < 16 ? Number(digits) : integerOf(BigInt(digits));
    return Decimal.of(value < 0 ? negateInteger(units) : units, digits.length - 1 - exponent);
  }

  /** The units at a scale that is no less than its own. */
  unitsAt(scale: number): Integer {
    return scale === this.scale ? this.units : multiplyIntegers(this.units, powerOfTen(scale - this.scale));
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(addIntegers(this.unitsAt(scale), other.unitsAt(scale)), scale);
  }

  minus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(subtractIntegers(this.unitsAt(scale), other.unitsAt(scale)), scale);
  }

  times(other: Decimal): Decimal {
    return Decimal.of(multiplyIntegers(this.units, other.units), this.scale + other.scale);
  }

  /**
   * The precision is Saxon's: 18 places, and one more for each place by which the last significant digit of the dividend
   * lies to the right of the divisor's. The zeros of a divisor that is an xs:integer, and fits 64 bits, are significant.
   */
  dividedBy(other: Decimal, isInteger = false): Decimal {
    if (other.units === 0) divisionByZero(this);
    const short = this.shortQuotient(other);
    if (short !== undefined) return short;
    const last = isInteger && absoluteInteger(other.units) < 2 ** 63 ? 0 : other.scale - trailingZeros(other.units);
    const places = QUOTIENT_PLACES + Math.max(0, this.scale - trailingZeros(this.units) - last);
    return this.quotient(other, places, Rounding.HalfTowardsZero);
  }

  quotient(other: Decimal, places: number, rounding: Rounding): Decimal {
    const shift = places + other.scale - this.scale;
    const dividend = shift > 0 ? multiplyIntegers(this.units, powerOfTen(shift)) : this.units;
    const divisor = shift < 0 ? multiplyIntegers(other.units, powerOfTen(-shift)) : other.units;
    return Decimal.of(divideRounded(dividend, divisor, rounding), places);
  }

  /** The quotient, if it ends soon enough to be found with plain numbers. */
  private shortQuotient({ units: divisor, scale: divisorScale }: Decimal): Decimal | undefined {
    let dividend = this.units;
    if (typeof dividend !== 'number' || typeof divisor !== 'number') return undefined;
    for (let scale = this.scale - divisorScale; scale <= QUOTIENT_PLACES; scale++, dividend *= 10) {
      if (Math.abs(dividend) > Number.MAX_SAFE_INTEGER) break;
      if (Number.isInteger(dividend / divisor)) return Decimal.of(dividend / divisor + 0, scale);
    }
    return undefined;
  }

  wholeQuotient(other: Decimal): Integer {
    if (other.units === 0) divisionByZero(this);
    const scale = Math.max(this.scale, other.scale);
    return divideIntegers(this.unitsAt(scale), other.unitsAt(scale));
  }

  remainder(other: Decimal): Decimal {
    if (other.units === 0) divisionByZero(this);
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(modIntegers(this.unitsAt(scale), other.unitsAt(scale)), scale);
  }

  negated(): Decimal {
    return new Decimal(negateInteger(this.units), this.scale);
  }

  /** Negative, zero or positive. */
  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const left = this.unitsAt(scale);
    const right = other.unitsAt(scale);
    return left < right ? -1 : left > right ? 1 : 0;
  }

  /** Negative `places` round to tens, hundreds and so on. */
  rounded(places: number, rounding: Rounding): Decimal {
    if (places >= this.scale) return this;
    const dropped = Math.min(this.scale - places, MOST_DIGITS + 2);
    return Decimal.of(divideRounded(this.units, powerOfTen(dropped), rounding), places);
  }

  /** Without zeros at the end of the fraction. */
  trimmed(): Decimal {
    let { units, scale } = this;
    if (scale === 0) return this;
    if (typeof units === 'number') for (; scale > 0 && Number.isInteger(units / 10); scale--) units /= 10;
    else {
      const zeros = Math.min(scale, trailingZeros(units));
      if (zeros > 0) units = divideIntegers(units, powerOfTen(zeros));
      scale -= zeros;
    }
    return scale === this.scale ? this : new Decimal(units, scale);
  }

  /** Drops the fraction. */
  toInteger(): Integer {
    return this.scale === 0 ? this.units : divideIntegers(this.units, powerOfTen(this.scale));
  }

  /** The nearest double. */
  toNumber(): number {
    const { units, scale } = this;
    if (typeof units === 'number' && scale < EXACT_POWERS.length) return units / EXACT_POWERS[scale];
    return Number(`${units}e-${scale}`);
  }

  toString(): string {
    const { units, scale } = this.trimmed();
    if (scale === 0) return `${units}`;
    const digits = `${absoluteInteger(units)}`.padStart(scale + 1, '0');
    return `${units < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  }
}
