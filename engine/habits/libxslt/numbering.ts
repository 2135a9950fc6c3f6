import type { NumberingOptions } from '../../core/machine/habits.js';
import { grouped, zeroOf } from '../../core/numbering/number-format-digits.js';
import { alphabetic, LATIN_LETTERS, roman } from '../../core/numbering/number-format-letters.js';

const MOST_DIGITS = 499;
const LARGEST_ROMAN = 5000;

/** Close to the letters and digits of XML 1.0 before its fifth edition. */
export const LIBXSLT_TOKEN = /((?:(?![ªµº\uF900-\u{10FFFF}])[\p{L}\p{Nd}])+)/u;

/** A whole number's digits as libxslt finds them, by dividing in binary. Zero has none but those of `width`. */
export function libxsltDigits(value: number, width: number, size: number, separator: string, zero: number): string {
  let digits = '';
  if (value < 1e14) digits = value < 1 ? '' : `${value}`;
  else for (let rest = value; rest >= 1 && digits.length < MOST_DIGITS; rest /= 10) digits = ((rest % 10) | 0) + digits;
  return grouped(digits.padStart(width, '0'), size, separator, zero);
}

/** One token of xsl:number's format. Only its start counts, and only Latin letters and decimal digits are known. */
export function compileLibxsltToken(token: string, options: NumberingOptions): (value: number) => string {
  const { groupingSeparator: separator = '', groupingSize: size = '' } = options;
  const codes = Array.from(token, (character) => character.codePointAt(0) as number);
  const one = codes.findIndex((code) => zeroOf(code) !== code);
  const isDecimal = one >= 0 && zeroOf(codes[one]) === codes[one] - 1;
  const [zero, width] = isDecimal ? [codes[one] - 1, one + 1] : [0x30, 1];
  const groupSize = separator === '' ? 0 : Number.parseInt(size, 10) || 0;
  const [character = ''] = separator;
  const letter = token[0];
  const letters =
    letter === 'a' || letter === 'A'
      ? alphabetic(letter === 'a' ? LATIN_LETTERS : LATIN_LETTERS.toUpperCase())
      : undefined;
  return (value) => {
    if (!(value < Infinity)) return `${value}`;
    if (value >= 1 && letters !== undefined) return letters(value);
    if (value >= 1 && value <= LARGEST_ROMAN && (letter === 'i' || letter === 'I')) {
      return letter === 'I' ? roman(value) : roman(value).toLowerCase();
    }
    return libxsltDigits(Math.max(value, 0), width, groupSize, character, zero);
  };
}
