import { numberToString } from '../runtime/number-to-string.js';
import { libxsltNumberToString } from './libxslt-numbers.js';

/** The points at which `compat: 'libxslt'` departs from the specification, or makes another of its allowed choices. */
export interface Habits {
  readonly name: 'standard' | 'libxslt';
  /** string() of a number. */
  numberToString(value: number): string;
}

export const STANDARD_HABITS: Habits = { name: 'standard', numberToString };

export const LIBXSLT_HABITS: Habits = { name: 'libxslt', numberToString: libxsltNumberToString };
