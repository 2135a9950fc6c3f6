import { limitExceeded } from '../base/limits.js';
import { attributeOfType } from '../core/nodes/axes.js';
import { Kind } from '../tree/kind.js';
import type { Tree } from '../tree/tree.js';
import { XdmArray } from './array.js';
import { CODEPOINT, type Collation } from './collation.js';
import { isSameValue } from './compare.js';
import { raise } from './errors.js';
import { FunctionItem, type Item, isAtomic, type Sequence } from './items.js';
import { XdmMap } from './map.js';
import { itemAt, lengthOf } from './sequences.js';

/* F&O 3.1, section 14.2.1. Nothing here recurses, since trees, maps and arrays can be very deep. */

function haveSameValue(tree: Tree, left: number, right: number, collation: Collation): boolean {
  const one = tree.value(left);
  const other = tree.value(right);
  return one === other || (collation !== CODEPOINT && collation.compare(one, other) === 0);
}

/** Compares all but the children. */
function areAlike(tree: Tree, left: number, right: number, collation: Collation): boolean {
  if (tree.type[left] !== tree.type[right]) return false;
  const kind = tree.kind(left);
  if (kind > Kind.Element) return haveSameValue(tree, left, right, kind === Kind.Namespace ? CODEPOINT : collation);
  if (tree.size[left] !== tree.size[right]) return false;
  for (let attribute = left + tree.size[left]; attribute > left; attribute--) {
    const other = attributeOfType(tree, right, tree.type[attribute]);
    if (other === 0 || !haveSameValue(tree, attribute, other, collation)) return false;
  }
  return true;
}

/** The next descendant of `top` that counts, or the end of `top`. */
function nextInside(tree: Tree, node: number, top: number): number {
  let next = node + 1 + (tree.kind(node) <= Kind.Element ? tree.size[node] : 0);
  while (next < tree.end[top] && tree.kind(next) > Kind.Text) next++;
  return next;
}

function areEqualNodes(tree: Tree, leftTop: number, rightTop: number, collation: Collation): boolean {
  if (leftTop === rightTop) return true;
  const { parent, end } = tree;
  for (let left = leftTop, right = rightTop; areAlike(tree, left, right, collation); ) {
    const nextLeft = nextInside(tree, left, leftTop);
    const nextRight = nextInside(tree, right, rightTop);
    if (nextLeft >= end[leftTop] || nextRight >= end[rightTop]) {
      return nextLeft >= end[leftTop] && nextRight >= end[rightTop];
    }
    // Both walks must leave the same number of elements.
    for (; left !== parent[nextLeft] && right !== parent[nextRight]; right = parent[right]) left = parent[left];
    if (left !== parent[nextLeft] || right !== parent[nextRight]) return false;
    left = nextLeft;
    right = nextRight;
  }
  return false;
}

/** Adds the pairs of values that must be equal too. */
function haveSameShape(left: Item, right: Item, pending: Sequence[]): boolean {
  for (const item of [left, right]) {
    if (item instanceof FunctionItem && !(item instanceof XdmMap || item instanceof XdmArray)) {
      raise('FOTY0015', 'deep-equal() cannot compare a function');
    }
  }
  if (left instanceof XdmArray && right instanceof XdmArray && left.size === right.size) {
    for (let position = left.size; position > 0; position--) pending.push(left.get(position), right.get(position));
    return true;
  }
  if (!(left instanceof XdmMap && right instanceof XdmMap && left.size === right.size)) return false;
  for (const [key, value] of left.entries()) {
    const other = right.get(key);
    if (other === undefined) return false;
    pending.push(value, other);
  }
  return true;
}

export function deepEqual(tree: Tree, first: Sequence, second: Sequence, collation: Collation): boolean {
  for (const pending = [first, second]; pending.length > 0; ) {
    const others = pending.pop() as Sequence;
    const ones = pending.pop() as Sequence;
    const length = lengthOf(ones);
    if (length !== lengthOf(others)) return false;
    if (length > tree.limits.items) throw limitExceeded('items', tree.limits);
    for (let index = 0; index < length; index++) {
      const left = itemAt(ones, index) as Item;
      const right = itemAt(others, index) as Item;
      if (typeof left === 'number' && typeof right === 'number') {
        if (!areEqualNodes(tree, left, right, collation)) return false;
      } else if (isAtomic(left) && isAtomic(right)) {
        if (!isSameValue(left, right, collation)) return false;
      } else if (!haveSameShape(left, right, pending)) return false;
    }
  }
  return true;
}
