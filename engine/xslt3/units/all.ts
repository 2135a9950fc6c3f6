import type { Manifest } from '../../core/machine/program.js';
import { Kind } from '../../tree/kind.js';
import type { Mode } from '../link/model.js';
import type { Stylesheet } from '../link/stylesheet.js';
import type { UnitKey } from './generate.js';
import { namesIn } from './mode.js';

function* unitsOfMode(mode: Mode): Generator<UnitKey> {
  yield ['mode', mode.index];
  for (const kind of [Kind.None, Kind.Root, Kind.Element]) yield ['built-in', false, mode.index, kind];
  for (let kind = Kind.None; kind <= Kind.Namespace; kind++) yield ['rules', false, mode.index, kind, ''];
  for (const name of namesIn(mode)) yield ['rules', false, mode.index, Number(name[0]), name.slice(1)];
}

/** Every unit that a run can call for, but for expressions, named starts and the forms for deep recursion. */
export function* allUnits({ components, packages }: Stylesheet, { site }: Manifest): Generator<UnitKey> {
  yield ['start'];
  yield ['start', { hasNoSource: true }, site.bindings];
  for (const component of components) {
    const { kind, index } = component;
    if (kind === 'mode') yield* unitsOfMode(component as Mode);
    else if (kind === 'template' || kind === 'function') yield [kind, false, index];
    else yield [kind === 'variable' ? 'global' : kind, index];
  }
  for (const { index, keys, accumulators } of packages) {
    for (const name of keys.keys()) yield ['key', index, name];
    for (const name of accumulators.keys()) yield ['accumulator', index, name];
  }
}
