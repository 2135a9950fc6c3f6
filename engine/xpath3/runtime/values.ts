import type { Machine } from '../../core/machine/machine.js';
import { plainNumberOf } from '../../core/values/numbers.js';
import { scopeOf } from '../../core/values/qualified-names.js';
import { tokensOf, withinLimit } from '../../core/values/strings.js';
import { Kind } from '../../tree/kind.js';
import type { Binding } from '../../tree/scope.js';
import type { Tree } from '../../tree/tree.js';
import { isNumericType, isTextType, Type } from '../../xdm/atomic-types.js';
import { atomizeAll, describeItem, effectiveBoolean } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { castText, isCastable, numberOf, parseDouble } from '../../xdm/cast.js';
import type { Collation } from '../../xdm/collation.js';
import { raise } from '../../xdm/errors.js';
import {
  Atomic,
  type AtomicValue,
  double,
  EMPTY,
  FunctionItem,
  type Integer,
  type Item,
  integer,
  type Sequence,
  textOf,
  typeOf,
} from '../../xdm/items.js';
import { itemAt, itemsOf, lengthOf } from '../../xdm/sequences.js';
import { collationOf } from '../collations/collations.js';
import { CallSite, type SiteData } from '../functions/call-site.js';
import type { CastTarget } from '../syntax/ast.js';
import type { Names } from '../syntax/scanner.js';

/** See `Form`. */
type SomeInteger = Integer | Atomic<Integer>;

export const boxInteger = (value: SomeInteger): Atomic<Integer> => (typeof value === 'object' ? value : integer(value));
export const unboxInteger = (value: Atomic<Integer>): SomeInteger =>
  value.type === Type.Integer ? value.value : value;
export const plainInteger = (value: SomeInteger | undefined): Integer | undefined =>
  typeof value === 'object' ? value.value : value;

export function stringOfItem(tree: Tree, item: Item | undefined): string {
  if (typeof item === 'number') return tree.stringValue(item);
  if (item instanceof FunctionItem) raise('FOTY0014', `${describeItem(tree, item)} has no string value`);
  return item === undefined ? '' : stringOf(item);
}

export function doubleOfNode(tree: Tree, node: number): number {
  const value = plainNumberOf(tree, node);
  return value >= 0 ? value : parseDouble(tree.stringValue(node));
}

export function numberOfNode(tree: Tree, node: number): number {
  const value = plainNumberOf(tree, node);
  return value >= 0 ? value : numberOf(tree.stringValue(node));
}

export function numberOfItem(tree: Tree, item: Item | undefined): number {
  if (item instanceof Atomic && item.type === Type.Double) return item.value as number;
  if (typeof item === 'number') return numberOfNode(tree, item);
  return numberOf(item instanceof FunctionItem ? atomizeAll(tree, item)[0] : item);
}

/** An operand of arithmetic in XPath 1.0 compatibility mode. */
export function compatibleOperand(tree: Tree, item: Item | undefined): AtomicValue {
  const isKept = item instanceof Atomic && (item.type === Type.Double || item.type >= Type.Duration);
  return isKept ? item : double(numberOfItem(tree, item));
}

/** See `joinedItems`. */
export function joinItems(machine: Machine, sequence: Sequence, separator: string, joinsText: boolean): string {
  const { tree } = machine;
  if (typeof sequence === 'string') return sequence;
  let joined: string | undefined;
  let wasText = false;
  for (const item of itemsOf(sequence)) {
    const isText = joinsText && typeof item === 'number' && tree.type[item] === Kind.Text;
    const parts = item instanceof FunctionItem ? atomizeAll(tree, item) : undefined;
    const text = parts === undefined ? stringOfItem(tree, item) : parts.map(stringOf).join(separator);
    if ((isText && text === '') || parts?.length === 0) continue;
    joined =
      joined === undefined ? text : withinLimit(machine, isText && wasText ? joined + text : joined + separator + text);
    wasText = isText;
  }
  return joined ?? '';
}

export function castToList(value: AtomicValue | undefined, type: Type): Sequence {
  if (value === undefined) return EMPTY;
  if (!isTextType(typeOf(value))) raise('XPTY0004', 'only a string can be cast to a list');
  const tokens = tokensOf(textOf(value));
  return (tokens.length === 0 ? [''] : tokens).map((token) => castText(token, type));
}

export function castable(
  values: Sequence,
  { type, isList, isOptional }: CastTarget,
  names: Names | undefined,
): boolean {
  if (lengthOf(values) !== 1) return isOptional && lengthOf(values) === 0;
  const value = itemAt(values, 0) as AtomicValue;
  if (!isList) return isCastable(value, type, names);
  const tokens = isTextType(typeOf(value)) ? tokensOf(textOf(value)) : [];
  return tokens.length > 0 && tokens.every((token) => isCastable(token, type));
}

function soleNumber(value: Sequence): number | undefined {
  const item = lengthOf(value) === 1 ? itemAt(value, 0) : undefined;
  return item instanceof Atomic && isNumericType(item.type) ? numberOf(item) : undefined;
}

/** Whether a predicate of unknown type holds. */
export function holdsAt(value: Sequence, position: number): boolean {
  const wanted = soleNumber(value);
  return wanted === undefined ? effectiveBoolean(value) : wanted === position;
}

/** A predicate of unknown type that is the same for all the items. */
export function filterBy(items: Sequence, value: Sequence): Sequence {
  const wanted = soleNumber(value);
  if (wanted !== undefined) return itemAtPosition(items, wanted) ?? EMPTY;
  return lengthOf(items) > 0 && effectiveBoolean(value) ? items : EMPTY;
}

export const itemAtPosition = (items: Sequence, position: number | undefined): Item | undefined =>
  Number.isInteger(position) && (position as number) > 0 ? itemAt(items, (position as number) - 1) : undefined;

export const lastItem = (items: Sequence): Item | undefined => itemAtPosition(items, lengthOf(items));

/** position() or last(), where there may be no focus. */
export const withFocus = (item: Item | undefined, value: number): number =>
  item === undefined ? raise('XPDY0002', 'there is no context item here') : value;

export function collationNamed(uri: string, baseUri: string, code = 'FOCH0002'): Collation {
  return collationOf(uri, baseUri) ?? raise(code, `there is no collation "${uri}"`);
}

export function namesOf(bindings: readonly Binding[], elementNamespace: string): Names {
  const scope = scopeOf(bindings);
  return { lookup: (prefix) => (prefix === '' ? elementNamespace : scope.lookup(prefix)), elementNamespace };
}

export const siteAt = (machine: Machine, data: SiteData, node: number): CallSite =>
  new CallSite(machine, { ...data, node });
