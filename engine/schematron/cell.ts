import type { Machine, RunState } from '../core/machine/machine.js';
import type { Linked } from '../core/machine/program.js';
import { keepTrees } from '../xpath3/runtime/temporaries.js';

/** Holds the value of a rule's variable or of a shared path, for the node that it was last asked about. */
export class Cell implements RunState {
  private node = 0;
  private value: unknown = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly compute: Linked,
  ) {}

  get(depth: number, node: number, position?: number, size?: number): unknown {
    return node === this.node ? this.value : this.evaluate(depth, node, position, size);
  }

  reset(): void {
    this.node = 0;
    this.value = undefined;
  }

  private evaluate(depth: number, node: number, position?: number, size?: number): unknown {
    const { machine } = this;
    const { count } = machine.tree;
    const value = this.compute(depth + 1, node, position, size);
    // The number of a node that has been freed would come to stand for another.
    if (machine.tree.count > count || machine.tree.documentOf(node).made !== undefined) keepTrees(machine);
    if (this.node === 0) machine.resetLater(this);
    this.node = node;
    this.value = value;
    return value;
  }
}
