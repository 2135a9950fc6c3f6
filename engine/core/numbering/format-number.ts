import type { DecimalFormat } from '../machine/decimal-format.js';
import { parsePicture } from './format-number-picture.js';
import { grouped, inDigitFamily } from './number-format-digits.js';

/** The digits of `size` times 10 to the `places`, rounded half to even from the shortest decimal that identifies it. */
export function scaledDigits(size: number, places: number): string {
  const scaled = size * 10 ** places;
  // Far from a tie, the error of the multiplication cannot matter.
  if (scaled < 1e12 && Math.abs(scaled - Math.floor(scaled) - 0.5) > 1e-3) return `${Math.round(scaled)}`;
  const [mantissa, exponent] = size.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const kept = Number(exponent) + 1 + places;
  if (kept >= digits.length) return digits.padEnd(kept, '0');
  if (kept < 0) return '0';
  const whole = BigInt(digits.slice(0, kept));
  const rest = digits.slice(kept);
  return `${rest > '5' || (rest === '5' && whole % 2n === 1n) ? whole + 1n : whole}`;
}

/** format-number() for one picture (XSLT 1.0, section 12.3). Throws if the picture is not valid. */
export function compilePicture(text: string, format: DecimalFormat): (value: number) => string {
  const { positive, negative, minimumInteger, minimumFraction, maximumFraction, groupSize, alwaysSeparates } =
    parsePicture(text, format);
  const zero = format.zeroDigit.codePointAt(0) ?? 0x30;
  return (value) => {
    if (Number.isNaN(value)) return format.notANumber;
    const { prefix, suffix, shift } = value < 0 || Object.is(value, -0) ? negative : positive;
    if (!Number.isFinite(value)) return prefix + format.infinity + suffix;
    const scaled = value === 0 ? '0' : scaledDigits(Math.abs(value), maximumFraction + shift);
    const digits = (scaled === '0' ? '' : scaled).padStart(minimumInteger + maximumFraction, '0');
    const point = digits.length - maximumFraction;
    let end = digits.length;
    while (end > point + minimumFraction && digits.charCodeAt(end - 1) === 0x30) end--;
    const integer = grouped(end === 0 ? '0' : digits.slice(0, point), groupSize, format.groupingSeparator, zero);
    const separator = end > point || alwaysSeparates ? format.decimalSeparator : '';
    return prefix + integer + separator + inDigitFamily(digits.slice(point, end), zero) + suffix;
  };
}
