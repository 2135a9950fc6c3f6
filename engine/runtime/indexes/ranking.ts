import { countUpTo } from '../../core/nodes/node-sets.js';

/** Each block of `weigh` is made of this many smaller ones. */
const BRANCHES = 8;

/** The greater of two numbers, where NaN is the least. */
export function greater(one: number, other: number): number {
  return one >= other || Number.isNaN(other) ? one : other;
}

/**
 * A number for each row of a table, for `KEY > PROBE` and the other orderings. With `<`, keys and probes are negated,
 * so a row always passes by being above a bound. A row with several keys has the best; one with none has NaN.
 */
export class Ranking {
  /** A binary tree of maxima. Node 1 is the top, the children of N are 2N and 2N + 1, and row R is `leaves + R`. */
  private readonly maxima: Float64Array;
  private readonly leaves: number;
  /** The keys only rise or only fall, so the rows that pass stand together. */
  isMonotonic = false;
  /** By its middle: a block's keys, negated and sorted, and the running total of their weights. */
  private readonly blocks = new Map<number, [keys: number[], totals: number[]]>();

  constructor(
    private readonly rows: number,
    readonly sign: 1 | -1,
    private readonly isStrict: boolean,
  ) {
    this.leaves = 2 << (31 - Math.clz32(rows));
    this.maxima = new Float64Array(2 * this.leaves).fill(Number.NaN);
  }

  /** The first row is at position 1. */
  add(key: number, position: number): void {
    const leaf = this.leaves + position - 1;
    this.maxima[leaf] = greater(this.maxima[leaf], this.sign * key);
  }

  close(): this {
    const { maxima, leaves } = this;
    for (let node = leaves - 1; node > 0; node--) maxima[node] = greater(maxima[2 * node], maxima[2 * node + 1]);
    const keys = maxima.subarray(leaves, leaves + this.rows);
    this.isMonotonic = [1, -1].some((way) => keys.every((key, row) => row === 0 || way * key >= way * keys[row - 1]));
    return this;
  }

  /** The nearest row that passes, from this one on in the direction of `step`, or -1. */
  seek(row: number, step: 1 | -1, bound: number): number {
    const { leaves } = this;
    const farSide = step > 0 ? 1 : 0;
    let node = leaves + row;
    for (; !this.passes(node, bound); node += step) {
      while (node > 1 && (node & 1) === farSide) node >>= 1;
      if (node === 1) return -1;
    }
    while (node < leaves) {
      node = 2 * node + 1 - farSide;
      if (!this.passes(node, bound)) node += step;
    }
    return node - leaves;
  }

  /** The total weight of the rows before `end` that pass. The weights must add up alike in any order. */
  weigh(end: number, bound: number, weightOf: (row: number) => number): number {
    let total = 0;
    let row = 0;
    let size = 1;
    while (size < this.rows) size *= BRANCHES;
    for (; size > BRANCHES; size /= BRANCHES) {
      for (; row < end && Math.min(row + size, this.rows) <= end; row += size) {
        const [keys, totals] = this.blocks.get(row + size / 2) ?? this.sortBlock(row, size, weightOf);
        total += totals[countUpTo(keys, -bound, this.isStrict)];
      }
    }
    for (; row < end; row++) if (this.passes(this.leaves + row, bound)) total += weightOf(row);
    return total;
  }

  private passes(node: number, bound: number): boolean {
    return this.isStrict ? this.maxima[node] > bound : this.maxima[node] >= bound;
  }

  private sortBlock(start: number, size: number, weightOf: (row: number) => number): [number[], number[]] {
    const keys = this.maxima.subarray(this.leaves);
    const rows: number[] = [];
    for (let row = start; row < start + size && row < this.rows; row++) if (!Number.isNaN(keys[row])) rows.push(row);
    rows.sort((one, other) => keys[other] - keys[one]);
    const totals = [0];
    for (const row of rows) totals.push(totals[totals.length - 1] + weightOf(row));
    const block: [number[], number[]] = [rows.map((row) => -keys[row]), totals];
    this.blocks.set(start + size / 2, block);
    return block;
  }
}
