import { raise } from './errors.js';
import type { Integer } from './items.js';

/** The most digits of an integer or a decimal, and the most that may follow the point. */
export const MOST_DIGITS = 100_000;

const SAFE = Number.MAX_SAFE_INTEGER;
const BIG_SAFE = BigInt(SAFE);
const BIG_NEGATIVE_SAFE = -BIG_SAFE;
/** The power of two just above 10 to the `MOST_DIGITS`. */
const TOO_LARGE = 1n << BigInt(Math.ceil(MOST_DIGITS * Math.log2(10)));
const TOO_SMALL = -TOO_LARGE;

export function tooManyDigits(): never {
  raise('FOAR0002', `a number has more than ${MOST_DIGITS} digits`, 'round it as you go, or use xs:double');
}

export function divisionByZero(dividend: unknown): never {
  raise('FOAR0001', `${`${dividend}`.slice(0, 80)} cannot be divided by zero`);
}

export function integerOf(value: bigint): Integer {
  if (value <= BIG_SAFE && value >= BIG_NEGATIVE_SAFE) return Number(value);
  return value < TOO_LARGE && value > TOO_SMALL ? value : tooManyDigits();
}

/** Drops the fraction of a finite double. */
export function truncate(value: number): Integer {
  return Math.abs(value) <= SAFE ? Math.trunc(value) + 0 : BigInt(value);
}

export function addIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    if (Math.abs(sum) <= SAFE) return sum;
  }
  return integerOf(BigInt(left) + BigInt(right));
}

export function subtractIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const difference = left - right;
    if (Math.abs(difference) <= SAFE) return difference;
  }
  return integerOf(BigInt(left) - BigInt(right));
}

/* Adding 0 turns -0 into 0. */

export function multiplyIntegers(left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const product = left * right;
    if (Math.abs(product) <= SAFE) return product + 0;
  }
  return integerOf(BigInt(left) * BigInt(right));
}

/** `idiv`. The quotient of two safe integers is never rounded to a whole number that it is not. */
export function divideIntegers(left: Integer, right: Integer): Integer {
  if (right === 0) divisionByZero(left);
  if (typeof left === 'number' && typeof right === 'number') return Math.trunc(left / right) + 0;
  return integerOf(BigInt(left) / BigInt(right));
}

export function modIntegers(left: Integer, right: Integer): Integer {
  if (right === 0) divisionByZero(left);
  if (typeof left === 'number' && typeof right === 'number') return (left % right) + 0;
  return integerOf(BigInt(left) % BigInt(right));
}

export const negateInteger = (value: Integer): Integer => (typeof value === 'number' ? 0 - value : -value);
export const absoluteInteger = (value: Integer): Integer => (value < 0 ? negateInteger(value) : value);

const POWERS_OF_TEN = Array.from({ length: 64 }, (_, exponent) => integerOf(10n ** BigInt(exponent)));

export function powerOfTen(exponent: number): Integer {
  if (exponent < POWERS_OF_TEN.length) return POWERS_OF_TEN[exponent];
  return exponent > 2 * MOST_DIGITS ? tooManyDigits() : 10n ** BigInt(exponent);
}

export enum Rounding {
  Floor,
  Ceiling,
  TowardsZero,
  /** To the nearest, as are those that follow. They differ in where a half goes. */
  HalfCeiling,
  HalfTowardsZero,
  HalfEven,
}

export function divideRounded(dividend: Integer, divisor: Integer, rounding: Rounding): Integer {
  const quotient = divideIntegers(dividend, divisor);
  const rest = absoluteInteger(subtractIntegers(dividend, multiplyIntegers(quotient, divisor)));
  if (rest === 0 || rounding === Rounding.TowardsZero) return quotient;
  const isNegative = dividend < 0 !== divisor < 0;
  let goesOutwards = isNegative === (rounding === Rounding.Floor);
  if (rounding >= Rounding.HalfCeiling) {
    const lack = subtractIntegers(absoluteInteger(divisor), rest);
    if (rest !== lack || rounding === Rounding.HalfTowardsZero) goesOutwards = rest > lack;
    else if (rounding === Rounding.HalfEven) goesOutwards = modIntegers(quotient, 2) !== 0;
  }
  return goesOutwards ? addIntegers(quotient, isNegative ? -1 : 1) : quotient;
}
