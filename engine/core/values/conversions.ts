import type { NodeSet, Value } from '../machine/function-definition.js';
import type { Machine } from '../machine/machine.js';
import { numberOfNode, parseNumber } from './numbers.js';

/* The values of XPath 1.0, which are also those that extension functions take and give. */

export const isNodes = Array.isArray as (value: unknown) => value is NodeSet;

export function stringOf(machine: Machine, value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return machine.habits.numberToString(value);
  if (typeof value === 'boolean') return value ? 'true' : 'false';
  if (!isNodes(value)) return value.string;
  return value.length === 0 ? '' : machine.tree.stringValue(value[0]);
}

export function numberOf(machine: Machine, value: Value): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return parseNumber(machine, value);
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (!isNodes(value)) return parseNumber(machine, value.string);
  return value.length === 0 ? Number.NaN : numberOfNode(machine, value[0]);
}
