import { shown } from '../../base/characters.js';
import { mergeSort } from '../../core/nodes/merge-sort.js';
import { XdmArray } from '../../xdm/array.js';
import { isTextType, Type } from '../../xdm/atomic-types.js';
import { atomizeAll } from '../../xdm/atomize.js';
import type { Collation } from '../../xdm/collation.js';
import { areOrdered, isSameValue, sortOrder } from '../../xdm/compare.js';
import { raise } from '../../xdm/errors.js';
import { type Atomic, type AtomicValue, type FunctionItem, type Sequence, textOf, typeOf } from '../../xdm/items.js';
import { collationOf } from '../collations/collations.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fnAt } from './definition.js';

/* F&O 3.1, sections 16.2.6 and 17.3.17. */

type Key = readonly AtomicValue[];

function compareKeys(left: Key, right: Key, collation: Collation): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    if (!areOrdered(left[index], right[index]) && isSameValue(left[index], right[index], collation)) continue;
    const order = sortOrder(left[index], right[index], collation);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

const isText = (key: Key): boolean => key.length === 1 && isTextType(typeOf(key[0]));

/** A double or an integer that `<` puts in its place. */
function isPlainNumber(key: Key): boolean {
  if (key.length !== 1 || typeof key[0] !== 'object') return false;
  const { type, value } = key[0];
  return typeof value === 'number' && type !== Type.Float && !Number.isNaN(value);
}

/** The indexes of the keys, in a stable order. */
function orderOf(keys: readonly Key[], collation: Collation): number[] {
  const indexes = keys.map((_, index) => index);
  if (keys.every(isPlainNumber)) {
    const order = new Int32Array(indexes);
    const ranks = new Float64Array(keys.map((key) => (key[0] as Atomic<number>).value));
    mergeSort(order, new Int32Array(keys.length), ranks, 0, keys.length);
    return Array.from(order);
  }
  if (!keys.every(isText)) return indexes.sort((left, right) => compareKeys(keys[left], keys[right], collation));
  const texts = keys.map((key) => textOf(key[0]));
  return indexes.sort((left, right) => collation.compare(texts[left], texts[right]));
}

function sort(site: CallSite, values: readonly Sequence[], written?: string, keyOf?: FunctionItem): Sequence[] {
  const uri = written ?? site.data.collation;
  const collation = collationOf(uri, site.data.baseUri) ?? raise('FOCH0002', `the collation ${shown(uri)} is unknown`);
  const keys = values.map((value) => atomizeAll(site.tree, keyOf === undefined ? value : keyOf.call(value)));
  return orderOf(keys, collation).map((index) => values[index]);
}

const sortArray = (site: CallSite, array: XdmArray, collation?: string, keyOf?: FunctionItem): XdmArray =>
  new XdmArray(sort(site, array.members(), collation, keyOf));

export const SORTING_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('sort(item()*, xs:string? = ()) as item()*', sort, { keepsItems: true }),
  fnAt('sort(item()*, xs:string?, function(item()) as xs:anyAtomicType*) as item()*', sort, {
    keepsItems: true,
    creative: true,
  }),
  fnAt('array:sort(array(*), xs:string? = ()) as array(*)', sortArray),
  fnAt('array:sort(array(*), xs:string?, function(item()*) as xs:anyAtomicType*) as array(*)', sortArray, {
    creative: true,
  }),
];
