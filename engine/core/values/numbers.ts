import type { Tree } from '../../tree/tree.js';
import type { Machine } from '../machine/machine.js';
import { soleLeaf } from './node-text.js';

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
