import { numberToString } from '../runtime/number-to-string.js';
import { type ExsltHabits, LIBEXSLT_HABITS } from './exslt-habits.js';
import { libxsltNumberToString } from './libxslt-numbers.js';

/** The points at which `compat: 'libxslt'` departs from the specification, or makes another of its allowed choices. */
export interface Habits {
  readonly name: 'standard' | 'libxslt';
  /** string() of a number. */
  numberToString(value: number): string;
  readonly exslt: ExsltHabits;
  /** Whether an empty result makes, or empties, the output file. */
  readonly writesEmptyFile: boolean;
  /** Whether the first xml-stylesheet instruction for XSLT is used, whatever its `alternate` and `media`. */
  readonly takesFirstStylesheet: boolean;
}

export const STANDARD_HABITS: Habits = {
  name: 'standard',
  numberToString,
  exslt: {},
  writesEmptyFile: true,
  takesFirstStylesheet: false,
};

export const LIBXSLT_HABITS: Habits = {
  name: 'libxslt',
  numberToString: libxsltNumberToString,
  exslt: LIBEXSLT_HABITS,
  writesEmptyFile: false,
  takesFirstStylesheet: true,
};
