import { XsltError } from '../../base/errors.js';
import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { NO_NODES, unionOver } from '../../core/nodes/node-sets.js';
import { isNodes } from '../../core/values/conversions.js';
import type { Groups } from './groups.js';
import { isWide, Memo } from './memo.js';
import type { Ranking } from './ranking.js';
import type { Terms } from './view.js';

/* What a repeated search keeps between its evaluations: see xpath/table.ts. */

/** An index costs about as much as this many scans. */
export const SCANS_BEFORE_INDEX = 4;
const SMALLEST_INDEXED = 8;
const LARGEST_MERGED = 64;
const NEVER = 2 ** 30 - 1;

/** A search among some nodes. It goes through them one by one until that has cost as much as a table would. */
export class Scan {
  /** Each node that is visited takes 1. Below 0, the table is used. */
  credit: number = NEVER;
  table: Table | undefined = undefined;

  constructor(
    readonly nodes: NodeSet,
    /** How many nodes it covers. */
    readonly length: number = nodes.length,
  ) {
    if (length >= SMALLEST_INDEXED) this.credit = SCANS_BEFORE_INDEX * length;
  }

  /** A table tests nodes that the search might never have reached, so its errors are left for the search to meet. */
  abandon(error: unknown): void {
    if (!(error instanceof XsltError) || error.code === 'LIMIT_EXCEEDED' || error.code === 'TERMINATED') throw error;
    this.credit = NEVER;
  }
}

/** The scans of one step along an axis, by the parent or root that it stays within. */
export class AxisScans extends Memo {
  private readonly narrow = new Scan(NO_NODES);

  within(scope: number, second: unknown, third: unknown): Scan {
    const { tree } = this.machine;
    if (!isWide(tree, scope)) {
      this.narrow.credit = NEVER;
      return this.narrow;
    }
    const width = tree.end[scope] - scope;
    if (!this.holds(scope, second, third)) this.keep(new Scan(NO_NODES, width), scope, second, third);
    return this.value as Scan;
  }
}

/** Nodes in document order, called its rows, with the indexes that generated code has made of them. */
export class Table {
  groups: Groups | undefined = undefined;
  ranking: Ranking | undefined = undefined;
  terms: Terms | undefined = undefined;
  private parts: Map<NodeSet, Table> | undefined = undefined;

  constructor(
    readonly machine: Machine,
    readonly nodes: NodeSet,
    /** If not, it gets no indexes, and may hold rows that fail the conditions that led to it. */
    readonly isExact: boolean = nodes.length >= SMALLEST_INDEXED,
  ) {}

  /** At least the rows whose key equals the probe. Large groups are merged only for a search that wants them `whole`. */
  equalTo(probe: Value, whole: boolean): Table {
    const { machine, groups } = this;
    if (groups === undefined || typeof probe === 'boolean') return new Table(machine, this.nodes, false);
    if (isNodes(probe) && probe.length > 1) {
      const sets = probe.map((node) => groups.equalToNode(node));
      const merges = whole || sets.every(({ length }) => length <= LARGEST_MERGED);
      return new Table(machine, merges ? unionOver(machine.tree, sets, (nodes) => nodes) : this.nodes, false);
    }
    const nodes = groups.equalTo(probe);
    if (nodes.length < SMALLEST_INDEXED) return new Table(machine, nodes);
    this.parts ??= new Map();
    if (!this.parts.has(nodes)) this.parts.set(nodes, new Table(machine, nodes));
    return this.parts.get(nodes) as Table;
  }
}
