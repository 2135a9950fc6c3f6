import type { NodeSet, Value } from './function-definition.js';
import type { Machine } from './machine.js';
import { unionOver } from './node-sets.js';
import { ValueIndex } from './value-index.js';
import { isNodes, NO_NODES, parseNumber, stringOf } from './values.js';

/** An index costs about as much as this many scans. */
const SCANS_BEFORE_INDEX = 6;
const SMALLEST_INDEXED = 8;

/** The nodes that a join searches, with an index once it has been searched often enough: see xpath/join.ts. */
export class JoinTable {
  indexed = false;
  /** There is one from the time when `startIndex` is true. */
  index = undefined as unknown as ValueIndex;
  private scans = 0;
  /** For comparison with a number, which `1`, `01` and `1.0` all equal. */
  private byNumber: Map<number, NodeSet> | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    readonly nodes: NodeSet,
  ) {}

  /** True once, when the caller should add every node's keys to `index`. */
  startIndex(): boolean {
    if (++this.scans !== SCANS_BEFORE_INDEX || this.nodes.length < SMALLEST_INDEXED) return false;
    this.index = new ValueIndex(this.machine.tree);
    return true;
  }

  /** At least the nodes that have a key equal to the probe. */
  find(probe: Value): NodeSet {
    const { machine, index } = this;
    if (typeof probe === 'boolean') return this.nodes;
    if (isNodes(probe)) return unionOver(machine.tree, probe, (node) => index.findByNode(node));
    if (typeof probe !== 'number') return index.find(stringOf(machine, probe));
    this.byNumber ??= this.indexNumbers();
    return this.byNumber.get(probe) ?? NO_NODES;
  }

  private indexNumbers(): Map<number, NodeSet> {
    const { machine } = this;
    const spellings = new Map<number, NodeSet[]>();
    this.index.forEach((value, nodes) => {
      const number = parseNumber(machine, value);
      if (Number.isNaN(number)) return;
      const known = spellings.get(number);
      if (known === undefined) spellings.set(number, [nodes]);
      else known.push(nodes);
    });
    return new Map([...spellings].map(([number, sets]) => [number, unionOver(machine.tree, sets, (nodes) => nodes)]));
  }
}
