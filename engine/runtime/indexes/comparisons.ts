import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { isNodes, numberOf, stringOf } from '../../core/values/conversions.js';
import { hasValue, soleLeaf } from '../../core/values/node-text.js';
import { numberOfNode } from '../../core/values/numbers.js';
import type { Tree } from '../../tree/tree.js';
import { booleanOf } from '../values/values.js';
import { Groups } from './groups.js';
import { WIDE } from './memo.js';
import { greater } from './ranking.js';
import { SCANS_BEFORE_INDEX } from './table.js';

/* XPath 1.0, section 3.4. A fragment compares as a node-set that holds its root. */

export function sameValue(tree: Tree, left: number, right: number): boolean {
  const one = soleLeaf(tree, left);
  const other = soleLeaf(tree, right);
  const { start, size } = tree;
  if (one === 0 || other === 0 || start[one] < 0 || start[other] < 0) {
    return right !== 0 && hasValue(tree, left, tree.stringValue(right));
  }
  return size[one] === size[other] && tree.heap.repeats(start[one], start[other], size[one]);
}

export function nodeEquals(machine: Machine, node: number, value: Value): boolean {
  const { tree } = machine;
  if (typeof value === 'string') return hasValue(tree, node, value);
  if (typeof value === 'number') return numberOfNode(machine, node) === value;
  if (typeof value === 'boolean') return (node !== 0) === value;
  if (!isNodes(value)) return hasValue(tree, node, value.string);
  if (value.length === 1) return sameValue(tree, node, value[0]);
  return node !== 0 && includesValue(machine, value, tree.stringValue(node));
}

/** What comparisons have learnt of a long node-set. One that a variable, a key or a memo holds is met again and again. */
interface Summary {
  visits: number;
  groups: Groups | undefined;
  /** The least number, negated, and the greatest. */
  readonly extremes: number[];
}

const summaries = new WeakMap<NodeSet, Summary>();

function summaryOf(nodes: NodeSet): Summary | undefined {
  if (nodes.length < WIDE) return undefined;
  if (!summaries.has(nodes)) summaries.set(nodes, { visits: 0, groups: undefined, extremes: [] });
  return summaries.get(nodes);
}

function includesValue(machine: Machine, nodes: NodeSet, value: string | number): boolean {
  const summary = summaryOf(nodes);
  if (summary?.groups !== undefined) return summary.groups.equalTo(value).length > 0;
  let index = 0;
  for (; index < nodes.length; index++) {
    const node = nodes[index];
    if (typeof value === 'string' ? hasValue(machine.tree, node, value) : numberOfNode(machine, node) === value) break;
  }
  if (summary !== undefined) {
    summary.visits += index;
    if (summary.visits > SCANS_BEFORE_INDEX * nodes.length) {
      summary.groups = new Groups(machine);
      for (const node of nodes) summary.groups.addByNode(node, node);
    }
  }
  return index < nodes.length;
}

function shareValue(machine: Machine, fewer: NodeSet, more: NodeSet): boolean {
  return fewer.some((node) => nodeEquals(machine, node, more));
}

/** `value = text` if `same`, or else `value != text`. */
export function compareWithString(machine: Machine, value: Value, text: string, same: boolean): boolean {
  if (typeof value === 'string') return (value === text) === same;
  if (typeof value === 'number') return (value === numberOf(machine, text)) === same;
  if (typeof value === 'boolean') return (value === (text !== '')) === same;
  if (!isNodes(value)) return (value.string === text) === same;
  return same ? includesValue(machine, value, text) : value.some((node) => !hasValue(machine.tree, node, text));
}

/** `value = number` if `same`, or else `value != number`. */
export function compareWithNumber(machine: Machine, value: Value, number: number, same: boolean): boolean {
  if (typeof value === 'number') return (value === number) === same;
  if (typeof value === 'boolean') return (value === !!number) === same;
  if (!isNodes(value)) return (numberOf(machine, value) === number) === same;
  return same ? includesValue(machine, value, number) : value.some((node) => numberOfNode(machine, node) !== number);
}

function compare(machine: Machine, left: Value, right: Value, same: boolean): boolean {
  if (typeof left === 'boolean' || typeof right === 'boolean') return (booleanOf(left) === booleanOf(right)) === same;
  if (typeof right === 'number') return compareWithNumber(machine, left, right, same);
  if (typeof left === 'number') return compareWithNumber(machine, right, left, same);
  if (!isNodes(right)) return compareWithString(machine, left, stringOf(machine, right), same);
  if (!isNodes(left)) return compareWithString(machine, right, stringOf(machine, left), same);
  if (left.length === 0 || right.length === 0) return false;
  if (same) return left.length < right.length ? shareValue(machine, left, right) : shareValue(machine, right, left);
  const first = machine.tree.stringValue(left[0]);
  return compareWithString(machine, right, first, false) || compareWithString(machine, left, first, false);
}

export function equal(machine: Machine, left: Value, right: Value): boolean {
  return compare(machine, left, right, true);
}

export function unequal(machine: Machine, left: Value, right: Value): boolean {
  return compare(machine, left, right, false);
}

/** The number of an operand that is most likely to make an ordering true: the greatest of its nodes', or the least. */
export function extreme(machine: Machine, value: Value, other: Value, greatest: boolean): number {
  if (typeof value !== 'object') return numberOf(machine, value);
  if (typeof other === 'boolean') return booleanOf(value) ? 1 : 0;
  if (!isNodes(value)) return numberOf(machine, value);
  const [sign, extremes] = [greatest ? 1 : -1, summaryOf(value)?.extremes];
  let best = extremes?.[+greatest];
  if (best === undefined) {
    best = Number.NaN;
    for (const node of value) best = greater(best, sign * numberOfNode(machine, node));
    if (extremes !== undefined) extremes[+greatest] = best;
  }
  return sign * best;
}

export function less(machine: Machine, left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left < right;
  return extreme(machine, left, right, false) < extreme(machine, right, left, true);
}

export function lessOrEqual(machine: Machine, left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left <= right;
  return extreme(machine, left, right, false) <= extreme(machine, right, left, true);
}
