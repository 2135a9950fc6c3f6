import type { NodeSet } from '../../core/machine/function-definition.js';
import { NO_NODES } from '../../core/nodes/node-sets.js';
import { soleLeaf } from '../../core/values/node-text.js';
import { ValueFlag } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';

/** The four cells of a slot. */
enum Slot {
  Hash,
  /** The value's offset in the heap, where it is ASCII, or `~index` in `texts`. */
  Start,
  Length,
  /** The one node, `~index` in `lists`, or 0 in a free slot. */
  Nodes,
  Size,
}

/** Unknown to a document's author, who could otherwise choose values that collide. No result depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

function mix(hash: number, unit: number): number {
  const product = Math.imul(hash ^ unit, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * Nodes by a string value, in an open hash table. A value that lies in the heap is hashed and compared there, so a
 * large index leaves the garbage collector next to nothing to trace.
 */
export class ValueIndex {
  private slots = new Int32Array(4 * Slot.Size);
  private used = 0;
  private readonly texts: string[] = [];
  private readonly lists: number[][] = [];

  constructor(private readonly tree: Tree) {}

  /** Nodes must be added in document order. */
  add(value: string, node: number): void {
    const slot = this.slotOfText(value);
    if (this.slots[slot + Slot.Nodes] === 0) this.occupy(slot, ~(this.texts.push(value) - 1), value.length, node);
    else this.append(slot, node);
  }

  /** As `add`, with the string-value of `holder`. */
  addByNode(holder: number, node: number): void {
    const { tree } = this;
    const leaf = this.asciiLeaf(holder);
    if (leaf === 0) {
      this.add(tree.stringValue(holder), node);
      return;
    }
    const slot = this.slotOfBytes(tree.start[leaf], tree.size[leaf]);
    if (this.slots[slot + Slot.Nodes] === 0) this.occupy(slot, tree.start[leaf], tree.size[leaf], node);
    else this.append(slot, node);
  }

  find(value: string): NodeSet {
    return this.nodesAt(this.slotOfText(value));
  }

  findByNode(holder: number): NodeSet {
    const { tree } = this;
    const leaf = this.asciiLeaf(holder);
    if (leaf === 0) return this.find(tree.stringValue(holder));
    return this.nodesAt(this.slotOfBytes(tree.start[leaf], tree.size[leaf]));
  }

  /** In no particular order. */
  forEach(visit: (value: string, nodes: NodeSet) => void): void {
    const { slots } = this;
    for (let slot = 0; slot < slots.length; slot += Slot.Size) {
      if (slots[slot + Slot.Nodes] === 0) continue;
      const start = slots[slot + Slot.Start];
      const value = start < 0 ? this.texts[~start] : this.tree.heap.ascii(start, slots[slot + Slot.Length]);
      visit(value, this.nodesAt(slot));
    }
  }

  private asciiLeaf(holder: number): number {
    const { tree } = this;
    const leaf = soleLeaf(tree, holder);
    return tree.start[leaf] >= 0 && tree.extra[leaf] & ValueFlag.Ascii ? leaf : 0;
  }

  private nodesAt(slot: number): NodeSet {
    const nodes = this.slots[slot + Slot.Nodes];
    return nodes > 0 ? [nodes] : nodes === 0 ? NO_NODES : this.lists[~nodes];
  }

  /** The slot that has the value, or else the free one that would take it, which gets its hash. */
  private slotOfText(value: string): number {
    const { slots } = this;
    const { length } = value;
    let hash = SEED;
    for (let index = 0; index < length; index++) hash = mix(hash, value.charCodeAt(index));
    const mask = slots.length - Slot.Size;
    let slot = hash & mask;
    for (; slots[slot + Slot.Nodes] !== 0; slot = (slot + Slot.Size) & mask) {
      if (slots[slot + Slot.Hash] !== hash || slots[slot + Slot.Length] !== length) continue;
      const known = slots[slot + Slot.Start];
      if (known < 0 ? this.texts[~known] === value : this.tree.heap.equalsText(known, value)) return slot;
    }
    slots[slot + Slot.Hash] = hash;
    return slot;
  }

  /** As `slotOfText`. */
  private slotOfBytes(start: number, length: number): number {
    const { slots } = this;
    const { heap } = this.tree;
    const { bytes } = heap;
    let hash = SEED;
    for (let index = 0; index < length; index++) hash = mix(hash, bytes[start + index]);
    const mask = slots.length - Slot.Size;
    let slot = hash & mask;
    for (; slots[slot + Slot.Nodes] !== 0; slot = (slot + Slot.Size) & mask) {
      if (slots[slot + Slot.Hash] !== hash || slots[slot + Slot.Length] !== length) continue;
      const known = slots[slot + Slot.Start];
      if (known < 0 ? heap.equalsText(start, this.texts[~known]) : heap.repeats(known, start, length)) return slot;
    }
    slots[slot + Slot.Hash] = hash;
    return slot;
  }

  private occupy(slot: number, start: number, length: number, node: number): void {
    const { slots } = this;
    slots[slot + Slot.Start] = start;
    slots[slot + Slot.Length] = length;
    slots[slot + Slot.Nodes] = node;
    if (++this.used * Slot.Size > 0.7 * slots.length) this.grow();
  }

  private append(slot: number, node: number): void {
    const nodes = this.slots[slot + Slot.Nodes];
    if (nodes < 0) {
      const list = this.lists[~nodes];
      if (list[list.length - 1] !== node) list.push(node);
    } else if (nodes !== node) this.slots[slot + Slot.Nodes] = ~(this.lists.push([nodes, node]) - 1);
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * (old.length < 4096 ? 8 : 2));
    const mask = slots.length - Slot.Size;
    for (let from = 0; from < old.length; from += Slot.Size) {
      if (old[from + Slot.Nodes] === 0) continue;
      let slot = old[from + Slot.Hash] & mask;
      while (slots[slot + Slot.Nodes] !== 0) slot = (slot + Slot.Size) & mask;
      for (let cell = 0; cell < Slot.Size; cell++) slots[slot + cell] = old[from + cell];
    }
    this.slots = slots;
  }
}
