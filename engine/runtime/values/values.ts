import { fail } from '../../base/errors.js';
import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { NO_NODES } from '../../core/nodes/node-sets.js';
import { isNodes, numberOf, stringOf } from '../../core/values/conversions.js';

export function booleanOf(value: Value): boolean {
  if (typeof value !== 'object') return !!value;
  return !isNodes(value) || value.length > 0;
}

export function nodeSetOf(node: number): NodeSet {
  return node === 0 ? NO_NODES : [node];
}

export function requireNodes(value: Value): NodeSet {
  if (isNodes(value)) return value;
  if (typeof value !== 'object') fail('XPATH_TYPE', `a ${typeof value} is used where a node-set is needed`);
  const hint = 'convert it with exsl:node-set(), declaring xmlns:exsl="http://exslt.org/common"';
  fail('XPATH_TYPE', 'a result tree fragment is used where a node-set is needed', hint);
}

export function nodesOrRoot(value: Value): NodeSet {
  return typeof value === 'object' && !isNodes(value) ? [value.root()] : requireNodes(value);
}

/** Whether a predicate of unknown type holds. */
export function holdsAt(value: Value, position: number): boolean {
  return typeof value === 'number' ? value === position : booleanOf(value);
}

/** The last position at which `[value]` can hold. */
export function predicateBound(value: Value): number {
  return typeof value === 'number' ? value : Number.POSITIVE_INFINITY;
}

/** The last position at which `position() <= value` can hold. */
export function comparisonBound(value: Value, machine: Machine): number {
  const several = typeof value === 'boolean' || (isNodes(value) && value.length > 1);
  return several ? Number.POSITIVE_INFINITY : numberOf(machine, value);
}

/** How many items stand before the only position that can hold. */
export function skipTo(bound: number): number {
  return bound >= 1 && bound < 2 ** 30 ? Math.floor(bound) - 1 : 0;
}

/** The string-value of each node, or else the one string. */
export function stringsOf(machine: Machine, value: Value): string[] {
  return isNodes(value) ? value.map((node) => machine.tree.stringValue(node)) : [stringOf(machine, value)];
}
