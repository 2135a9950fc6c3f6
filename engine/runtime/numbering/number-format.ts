import { numberToString } from '../../base/number-to-string.js';
import type { RuntimeHabits } from '../machine/habits.js';
import { grouped, zeroOf } from './number-format-digits.js';
import { findSequence } from './number-format-sequences.js';

/** The attributes of xsl:number that say how numbers are written, as they were given. */
export interface NumberingOptions {
  readonly format: string;
  readonly lang?: string;
  readonly letterValue?: string;
  readonly groupingSeparator?: string;
  readonly groupingSize?: string;
}

/** Separators and tokens by turns, with a separator, perhaps empty, at each end. */
function tokenize(format: string, token = /([\p{L}\p{N}]+)/u): string[] {
  if (/^[ -~]*$/.test(format)) return format.split(/([A-Za-z0-9]+)/);
  return format.split(token);
}

/** The zero and the width of a token such as `1` or `001`, in any family of digits. */
function decimalToken(token: string): { zero: number; width: number } | undefined {
  const codes = Array.from(token, (character) => character.codePointAt(0) as number);
  const zero = zeroOf(codes[0]);
  const isDecimal = zero !== undefined && codes.every((code, at) => code === zero + (at === codes.length - 1 ? 1 : 0));
  return isDecimal ? { zero, width: codes.length } : undefined;
}

function compileToken(token: string, options: NumberingOptions): (value: number) => string {
  const { lang = '', letterValue, groupingSeparator = '', groupingSize } = options;
  const size = groupingSeparator === '' ? 0 : Math.round(Number(groupingSize)) || 0;
  const digits = decimalToken(token);
  const { zero, width } = digits ?? { zero: 0x30, width: 1 };
  const decimal = (value: number): string => {
    const text = numberToString(value);
    return value >= 0 && value < Infinity ? grouped(text.padStart(width, '0'), size, groupingSeparator, zero) : text;
  };
  const sequence = digits === undefined ? findSequence(token, lang, letterValue) : undefined;
  if (sequence === undefined) return decimal;
  return (value) => (value >= 1 && Number.isSafeInteger(value) ? sequence(value) : undefined) ?? decimal(value);
}

/** Number to string conversion for xsl:number (XSLT 1.0, section 7.7.1). The numbers are already rounded. */
export function compileNumbering(
  options: NumberingOptions,
  { numbering }: RuntimeHabits,
): (numbers: readonly number[]) => string {
  const parts = tokenize(options.format, numbering?.token);
  const prefix = parts[0];
  const suffix = parts.length > 1 ? parts[parts.length - 1] : '';
  const tokens = parts.length > 1 ? parts.filter((_, at) => at % 2 === 1) : ['1'];
  const { groupingSeparator = '', groupingSize = '' } = options;
  const writers = tokens.map(
    (token) => numbering?.compileToken(token, groupingSeparator, groupingSize) ?? compileToken(token, options),
  );
  const separators = tokens.map((_, at) => (at === 0 ? '.' : parts[2 * at]));
  return (numbers) => {
    if (numbers.length === 0) return '';
    let text = prefix;
    for (let index = 0; index < numbers.length; index++) {
      const at = Math.min(index, writers.length - 1);
      text += index === 0 ? writers[0](numbers[0]) : separators[at] + writers[at](numbers[index]);
    }
    return text + suffix;
  };
}
