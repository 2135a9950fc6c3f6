import { STANDARD_XSLT_HABITS, type XsltHabits } from '../compiler/xslt/habits.js';
import { namespaceHint } from '../core/run/namespace-hint.js';
import type { ExtensionHabits } from '../extensions/habits.js';
import { MISTAKES } from './mistakes/mistakes.js';
import { OPTIONAL_PARTS } from './parts.js';

/** A preset: the choices of every layer, as one processor makes them. */
export type Habits = XsltHabits & ExtensionHabits;

/** The specifications' rules, with EXSLT and the vendors' functions. */
export const STANDARD_HABITS: Habits = {
  ...STANDARD_XSLT_HABITS,
  exslt: {},
  namespaceHint,
  mistakes: MISTAKES,
  ...OPTIONAL_PARTS,
};
