import { deepEqual } from '../../xdm/deep-equal.js';
import { raise } from '../../xdm/errors.js';
import type { Integer, Item, Sequence } from '../../xdm/items.js';
import { concatenate, itemAt, lengthOf, sliceOf } from '../../xdm/sequences.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fn, fnAt } from './definition.js';

/* F&O 3.1, sections 14.1 to 14.3. */

const END = Number.POSITIVE_INFINITY;
const LAZY = { lazy: true };
const PART = { lazy: true, keepsItems: true };

function insertBefore({ limits }: CallSite, target: Sequence, position: Integer, inserts: Sequence): Sequence {
  const index = Number(position) - 1;
  return concatenate(limits, concatenate(limits, sliceOf(target, 0, index), inserts), sliceOf(target, index, END));
}

function remove({ limits }: CallSite, target: Sequence, position: Integer): Sequence {
  if (position < 1 || position > lengthOf(target)) return target;
  return concatenate(limits, sliceOf(target, 0, Number(position) - 1), sliceOf(target, Number(position), END));
}

function subsequence(source: Sequence, start: number, length?: number): Sequence {
  const index = Math.round(start) - 1;
  return sliceOf(source, index, length === undefined ? END : index + Math.round(length));
}

function counted(sequence: Sequence, least: number, most: number, name: string, code: string): Sequence {
  const length = lengthOf(sequence);
  if (length < least || length > most) raise(code, `${name}() was given ${length === 0 ? 'no' : length} items`);
  return sequence;
}

export const SEQUENCE_FUNCTIONS: readonly BuiltIn[] = [
  fn('empty(item()*) as xs:boolean', (items) => lengthOf(items) === 0, LAZY),
  fn('exists(item()*) as xs:boolean', (items) => lengthOf(items) > 0, LAZY),
  fn('count(item()*) as xs:integer', lengthOf, LAZY),
  fn('head(item()*) as item()?', (items) => itemAt(items, 0), PART),
  fn('tail(item()*) as item()*', (items) => sliceOf(items, 1, END), PART),
  fnAt('insert-before(item()*, xs:integer, item()*) as item()*', insertBefore, LAZY),
  fnAt('remove(item()*, xs:integer) as item()*', remove, PART),
  fn('reverse(item()*) as item()*', (items: readonly Item[]) => items.slice().reverse(), { keepsItems: true }),
  fn('subsequence(item()*, xs:double) as item()*', subsequence, PART),
  fn('subsequence(item()*, xs:double, xs:double) as item()*', subsequence, PART),
  fn('unordered(item()*) as item()*', (items) => items, PART),
  fn('zero-or-one(item()*) as item()?', (items) => itemAt(counted(items, 0, 1, 'zero-or-one', 'FORG0003'), 0), PART),
  fn('one-or-more(item()*) as item()+', (items) => counted(items, 1, END, 'one-or-more', 'FORG0004'), PART),
  fn('exactly-one(item()*) as item()', (items) => itemAt(counted(items, 1, 1, 'exactly-one', 'FORG0005'), 0), PART),
  fnAt(
    'deep-equal(item()*, item()*, collation) as xs:boolean',
    ({ tree }, left, right, collation) => deepEqual(tree, left, right, collation),
    LAZY,
  ),
];
