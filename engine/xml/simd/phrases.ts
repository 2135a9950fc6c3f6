// Pieces of WebAssembly text that the kernel's functions share. The engine does not inline calls, so these are macros.
import { utf8Bytes } from '#platform';
import { Table } from './layout.js';

/** A number, a `$local`, or an expression. */
type Operand = number | string;

export function value(operand: Operand): string {
  if (typeof operand === 'number') return `(i32.const ${operand})`;
  return operand[0] === '$' ? `(local.get ${operand})` : operand;
}

const binary = (name: string) => (left: Operand, right: Operand) => `(i32.${name} ${value(left)} ${value(right)})`;

export const add = binary('add');
export const subtract = binary('sub');
export const multiply = binary('mul');
export const and = binary('and');
export const or = binary('or');
export const xor = binary('xor');
export const shiftLeft = binary('shl');
export const shiftRight = binary('shr_u');
export const is = binary('eq');
export const isNot = binary('ne');
/** Comparisons are unsigned. */
export const below = binary('lt_u');
export const above = binary('gt_u');

export const not = (operand: Operand) => `(i32.eqz ${value(operand)})`;
export const lowestBit = (operand: Operand) => `(i32.ctz ${value(operand)})`;
export const choose = (condition: Operand, yes: Operand, no: Operand) =>
  `(select ${value(yes)} ${value(no)} ${value(condition)})`;
export const set = (local: string, operand: Operand) => `(local.set ${local} ${value(operand)})`;
export const advance = (local: string, by: Operand) => set(local, add(local, by));
export const locals = (type: 'i32' | 'v128', names: string) =>
  names.replace(/\S+/g, (name) => `(local ${name} ${type})`);

const load =
  (name: string) =>
  (address: Operand, offset = 0) =>
    `(${name} offset=${offset} ${value(address)})`;
const store = (name: string) => (address: Operand, offset: number, operand: Operand) =>
  `(${name} offset=${offset} ${value(address)} ${value(operand)})`;

export const byteAt = load('i32.load8_u');
export const pairAt = load('i32.load16_u');
export const wordAt = load('i32.load');
export const vectorAt = load('v128.load');
export const putByte = store('i32.store8');
export const putWord = store('i32.store');
export const putVector = store('v128.store');

/** Up to four ASCII characters as they lie in memory. */
export const spelt = (text: string): number => utf8Bytes(text).reduceRight((word, byte) => (word << 8) | byte, 0);

/** A bit for each of the sixteen bytes that has its high bit set. */
export const highBits = (vector: string) => `(i8x16.bitmask ${value(vector)})`;
export const equalBytes = (left: string, right: string) => `(i8x16.eq ${value(left)} ${value(right)})`;

/** A bit for each byte of `$vector` that is either a control character or in the table, but not both. */
export function stopsIn(table: Operand): string {
  const nibbles = `(v128.and (local.get $vector) ${vectorAt(Table.LowNibble)})`;
  const listed = equalBytes('$vector', `(i8x16.swizzle ${vectorAt(table)} ${nibbles})`);
  return highBits(`(v128.xor ${listed} (i8x16.le_u (local.get $vector) ${vectorAt(Table.LastControl)}))`);
}

/** Moves `$next` to the next stop. `$high` is then 0 if all that was passed is ASCII. */
export function skipToStop(table: Table): string {
  return `${set('$high', 0)}
    (loop $skip
      ${set('$vector', vectorAt('$next'))}
      ${set('$stops', stopsIn(table))}
      (if ${not('$stops')} (then ${set('$high', or('$high', highBits('$vector')))} ${advance('$next', 16)} (br $skip))))
    ${set('$high', or('$high', and(highBits('$vector'), xor('$stops', subtract('$stops', 1)))))}
    ${advance('$next', lowestBit('$stops'))}`;
}
