import { numberToString } from '../../base/number-to-string.js';
import type { NumberingOptions, RuntimeHabits } from '../machine/habits.js';
import { grouped, zeroOf } from './number-format-digits.js';
import * as sequences from './number-format-sequences.js'; // deferred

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
  const sequence = digits === undefined ? sequences.findSequence(token, lang, letterValue) : undefined;
  if (sequence === undefined) return decimal;
  return (value) => (value >= 1 && Number.isSafeInteger(value) ? sequence(value) : undefined) ?? decimal(value);
}

/** The tokens of xsl:number's format, by XSLT 1.0, section 7.7.1. */
export const STANDARD_NUMBERING: RuntimeHabits['numbering'] = {
  get token() {
    return /([\p{L}\p{N}]+)/u;
  },
  compileToken,
};
