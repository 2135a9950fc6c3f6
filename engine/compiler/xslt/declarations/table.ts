import { EXSLT_FUNCTIONS } from '../../../core/machine/extension-names.js';
import { XSLT_NAMESPACE } from '../../../tree/names.js';
import { instructionHint } from '../../xpath/hints.js';
import type { StyleElement } from '../element.js';
import type { Reading } from '../expressions.js';
import { isInstruction } from '../instructions/table.js';
import { Tolerance } from '../problems.js';
import { declareAttributeSet } from './attribute-set.js';
import { declareDecimalFormat } from './decimal-format.js';
import { declareGlobal, declareKey } from './global.js';
import { declareAlias, declareOutput, declareSpace } from './settings.js';
import { declareFunction, declareSimplified, declareTemplate } from './template.js';

/** Enters a declaration's name. What it returns reads the rest, once all names are known. */
export type Declarer = (element: StyleElement, reading: Reading) => (() => void) | undefined;

const DECLARERS = new Map<string, Declarer>([
  ['template', declareTemplate],
  ['variable', declareGlobal],
  ['param', declareGlobal],
  ['key', declareKey],
  ['attribute-set', declareAttributeSet],
  ['decimal-format', declareDecimalFormat],
  ['namespace-alias', declareAlias],
  ['output', declareOutput],
  ['strip-space', declareSpace],
  ['preserve-space', declareSpace],
]);

export const declare: Declarer = (element, reading) => {
  const { problems } = reading;
  const { uri, local, text } = element.name;
  if (element.parent === undefined) return declareSimplified(element, reading);
  if (uri === EXSLT_FUNCTIONS && local === 'function') return declareFunction(element, reading);
  const declarer = uri === XSLT_NAMESPACE ? DECLARERS.get(local) : undefined;
  if (declarer !== undefined) return declarer(element, reading);
  const prefix = local === 'script' ? element.attribute('implements-prefix') : undefined;
  if (prefix !== undefined) reading.stylesheet.scripts.set(element.scope.lookup(prefix), text);
  if (element.forwards) return undefined;
  if (uri === '')
    problems.tolerate(Tolerance.Lenient, element, `${text} is in no namespace, so it cannot stand at the top level`);
  else if (uri === XSLT_NAMESPACE) {
    const misplaced = isInstruction(`{${uri}}${local}`);
    const hint = misplaced
      ? 'move it into a template'
      : instructionHint(local, [...DECLARERS.keys(), 'import', 'include']);
    problems.tolerate(Tolerance.Lenient, element, `${text} is not an XSLT 1.0 top-level element`, { hint });
  }
  return undefined;
};
