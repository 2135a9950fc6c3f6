/* Each reader takes a text without space at its ends, and gives undefined if it is not of the type. */
import { Decimal, EXACT_POWERS } from '../decimal.js';
import { integerOf, MOST_DIGITS, tooManyDigits } from '../integers.js';
import type { Integer } from '../items.js';

const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** The digits of an xs:decimal as one number, without the point. It is exact if it is safe, and NaN if they are wrong. */
function readUnits(text: string): number {
  const first = text.charCodeAt(0);
  const start = first === MINUS || first === PLUS ? 1 : 0;
  let units = 0;
  let points = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) units = units * 10 + digit;
    else if (digit !== POINT - ZERO || ++points > 1) return Number.NaN;
  }
  if (text.length === start + points) return Number.NaN;
  return first === MINUS ? -units : units;
}

function scaleOf(text: string): number {
  for (let at = text.length - 1; at >= 0; at--) if (text.charCodeAt(at) === POINT) return text.length - 1 - at;
  return -1;
}

function readLongUnits(text: string): Integer {
  if (text.length - text.search(/[1-9]/) > MOST_DIGITS + 1) tooManyDigits();
  return integerOf(BigInt(text.replace('.', '')));
}

export function readInteger(text: string): Integer | undefined {
  const units = readUnits(text);
  if (Number.isNaN(units) || scaleOf(text) >= 0) return undefined;
  return Math.abs(units) <= Number.MAX_SAFE_INTEGER ? units + 0 : readLongUnits(text);
}

export function readDecimal(text: string): Decimal | undefined {
  const units = readUnits(text);
  if (Number.isNaN(units)) return undefined;
  const isSafe = Math.abs(units) <= Number.MAX_SAFE_INTEGER;
  return Decimal.of(isSafe ? units + 0 : readLongUnits(text), Math.max(scaleOf(text), 0));
}

export function readDouble(text: string): number | undefined {
  const units = readUnits(text);
  if (!Number.isNaN(units)) {
    const scale = Math.max(scaleOf(text), 0);
    const isExact = Math.abs(units) <= Number.MAX_SAFE_INTEGER && scale < EXACT_POWERS.length;
    return isExact ? units / EXACT_POWERS[scale] : Number(text);
  }
  if (text === 'INF' || text === '+INF') return Number.POSITIVE_INFINITY;
  if (text === '-INF') return Number.NEGATIVE_INFINITY;
  return text === 'NaN' || /^[+-]?(\d+(\.\d*)?|\.\d+)[eE][+-]?\d+$/.test(text) ? Number(text) : undefined;
}

/** The float nearest to a number, given the nearest double. That says too little when it lies midway between two. */
export function nearestFloat(nearestDouble: number, exact: () => Decimal): number {
  const float = Math.fround(nearestDouble);
  const other = 2 * nearestDouble - float;
  if (other === float || !Number.isFinite(other) || Math.fround(other) !== other) return float;
  const side = exact().compare(Decimal.exactly(nearestDouble));
  return side === 0 ? float : side > 0 ? Math.max(float, other) : Math.min(float, other);
}

export function readFloat(text: string): number | undefined {
  const nearest = readDouble(text);
  if (nearest === undefined) return undefined;
  return nearestFloat(nearest, () => {
    const [mantissa, exponent = '0'] = text.split(/e/i);
    const { units, scale } = readDecimal(mantissa) as Decimal;
    return Decimal.of(units, scale - Number(exponent));
  });
}
