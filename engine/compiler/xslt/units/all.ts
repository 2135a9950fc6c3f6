import type { RuleRange, UnitKey } from '../../../runtime/program.js';
import { Kind } from '../../../tree/kind.js';
import type { Stylesheet } from '../stylesheet.js';
import { Uses } from '../usage.js';
import { importedBy, tableNames } from './mode.js';

function* unitsOfMode(stylesheet: Stylesheet, range: RuleRange): Generator<UnitKey> {
  yield ['mode', false, range];
  yield ['built-in', false, range[0]];
  const names = tableNames(stylesheet, range);
  if (names === undefined) return;
  for (let kind = Kind.Root; kind <= Kind.Namespace; kind++) yield ['rules', false, range, kind, ''];
  for (const name of names) yield ['rules', false, range, Number(name[0]), name.slice(1)];
}

/**
 * Every unit that a run from the root can call for, some more than once. Left out are those that have no end
 * (expressions) and the second forms of these (for deep recursion and for looking ahead).
 */
export function* allUnits(stylesheet: Stylesheet): Generator<UnitKey> {
  yield ['start'];
  for (const name of stylesheet.globals.keys()) {
    if (stylesheet.globalLiteral(name) === undefined) yield ['global', name];
  }
  for (const name of stylesheet.keys.keys()) yield ['key', name];
  for (const name of stylesheet.attributeSets.keys()) yield ['attribute-set', name];
  for (const name of stylesheet.functions.keys()) yield ['function', false, name];
  for (const mode of new Set(['', ...stylesheet.modes.keys()])) {
    yield* unitsOfMode(stylesheet, [mode, 0, stylesheet.highest]);
  }
  const named = new Set(stylesheet.namedTemplates.values());
  for (const template of stylesheet.templates) {
    const isRule = template.mode !== undefined;
    if (isRule || named.has(template)) yield ['template', false, template.index];
    if (isRule && template.usage.has(Uses.Rule)) yield* unitsOfMode(stylesheet, importedBy(template, stylesheet));
  }
}
