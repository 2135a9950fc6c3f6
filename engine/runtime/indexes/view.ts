import type { Value } from '../../core/machine/function-definition.js';
import { countUpTo } from '../../core/nodes/node-sets.js';
import { extreme } from './comparisons.js';
import type { Ranking } from './ranking.js';
import type { Table } from './table.js';

/** The numbers that the rows of a table add to a count or a sum. A row may have any number of them. */
export class Terms {
  readonly values: number[] = [];
  /** For each row and for the end: how many terms come before it, and their sum from the first on. */
  readonly starts: Int32Array;
  readonly totals: Float64Array;
  /** The sum of their sizes, if all are integers. Below 2^53 nothing is rounded, so any order gives the same sum. */
  magnitude = 0;
  /** They are in document order, which they need not be if one row holds another. */
  isOrdered = true;
  private total = 0;
  private last = 0;

  constructor(rows: number) {
    this.starts = new Int32Array(rows + 1);
    this.totals = new Float64Array(rows + 1);
  }

  add(value: number, node: number): void {
    this.values.push(value);
    this.total += value;
    this.magnitude += Number.isInteger(value) ? Math.abs(value) : Number.POSITIVE_INFINITY;
    this.isOrdered &&= node > this.last;
    this.last = node;
  }

  /** The first row is at position 1. */
  endRow(position: number): void {
    this.starts[position] = this.values.length;
    this.totals[position] = this.total;
  }
}

/** The rows of a table that one evaluation of a search can select. */
export class View {
  private from = 0;
  private to: number;
  private isExact: boolean;
  private ranking: Ranking | undefined = undefined;
  private bound = 0;

  /** It has the nodes from `low` up to `high`, or all. Its totals leave out the ancestors of `inside`. */
  constructor(
    private readonly table: Table,
    low?: number,
    high = 0,
    private readonly inside = 0,
  ) {
    const { nodes } = table;
    this.isExact = table.isExact;
    this.to = nodes.length;
    if (low === undefined || nodes.length === 0) return;
    // An axis runs to one end of the table, so one search is enough.
    if (low > nodes[0]) this.from = countUpTo(nodes, low, true);
    if (high <= nodes[nodes.length - 1]) this.to = countUpTo(nodes, high, true);
  }

  /** Keeps at least the rows whose rank passes against a probe. */
  restrict(probe: Value): void {
    const { ranking, machine } = this.table;
    if (ranking === undefined || typeof probe === 'boolean' || this.from >= this.to) {
      this.isExact = false;
      return;
    }
    this.bound = ranking.sign * extreme(machine, probe, 0, ranking.sign < 0);
    if (ranking.isMonotonic) {
      const first = ranking.seek(this.from, 1, this.bound);
      this.to = first < 0 ? 0 : ranking.seek(this.to - 1, -1, this.bound) + 1;
      this.from = Math.max(first, this.from);
    } else this.ranking = ranking;
  }

  /** Takes the first node that is left, or with a step of -1 the last; 0 if there is none. */
  take(step: 1 | -1): number {
    if (this.from >= this.to) return 0;
    let row = step > 0 ? this.from : this.to - 1;
    if (this.ranking !== undefined) row = this.ranking.seek(row, step, this.bound);
    if (row < this.from || row >= this.to) return 0;
    if (step > 0) this.from = row + 1;
    else this.to = row;
    return this.table.nodes[row];
  }

  /**
   * What adding the rows' terms to `initial` in document order gives, or nothing if it takes a visit to each row. In a
   * table without terms, each row counts 1.
   */
  total(initial: number): number | undefined {
    if (!this.isExact) return undefined;
    const { nodes, terms, machine } = this.table;
    const { parent } = machine.tree;
    const { from, ranking, bound } = this;
    let { to } = this;
    const holes: number[] = [];
    for (let ancestor = parent[this.inside]; ancestor !== 0; ancestor = parent[ancestor]) {
      const row = countUpTo(nodes, ancestor, true);
      if (row < from || row >= to || nodes[row] !== ancestor) continue;
      if (row === to - 1) to--;
      else if (terms === undefined || terms.starts[row] < terms.starts[row + 1]) holes.push(row);
    }
    if (from >= to) return initial;
    if (terms === undefined || (Number.isInteger(initial) && terms.magnitude + Math.abs(initial) < 2 ** 53)) {
      const running = (row: number): number => terms?.totals[row] ?? row;
      const before = (end: number): number =>
        ranking?.weigh(end, bound, (row) => running(row + 1) - running(row)) ?? running(end);
      let total = before(to) - before(from);
      for (const row of holes) total -= before(row + 1) - before(row);
      return initial + total;
    }
    if (ranking !== undefined || holes.length > 0 || !terms.isOrdered) return undefined;
    const { values, starts, totals } = terms;
    if (starts[from] === 0 && initial === 0) return totals[to];
    let total = initial;
    for (let term = starts[from], end = starts[to]; term < end; term++) total += values[term];
    return total;
  }
}
