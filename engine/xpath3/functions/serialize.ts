import { Scope } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { isTextType, Type } from '../../xdm/atomic-types.js';
import { stringOf } from '../../xdm/canonical.js';
import { raise } from '../../xdm/errors.js';
import { Atomic, type Item, type QName, type Sequence, textOf, typeOf } from '../../xdm/items.js';
import { XdmMap } from '../../xdm/map.js';
import { itemAt, lengthOf } from '../../xdm/sequences.js';
import { fromParameterElement, isParameterElement } from '../serialize/parameter-element.js';
import {
  type SerializationParameters,
  VALUE_KINDS,
  type ValueKind,
  withAttribute,
  withCharacterMap,
} from '../serialize/parameters.js';
import { serializeToString } from '../serialize/result.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fnAt } from './definition.js';
import { convertAll, convertOne, Options } from './options.js';

const TYPES: Partial<Record<ValueKind, Type>> = {
  boolean: Type.Boolean,
  standalone: Type.Boolean,
  decimal: Type.Decimal,
};
const DEFAULTS: SerializationParameters = { method: 'xml', isForString: true };

function braced(name: Item | undefined): string {
  const { uri, local } = (name as Atomic<QName>).value;
  return `Q{${uri}}${local}`;
}

/** A parameter's value as an attribute would give it. */
function textIn(tree: Tree, name: string, kind: ValueKind, value: Sequence): string {
  const what = `the parameter ${name}`;
  if (kind === 'names') return convertAll(tree, what, value, Type.QName).map(braced).join(' ');
  const first = itemAt(value, 0);
  const isName = kind === 'method' && first instanceof Atomic && first.type === Type.QName;
  const converted = convertOne(tree, what, value, isName ? Type.QName : (TYPES[kind] ?? Type.String));
  return isName ? braced(converted) : stringOf(converted);
}

function characterMapIn(tree: Tree, map: XdmMap): [string, string][] {
  return [...map.entries()].map(([key, value]) => {
    if (!isTextType(typeOf(key))) raise('XPTY0004', 'the keys of use-character-maps must be strings');
    if ([...textOf(key)].length !== 1) raise('SEPM0016', `"${textOf(key)}" is not one character, and cannot be mapped`);
    return [textOf(key), textOf(convertOne(tree, 'a value of use-character-maps', value, Type.String))];
  });
}

/** F&O 3.1, section 14.7.3. An entry whose value is empty counts as absent. */
export function withParameterMap(base: SerializationParameters, tree: Tree, map: XdmMap): SerializationParameters {
  let parameters = base;
  for (const [key, value] of map.entries()) {
    const name = isTextType(typeOf(key)) && lengthOf(value) > 0 ? textOf(key) : '';
    const kind = VALUE_KINDS.get(name);
    if (kind !== undefined) parameters = withAttribute(parameters, name, textIn(tree, name, kind, value), Scope.EMPTY);
    else if (name === 'use-character-maps') {
      parameters = withCharacterMap(parameters, characterMapIn(tree, new Options(tree, map).innerMap(name) as XdmMap));
    }
  }
  return parameters;
}

const byMap = new WeakMap<XdmMap, SerializationParameters>();

function parametersOf(tree: Tree, given: Item | undefined): SerializationParameters {
  if (given === undefined) return DEFAULTS;
  if (given instanceof XdmMap) {
    if (!byMap.has(given)) byMap.set(given, withParameterMap(DEFAULTS, tree, given));
    return byMap.get(given) as SerializationParameters;
  }
  if (typeof given === 'number' && isParameterElement(tree, given)) {
    return { ...DEFAULTS, ...fromParameterElement(tree, given) };
  }
  raise('XPTY0004', 'the second argument of serialize() must be a map or an output:serialization-parameters element');
}

const serialize = ({ machine, tree }: CallSite, items: Sequence, given?: Item): string =>
  serializeToString(machine, items, parametersOf(tree, given));

export const SERIALIZE_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('serialize(item()*) as xs:string', serialize, { lazy: true }),
  fnAt('serialize(item()*, item()?) as xs:string', serialize, { lazy: true }),
];
