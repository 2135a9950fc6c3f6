import { alphabetic, roman } from '../../../core/numbering/number-format-letters.js';
import { findSequence, type Sequence } from '../../../core/numbering/number-format-sequences.js';
import { negateInteger } from '../../../xdm/integers.js';
import type { Integer } from '../../../xdm/items.js';
import { type DigitPattern, writeDigits } from './digit-pattern.js';
import { cardinalWords, ordinalSuffix, ordinalWords, titleCase } from './english.js';

export type IntegerWriter = (value: Integer) => string;

export interface Style {
  readonly isOrdinal: boolean;
  readonly lang?: string;
  /** `alphabetic` or `traditional`. */
  readonly letterValue?: string;
}

/** Unicode's series of numbered signs: the sign for zero or 0, then the first and the last sign of each run from one. */
const SERIES: readonly (readonly number[])[] = [
  [0x24ea, 0x2460, 0x2473, 0x3251, 0x325f, 0x32b1, 0x32bf],
  [0, 0x2474, 0x2487],
  [0x1f100, 0x2488, 0x249b],
  [0, 0x24f5, 0x24fe],
  [0x24ff, 0x2776, 0x277f, 0x24eb, 0x24f4],
  [0x1f10b, 0x2780, 0x2789],
  [0x1f10c, 0x278a, 0x2793],
  [0, 0x3220, 0x3229],
  [0, 0x3280, 0x3289],
  [0, 0x10107, 0x10110],
  [0, 0x102e1, 0x102ea],
  [0, 0x10e60, 0x10e69],
  [0, 0x11052, 0x1105b],
  [0, 0x111e1, 0x111ea],
  [0, 0x1d360, 0x1d368],
  [0, 0x1e8c7, 0x1e8cf],
  [0x1f101, 0x1f102, 0x1f10a],
];

function signInSeries([zero, ...runs]: readonly number[], value: number): string | undefined {
  if (value === 0) return zero === 0 ? undefined : String.fromCodePoint(zero);
  for (let at = 0, rest = value - 1; at < runs.length; rest -= runs[at + 1] - runs[at] + 1, at += 2) {
    if (runs[at] + rest <= runs[at + 1]) return String.fromCodePoint(runs[at] + rest);
  }
  return undefined;
}

/** Saxon counts the final sigma as a letter, and goes on with Roman numerals past 3999. */
function sequenceFromOne(token: string, { lang = '', letterValue }: Style): Sequence | undefined {
  if (token === 'α' && letterValue !== 'traditional') return alphabetic('αβγδεζηθικλμνξοπρςστυφχψω');
  if (token !== 'i' && token !== 'I') return findSequence(token, lang, letterValue);
  return (value) => (value >= 10_000 ? undefined : token === 'i' ? roman(value).toLowerCase() : roman(value));
}

function sequenceFromZero(token: string, style: Style): Sequence | undefined {
  const series = SERIES.find((each) => String.fromCodePoint(each[1]) === token);
  if (series !== undefined) return (value) => signInSeries(series, value);
  const sequence = sequenceFromOne(token, style);
  return sequence && ((value) => (value > 0 ? sequence(value) : token === '一' ? '〇' : undefined));
}

const CASES = new Map<string, (words: string) => string>([
  ['w', (words) => words],
  ['W', (words) => words.toUpperCase()],
  ['Ww', titleCase],
]);
const MOST_DIGITS_IN_WORDS = 100;

const signed =
  (write: IntegerWriter): IntegerWriter =>
  (value) =>
    value < 0 ? `-${write(negateInteger(value))}` : write(value);

export function digitWriter({ zero, least, grouping }: DigitPattern, { isOrdinal }: Style): IntegerWriter {
  return signed((value) => {
    const digits = `${value}`.padStart(least, '0');
    return writeDigits(digits, zero, grouping) + (isOrdinal ? ordinalSuffix(digits) : '');
  });
}

/**
 * Writes numbers as words, letters or other signs, and those that the signs do not reach with `fallback`. Undefined if
 * no sequence starts with the token. Words are English in every language.
 */
export function signWriter(token: string, style: Style, fallback: IntegerWriter): IntegerWriter | undefined {
  const inCase = CASES.get(token);
  if (inCase !== undefined) {
    const words = style.isOrdinal ? ordinalWords : cardinalWords;
    return signed((value) => (`${value}`.length > MOST_DIGITS_IN_WORDS ? fallback(value) : inCase(words(`${value}`))));
  }
  const sequence = sequenceFromZero(token, style);
  return sequence && signed((value) => (typeof value === 'number' ? sequence(value) : undefined) ?? fallback(value));
}
