import { fail } from '../../base/errors.js';
import type { NodeSet, Value } from '../../core/machine/function-definition.js';
import type { Machine, RunState } from '../../core/machine/machine.js';
import { NO_NODES, unionOver } from '../../core/nodes/node-sets.js';
import { isNodes, stringOf } from '../../core/values/conversions.js';
import { ValueIndex } from './value-index.js';

/** The keys that are being built. */
class OpenKeys {
  count = 0;
}

export const keyOf = (machine: Machine, name: string): Key =>
  machine.declaration(`key ${name}`, () => new Key(machine, name));

/** An xsl:key. A document is indexed when the key is first used on it. */
export class Key implements RunState {
  /** By root; undefined while it is being built. */
  private readonly indexes = new Map<number, ValueIndex | undefined>();
  private lastRoot = 0;
  private lastIndex: ValueIndex | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly name: string,
  ) {}

  find(context: number, value: string, depth: number): NodeSet {
    return this.indexAround(context, depth).find(value);
  }

  findByNode(context: number, node: number, depth: number): NodeSet {
    return node === 0 ? NO_NODES : this.indexAround(context, depth).findByNode(node);
  }

  findAll(context: number, value: Value, depth: number): NodeSet {
    if (!isNodes(value)) return this.find(context, stringOf(this.machine, value), depth);
    return unionOver(this.machine.tree, value, (node) => this.findByNode(context, node, depth));
  }

  reset(): void {
    this.indexes.clear();
    this.lastRoot = 0;
    this.lastIndex = undefined;
  }

  private indexAround(node: number, depth: number): ValueIndex {
    const root = this.machine.tree.root(node);
    return root === this.lastRoot ? (this.lastIndex as ValueIndex) : this.indexOf(root, depth);
  }

  private indexOf(root: number, depth: number): ValueIndex {
    const { indexes, machine } = this;
    let index = indexes.get(root);
    if (index === undefined) {
      if (indexes.has(root)) fail('CIRCULAR_REFERENCE', `the key "${this.name}" depends on itself`);
      const build = machine.link(JSON.stringify(['key', this.name]));
      if (indexes.size === 0) machine.resetLater(this);
      indexes.set(root, undefined);
      index = new ValueIndex(machine.tree);
      const open = machine.part(OpenKeys);
      open.count++;
      const next = build(index, root, depth + 1) as readonly string[] | undefined;
      indexes.set(root, index);
      if (--open.count === 0) for (const name of next ?? []) keyOf(machine, name).indexOf(root, depth);
    }
    this.lastRoot = root;
    this.lastIndex = index;
    return index;
  }
}
