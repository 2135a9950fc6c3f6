import type { Mistakes } from '../../compiler/xslt/habits.js';
import { explainDroppedParameters, watchDroppedParameters } from './dropped-parameters.js';
import { warnOfMisspeltModes } from './modes.js';
import { tieOf, watchTies } from './ties.js';
import { warnOfVendorElement } from './vendor-elements.js';

/** Generated code finds the last two in the machine's habits, so that a build without this preset leaves them out. */
export const MISTAKES: Mistakes & Record<'tieOf' | 'explainDroppedParameters', unknown> = {
  inStylesheet: warnOfMisspeltModes,
  beforeLiteral: warnOfVendorElement,
  aroundRule: watchTies,
  aroundBuiltInRule: watchDroppedParameters,
  tieOf,
  explainDroppedParameters,
};
