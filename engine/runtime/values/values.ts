import { type ErrorCode, XsltError } from '../../base/errors.js';
import { Kind, TypeBits } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import type { NodeSet, Value } from '../machine/function-definition.js';
import type { Machine } from '../machine/machine.js';

export const NO_NODES: NodeSet = [0].slice(1);

export const isNodes = Array.isArray as (value: unknown) => value is NodeSet;

export function fail(code: ErrorCode, message: string, hint?: string, details?: Partial<XsltError>): never {
  throw Object.assign(new XsltError(code, message, { hint }), details);
}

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

export function booleanOf(value: Value): boolean {
  if (typeof value !== 'object') return !!value;
  return !isNodes(value) || value.length > 0;
}

const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;
/** Up to this many digits, an integer and a power of ten are exact, and so their quotient is rounded correctly. */
const EXACT_DIGITS = 15;

/** number() of a string (XPath 1.0, section 4.4). */
export function parseNumber(machine: Machine, text: string): number {
  const { length } = text;
  if (length === 0) return Number.NaN;
  if (length <= EXACT_DIGITS) {
    let value = 0;
    let index = 0;
    for (; index < length; index++) {
      const digit = text.charCodeAt(index) - 48;
      if (digit > 9 && index === 0) return Number.NaN;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (index === length) return value;
  }
  return machine.habits.parseNumber?.(text) ?? (NUMBER.test(text) ? Number(text) : Number.NaN);
}

/** The leaf that holds the whole string-value of a node, or 0 if there is no such leaf. */
export function soleLeaf(tree: Tree, node: number): number {
  if ((tree.type[node] & TypeBits.KindMask) > Kind.Element) return node;
  const child = node + 1 + tree.size[node];
  return tree.end[node] === child + 1 && tree.type[child] === Kind.Text ? child : 0;
}

export function numberOfNode(machine: Machine, node: number): number {
  const value = plainNumberOf(machine.tree, node, machine.habits.parseNumber !== undefined);
  return value >= 0 ? value : parseNumber(machine, machine.tree.stringValue(node));
}

/** Reads a plain decimal from its bytes; -1 for any other text. With `inParts`, its fraction is rounded by itself. */
export function plainNumberOf(tree: Tree, node: number, inParts = false): number {
  const leaf = soleLeaf(tree, node);
  const size = tree.size[leaf];
  if (size > 0 && size <= EXACT_DIGITS) {
    const { bytes } = tree.heap;
    let at = tree.start[leaf];
    const end = at + size;
    let value = 0;
    let scale = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - 48;
      if (digit >= 0 && digit <= 9) {
        value = value * 10 + digit;
        scale *= 10;
      } else if (digit === -2 && scale === 0 && size > 1) scale = 1;
      else break;
    }
    if (at === end) {
      if (scale === 0) return value;
      if (!inParts) return value / scale;
      const whole = Math.floor(value / scale);
      return whole + (value - whole * scale) / scale;
    }
  }
  return -1;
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
