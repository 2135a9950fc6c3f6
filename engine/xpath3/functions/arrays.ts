import { XdmArray } from '../../xdm/array.js';
import { raise } from '../../xdm/errors.js';
import type { Atomic, FunctionItem, Integer, Item, Sequence } from '../../xdm/items.js';
import { itemsOf } from '../../xdm/sequences.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fn, fnAt } from './definition.js';
import { CALLS, filter, foldLeft, foldRight } from './higher-order.js';

/* F&O 3.1, section 17.3. */

const LAZY = { lazy: true };

function checkSize({ machine }: CallSite, size: number): void {
  if (size > machine.limits.items) throw machine.exceeded('items');
}

/** The index for a position. With a `slack` of 1, it may be just past the end. */
function indexIn({ size }: XdmArray, position: Integer, slack: number): number {
  if (position >= 1 && position <= size + slack) return Number(position) - 1;
  raise('FOAY0001', `there is no position ${position} in an array of ${size}`);
}

function spliced(array: XdmArray, index: number, removed: number, member: Sequence): XdmArray {
  const members = array.members();
  members.splice(index, removed, member);
  return new XdmArray(members);
}

function insertBefore(site: CallSite, array: XdmArray, position: Integer, member: Sequence): XdmArray {
  checkSize(site, array.size + 1);
  return spliced(array, indexIn(array, position, 1), 0, member);
}

function append(site: CallSite, array: XdmArray, member: Sequence): XdmArray {
  checkSize(site, array.size + 1);
  return array.append(member);
}

function subarray(array: XdmArray, start: Integer, length?: Integer): XdmArray {
  const index = indexIn(array, start, 1);
  if (length === undefined) return array.slice(index, array.size);
  if (length < 0) raise('FOAY0002', `a part of an array cannot have the length ${length}`);
  if (length > array.size - index) {
    raise('FOAY0001', `an array of ${array.size} does not have ${length} members from position ${start} on`);
  }
  return array.slice(index, index + Number(length));
}

function remove(array: XdmArray, positions: readonly Atomic<Integer>[]): XdmArray {
  const indexes = new Set(positions.map(({ value }) => indexIn(array, value, 0)));
  return new XdmArray(array.members().filter((_, index) => !indexes.has(index)));
}

/** It appends, so that adding to a long array again and again takes linear time in all. */
function join(site: CallSite, arrays: readonly XdmArray[]): XdmArray {
  checkSize(
    site,
    arrays.reduce((size, array) => size + array.size, 0),
  );
  let joined = arrays[0] ?? new XdmArray([]);
  for (const array of arrays.slice(1)) for (const member of array.members()) joined = joined.append(member);
  return joined;
}

function forEachPair(left: XdmArray, right: XdmArray, action: FunctionItem): XdmArray {
  const members = left.slice(0, Math.min(left.size, right.size)).members();
  return new XdmArray(members.map((member, index) => action.call(member, right.get(index + 1))));
}

function flatten(site: CallSite, input: readonly Item[]): Sequence {
  const items: Item[] = [];
  for (const pending = input.slice().reverse(); pending.length > 0; ) {
    const next = pending.pop() as Item;
    if (!(next instanceof XdmArray)) items.push(next);
    else {
      for (let position = next.size; position > 0; position--) {
        const inner = itemsOf(next.get(position));
        for (let index = inner.length - 1; index >= 0; index--) pending.push(inner[index]);
        checkSize(site, items.length + pending.length);
      }
    }
  }
  return items;
}

export const ARRAY_FUNCTIONS: readonly BuiltIn[] = [
  fn('array:size(array(*)) as xs:integer', (array: XdmArray) => array.size),
  fn('array:get(array(*), xs:integer) as item()*', (array: XdmArray, position) => array.get(position)),
  fn(
    'array:put(array(*), xs:integer, item()*) as array(*)',
    (array, position, member) => spliced(array, indexIn(array, position, 0), 1, member),
    LAZY,
  ),
  fnAt('array:append(array(*), item()*) as array(*)', append, LAZY),
  fn('array:subarray(array(*), xs:integer) as array(*)', subarray),
  fn('array:subarray(array(*), xs:integer, xs:integer) as array(*)', subarray),
  fn('array:remove(array(*), xs:integer*) as array(*)', remove),
  fnAt('array:insert-before(array(*), xs:integer, item()*) as array(*)', insertBefore, LAZY),
  fn('array:head(array(*)) as item()*', (array: XdmArray) => array.get(1)),
  fn('array:tail(array(*)) as array(*)', (array: XdmArray) => array.slice(indexIn(array, 1, 0) + 1, array.size)),
  fn('array:reverse(array(*)) as array(*)', (array: XdmArray) => new XdmArray(array.members().reverse())),
  fnAt('array:join(array(*)*) as array(*)', join),
  fnAt('array:flatten(item()*) as item()*', flatten),
  fn(
    'array:for-each(array(*), function(item()*) as item()*) as array(*)',
    (array: XdmArray, action: FunctionItem) => new XdmArray(array.members().map((member) => action.call(member))),
    CALLS,
  ),
  fn(
    'array:filter(array(*), function(item()*) as xs:boolean) as array(*)',
    (array: XdmArray, test) => new XdmArray(filter(array.members(), test)),
    CALLS,
  ),
  fn(
    'array:fold-left(array(*), item()*, function(item()*, item()*) as item()*) as item()*',
    (array: XdmArray, zero, step) => foldLeft(array.members(), zero, step),
    CALLS,
  ),
  fn(
    'array:fold-right(array(*), item()*, function(item()*, item()*) as item()*) as item()*',
    (array: XdmArray, zero, step) => foldRight(array.members(), zero, step),
    CALLS,
  ),
  fn('array:for-each-pair(array(*), array(*), function(item()*, item()*) as item()*) as array(*)', forEachPair, CALLS),
];
