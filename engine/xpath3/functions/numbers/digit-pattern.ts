import { grouped, inDigitFamily, zeroOf } from '../../../core/numbering/number-format-digits.js';

export type Fail = (reason: string) => never;

/** Where the separators go among digits. */
export interface Grouping {
  /** By the number of digits to the right. */
  readonly separators: ReadonlyMap<number, string>;
  /** Not 0 if the groups all have this size, and go on to the left. */
  readonly size: number;
}

/** `digits` is the number of digit signs in the pattern (F&O 3.1, sections 4.6.1 and 4.7.4). */
export function groupingOf(separators: ReadonlyMap<number, string>, digits: number): Grouping {
  let size = 0;
  for (const position of separators.keys()) if (size === 0 || position < size) size = position;
  const isRegular =
    [...separators].every(([position, sign]) => position % size === 0 && sign === separators.get(size)) &&
    separators.size - Number(separators.has(digits)) === Math.ceil(digits / size) - 1;
  return { separators, size: isRegular ? size : 0 };
}

/** ASCII digits, grouped, in the family whose zero has this code point. */
export function writeDigits(digits: string, zero: number, { separators, size }: Grouping): string {
  if (size > 0 || separators.size === 0) return grouped(digits, size, separators.get(size) ?? '', zero);
  const signAt = (at: number): string => (at > 0 && separators.get(digits.length - at)) || '';
  return Array.from(digits, (digit, at) => signAt(at) + inDigitFamily(digit, zero)).join('');
}

export const reversed = (text: string): string => [...text].reverse().join('');

/** Such as `001` or `#,##0`. */
export interface DigitPattern {
  readonly zero: number;
  /** The number of digits that are always written. */
  readonly least: number;
  /** The number of digit signs, with the optional ones. */
  readonly length: number;
  readonly grouping: Grouping;
}

export const PLAIN_DIGITS: DigitPattern = { zero: 0x30, least: 1, length: 1, grouping: groupingOf(new Map(), 1) };

/** Undefined for a token that has no digit (F&O 3.1, section 4.6.1). */
export function readDigitPattern(token: string, fail: Fail): DigitPattern | undefined {
  const signs = [...token].reverse();
  const zeros = signs.map((sign) => zeroOf(sign.codePointAt(0) as number));
  const zero = zeros.find((each) => each !== undefined);
  if (zero === undefined) return undefined;
  const separators = new Map<number, string>();
  let least = 0;
  let length = 0;
  for (const [index, sign] of signs.entries()) {
    if (zeros[index] !== undefined) {
      if (zeros[index] !== zero) fail('its digits are from different scripts');
      if (least++ < length++) fail('an optional digit is on the wrong side of a required one');
    } else if (sign === '#') length++;
    else if (/[\p{L}\p{N}]/u.test(sign)) fail(`"${sign}" cannot stand among digits`);
    else if (length === 0 || index === signs.length - 1 || separators.has(length)) {
      fail('a grouping separator is not between two digits');
    } else separators.set(length, sign);
  }
  return { zero, least, length, grouping: groupingOf(separators, length) };
}
