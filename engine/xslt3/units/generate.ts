import type { Code } from '../../codegen/code.js';
import type { Start } from '../../core/machine/job.js';
import type { Kind } from '../../tree/kind.js';
import type { Binding } from '../../tree/scope.js';
import type { Stylesheet } from '../link/stylesheet.js';
import type { DynamicSite } from '../runtime/expressions.js';
import type { Invocation } from '../runtime/transform.js';
import { attributeSetUnit, functionUnit, templateUnit } from './callable.js';
import { accumulatorUnit, globalUnit, keyUnit } from './declarations.js';
import { expressionUnit } from './expression.js';
import { builtInUnit, modeUnit, rulesUnit } from './mode.js';
import { startUnit } from './start.js';

/** Names a unit. An index is that of a component. As JSON, it is an id. */
export type UnitKey =
  | readonly ['start', start?: Start, bindings?: readonly Binding[], kind?: Invocation['kind']]
  | readonly ['template' | 'function', isDeep: boolean, index: number]
  | readonly ['mode' | 'global' | 'attribute-set', index: number]
  | readonly ['rules', isDeep: boolean, mode: number, kind: Kind, name: string]
  | readonly ['built-in', isDeep: boolean, mode: number, kind: Kind]
  | readonly ['key' | 'accumulator', packageIndex: number, name: string]
  | readonly ['expression', text: string, site: DynamicSite];

/** The source of a unit's factory. */
export function generateUnit(stylesheet: Stylesheet, key: UnitKey): Code {
  const component = <Component>(index: number): Component => stylesheet.components[index] as Component;
  switch (key[0]) {
    case 'start':
      return startUnit(stylesheet.packages[0], key[1], key[3]);
    case 'template':
      return templateUnit(component(key[2]), key[1]);
    case 'function':
      return functionUnit(component(key[2]), key[1]);
    case 'mode':
      return modeUnit(component(key[1]));
    case 'global':
      return globalUnit(component(key[1]));
    case 'attribute-set':
      return attributeSetUnit(component(key[1]));
    case 'rules':
      return rulesUnit(component(key[2]), key[1], key[3], key[4]);
    case 'built-in':
      return builtInUnit(component(key[2]), key[1], key[3]);
    case 'key':
      return keyUnit(stylesheet.packages[key[1]], key[2]);
    case 'accumulator':
      return accumulatorUnit(stylesheet.packages[key[1]], key[2]);
    case 'expression':
      return expressionUnit(stylesheet, key[1], key[2]);
  }
}
