import type { NodeSet, Value } from './function-definition.js';
import type { Machine, RunState } from './machine.js';
import { unionOver } from './node-sets.js';
import { fail, isNodes, NO_NODES, stringOf } from './values.js';

type Index = Map<string, number[]>;

/** An xsl:key. A document is indexed when the key is first used on it. */
export class Key implements RunState {
  /** By root; undefined while it is being built. */
  private readonly indexes = new Map<number, Index | undefined>();
  private lastRoot = 0;
  private lastIndex: Index | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly name: string,
  ) {}

  find(context: number, value: string, depth: number): NodeSet {
    const root = this.machine.tree.root(context);
    const index = root === this.lastRoot ? (this.lastIndex as Index) : this.indexOf(root, depth);
    return index.get(value) ?? NO_NODES;
  }

  findByNode(context: number, node: number, depth: number): NodeSet {
    return node === 0 ? NO_NODES : this.find(context, this.machine.tree.stringValue(node), depth);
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

  private indexOf(root: number, depth: number): Index {
    const { indexes, machine } = this;
    let index = indexes.get(root);
    if (index === undefined) {
      if (indexes.has(root)) fail('CIRCULAR_REFERENCE', `the key "${this.name}" depends on itself`);
      const build = machine.link(JSON.stringify(['key', this.name]));
      if (indexes.size === 0) machine.resetLater(this);
      indexes.set(root, undefined);
      index = new Map();
      machine.openKeys++;
      const next = build(index, root, depth + 1) as readonly string[] | undefined;
      indexes.set(root, index);
      if (--machine.openKeys === 0) for (const name of next ?? []) machine.key(name).indexOf(root, depth);
    }
    this.lastRoot = root;
    this.lastIndex = index;
    return index;
  }
}
