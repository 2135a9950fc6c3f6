import type { NodeSet, Value } from './function-definition.js';
import type { Machine } from './machine.js';
import { addToIndex, unionOver } from './node-sets.js';
import { isNodes, NO_NODES, parseNumber, stringOf } from './values.js';

/** An index costs about as much as this many scans. */
const SCANS_BEFORE_INDEX = 6;
const SMALLEST_INDEXED = 8;

/** The nodes that a join searches, with an index once it has been searched often enough: see xpath/join.ts. */
export class JoinTable {
  indexed = false;
  private scans = 0;
  private index: Map<string | number, number[]> | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    readonly nodes: NodeSet,
  ) {}

  /** True once, when the caller should `add` every node's keys. */
  startIndex(): boolean {
    if (++this.scans !== SCANS_BEFORE_INDEX || this.nodes.length < SMALLEST_INDEXED) return false;
    this.index = new Map();
    return true;
  }

  add(key: string, node: number): void {
    if (this.index !== undefined) addToIndex(this.index, this.canonical(key), node);
  }

  /** At least the nodes that have a key equal to the probe. */
  find(probe: Value): NodeSet {
    const { machine } = this;
    if (typeof probe === 'boolean') return this.nodes;
    if (typeof probe === 'number') return this.index?.get(probe) ?? NO_NODES;
    if (isNodes(probe)) return unionOver(machine.tree, probe, (node) => this.find(machine.tree.stringValue(node)));
    return this.index?.get(this.canonical(stringOf(machine, probe))) ?? NO_NODES;
  }

  /** Keys that are equal as numbers share an entry, so that one index serves both kinds of comparison. */
  private canonical(key: string): string | number {
    const number = parseNumber(this.machine, key);
    return Number.isNaN(number) ? key : number;
  }
}
