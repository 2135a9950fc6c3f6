import type { Tree } from '../tree/tree.js';
import type { NodeSet, Value } from './function-definition.js';
import type { Machine } from './machine.js';
import { hasValue } from './node-text.js';
import { booleanOf, isNodes, numberOf, numberOfNode, stringOf } from './values.js';

/* XPath 1.0, section 3.4. A fragment compares as a node-set that holds its root. */

export function sameValue(tree: Tree, left: number, right: number): boolean {
  return right !== 0 && hasValue(tree, left, tree.stringValue(right));
}

export function nodeEquals(machine: Machine, node: number, value: Value): boolean {
  const { tree } = machine;
  if (typeof value === 'string') return hasValue(tree, node, value);
  if (typeof value === 'number') return numberOfNode(machine, node) === value;
  if (typeof value === 'boolean') return (node !== 0) === value;
  if (!isNodes(value)) return hasValue(tree, node, value.string);
  return node !== 0 && someHasValue(tree, value, tree.stringValue(node));
}

function someHasValue(tree: Tree, nodes: NodeSet, text: string): boolean {
  for (let index = 0; index < nodes.length; index++) if (hasValue(tree, nodes[index], text)) return true;
  return false;
}

/** With more nodes than this on both sides, a set is cheaper than comparing every pair. */
const FEW_NODES = 4;

function shareValue(tree: Tree, fewer: NodeSet, more: NodeSet): boolean {
  if (fewer.length <= FEW_NODES) return fewer.some((node) => someHasValue(tree, more, tree.stringValue(node)));
  const values = new Set(fewer.map((node) => tree.stringValue(node)));
  return more.some((node) => values.has(tree.stringValue(node)));
}

/** `value = text` if `same`, or else `value != text`. */
export function compareWithString(machine: Machine, value: Value, text: string, same: boolean): boolean {
  if (typeof value === 'string') return (value === text) === same;
  if (typeof value === 'number') return (value === numberOf(machine, text)) === same;
  if (typeof value === 'boolean') return (value === (text !== '')) === same;
  if (!isNodes(value)) return (value.string === text) === same;
  for (let index = 0; index < value.length; index++) {
    if (hasValue(machine.tree, value[index], text) === same) return true;
  }
  return false;
}

/** `value = number` if `same`, or else `value != number`. */
export function compareWithNumber(machine: Machine, value: Value, number: number, same: boolean): boolean {
  if (typeof value === 'number') return (value === number) === same;
  if (typeof value === 'boolean') return (value === !!number) === same;
  if (!isNodes(value)) return (numberOf(machine, value) === number) === same;
  for (let index = 0; index < value.length; index++) {
    if ((numberOfNode(machine, value[index]) === number) === same) return true;
  }
  return false;
}

function compare(machine: Machine, left: Value, right: Value, same: boolean): boolean {
  if (typeof left === 'boolean' || typeof right === 'boolean') return (booleanOf(left) === booleanOf(right)) === same;
  if (typeof right === 'number') return compareWithNumber(machine, left, right, same);
  if (typeof left === 'number') return compareWithNumber(machine, right, left, same);
  if (!isNodes(right)) return compareWithString(machine, left, stringOf(machine, right), same);
  if (!isNodes(left)) return compareWithString(machine, right, stringOf(machine, left), same);
  if (left.length === 0 || right.length === 0) return false;
  const { tree } = machine;
  if (same) return left.length < right.length ? shareValue(tree, left, right) : shareValue(tree, right, left);
  const first = tree.stringValue(left[0]);
  return compareWithString(machine, right, first, false) || compareWithString(machine, left, first, false);
}

export function equal(machine: Machine, left: Value, right: Value): boolean {
  return compare(machine, left, right, true);
}

export function unequal(machine: Machine, left: Value, right: Value): boolean {
  return compare(machine, left, right, false);
}

/** The number of an operand that is most likely to make an ordering true: the greatest of its nodes', or the least. */
function extreme(machine: Machine, value: Value, other: Value, greatest: boolean): number {
  if (typeof value !== 'object') return numberOf(machine, value);
  if (typeof other === 'boolean') return booleanOf(value) ? 1 : 0;
  if (!isNodes(value)) return numberOf(machine, value);
  let best = Number.NaN;
  for (const node of value) {
    const number = numberOfNode(machine, node);
    if (Number.isNaN(best) || (greatest ? number > best : number < best)) best = number;
  }
  return best;
}

export function less(machine: Machine, left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left < right;
  return extreme(machine, left, right, false) < extreme(machine, right, left, true);
}

export function lessOrEqual(machine: Machine, left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left <= right;
  return extreme(machine, left, right, false) <= extreme(machine, right, left, true);
}
