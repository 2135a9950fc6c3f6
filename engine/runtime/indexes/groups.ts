import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { append, NO_NODES, unionOver } from '../../core/nodes/node-sets.js';
import { isNodes, numberOf, stringOf } from '../../core/values/conversions.js';
import { numberOfNode, parseNumber } from '../../core/values/numbers.js';
import { ValueIndex } from './value-index.js';

/** Nodes by a key, for `KEY = PROBE`. Either all the keys are strings, or all are numbers. */
export class Groups extends ValueIndex {
  private numeric = false;
  /** Of string keys, this is made for the first probe that is a number, which `1`, `01` and `1.0` all equal. */
  private byNumber: Map<number, number[]> | undefined = undefined;

  constructor(private readonly machine: Machine) {
    super(machine.tree);
  }

  addNumber(key: number, node: number): void {
    this.numeric = true;
    this.byNumber ??= new Map();
    append(this.byNumber, key, node);
  }

  /** The nodes that have a key equal to a value, or to the first node of a node-set. */
  equalTo(probe: Exclude<Value, boolean>): NodeSet {
    if (isNodes(probe)) return probe.length === 0 ? NO_NODES : this.equalToNode(probe[0]);
    if (!this.numeric && typeof probe !== 'number') return this.find(stringOf(this.machine, probe));
    this.byNumber ??= this.indexNumbers();
    return this.byNumber.get(numberOf(this.machine, probe)) ?? NO_NODES;
  }

  equalToNode(node: number): NodeSet {
    return this.numeric ? this.equalTo(numberOfNode(this.machine, node)) : this.findByNode(node);
  }

  private indexNumbers(): Map<number, number[]> {
    const { machine } = this;
    const spellings = new Map<number, NodeSet[]>();
    this.forEach((value, nodes) => {
      append(spellings, parseNumber(machine, value), nodes);
    });
    return new Map(
      [...spellings].map(([number, sets]) => [number, unionOver(machine.tree, sets, (nodes) => nodes) as number[]]),
    );
  }
}
