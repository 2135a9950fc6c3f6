import type { NodeSet } from '../machine/function-definition.js';
import type { Machine } from '../machine/machine.js';
import { parseNumber } from '../values/numbers.js';
import { collationRanks } from './collation.js';
import { mergeSort } from './merge-sort.js';

/** The attributes of an xsl:sort, and its key for each node. */
export type SortColumn = readonly [
  keys: string[] | number[],
  dataType: string,
  order: string,
  language: string | undefined,
  caseOrder: string | undefined,
];

/*
 * Every comparison is of two numbers. Nodes are sorted by a rank for the first key, and then each run of equal ranks
 * by the next. A text counts as a series of keys, each made of a few of its code units.
 */

const UNITS_IN_RANK = 3;
/** One more than the number of code units, since 0 stands for the end of the text. */
const RADIX = 0x10001;

class Workspace {
  readonly order: Int32Array;
  readonly spare: Int32Array;
  readonly ranks: Float64Array;

  constructor(size: number) {
    this.order = new Int32Array(size);
    this.spare = new Int32Array(size);
    this.ranks = new Float64Array(size);
  }
}

const SHARED_SIZE = 4096;
let shared: Workspace | undefined;

/** Surrogates are moved above the rest of the BMP, so that the order of code units is that of code points. */
function rankOfText(text: string, offset: number): number {
  let rank = 0;
  for (let index = offset; index < offset + UNITS_IN_RANK; index++) {
    const unit = index < text.length ? text.charCodeAt(index) : -1;
    rank = rank * RADIX + 1 + (unit < 0xd800 ? unit : unit < 0xe000 ? unit + 0x2000 : unit - 0x800);
  }
  return rank;
}

/** NaN comes before every number. */
function rankOfNumber(number: number): number {
  return Number.isNaN(number) ? Number.NEGATIVE_INFINITY : Math.max(number, -Number.MAX_VALUE);
}

/** Numbers, or texts that sort by code point. */
function keysOf(machine: Machine, column: SortColumn, first: SortColumn): SortColumn[0] {
  const [keys, dataType, , language, caseOrder] = column;
  if (typeof keys[0] === 'number') return keys;
  if (dataType === 'number') return (keys as string[]).map((text) => parseNumber(machine, text));
  const collation = machine.habits.collationOf({ language, caseOrder }, { language: first[3], caseOrder: first[4] });
  return collation ? collationRanks(keys as string[], collation.language || 'en', collation.caseOrder) : keys;
}

/** A stable sort (XSLT 1.0, section 10). */
export function sortNodes(machine: Machine, nodes: NodeSet, columns: readonly SortColumn[]): NodeSet {
  const { length } = nodes;
  if (length < 2) return nodes;
  shared ??= new Workspace(SHARED_SIZE);
  const { order, spare, ranks } = length <= SHARED_SIZE ? shared : new Workspace(length);
  const keysByColumn = columns.map((column) => keysOf(machine, column, columns[0]));
  for (let index = 0; index < length; index++) order[index] = index;

  // Four numbers for each range that is still to be sorted.
  const pending = [0, length, 0, 0];
  while (pending.length > 0) {
    const offset = pending.pop() as number;
    const column = pending.pop() as number;
    const end = pending.pop() as number;
    const start = pending.pop() as number;
    const keys = keysByColumn[column];
    const sign = columns[column][2] === 'descending' ? -1 : 1;
    for (let index = start; index < end; index++) {
      const key = keys[order[index]];
      ranks[order[index]] = sign * (typeof key === 'string' ? rankOfText(key, offset) : rankOfNumber(key));
    }
    mergeSort(order, spare, ranks, start, end);
    for (let from = start, to = start + 1; from < end; from = to++) {
      while (to < end && ranks[order[to]] === ranks[order[from]]) to++;
      if (to - from === 1) continue;
      const key = keys[order[from]];
      const next = offset + UNITS_IN_RANK;
      if (typeof key === 'string' && key.length >= next) pending.push(from, to, column, next);
      else if (column + 1 < columns.length) pending.push(from, to, column + 1, 0);
    }
  }
  const sorted = nodes.slice();
  for (let index = 0; index < length; index++) sorted[index] = nodes[order[index]];
  return sorted;
}
