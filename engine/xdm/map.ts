import { findLeaf, type Id, leavesOf, type Trie, withLeaf } from './hash-trie.js';
import { type AtomicValue, EMPTY, FunctionItem, type Sequence } from './items.js';
import { ANY_MAP, type Signature, signatureOf } from './sequence-type.js';
import { mapKey } from './value-table.js';

type Entry = readonly [AtomicValue, Sequence];

interface Change {
  readonly id: Id;
  /** Undefined for a key that was removed. */
  readonly entry: Entry | undefined;
  /** The order in which keys were added, or `IN_PLACE`. */
  readonly serial: number;
}

/** The key is in the table, and keeps its place there. */
const IN_PLACE = 0;
const SIGNATURE = signatureOf(ANY_MAP) as Signature;
const NO_ENTRIES: ReadonlyMap<Id, Entry> = new Map();

/**
 * A map item: a native table, which versions share and never change, and a persistent trie of the changes since.
 * A version that has been read often enough to pay for it takes a table of its own. Keys stay in the order of insertion.
 */
export class XdmMap extends FunctionItem {
  static readonly EMPTY: XdmMap = new XdmMap(NO_ENTRIES, 0, undefined, IN_PLACE);
  private slowReads = 0;

  /** Use `MapBuilder` or `put`. */
  constructor(
    private table: ReadonlyMap<Id, Entry>,
    readonly size: number,
    private changes: Trie<Change>,
    private readonly lastSerial: number,
  ) {
    super();
  }

  get name(): undefined {
    return undefined;
  }

  get signature(): Signature {
    return SIGNATURE;
  }

  get(key: AtomicValue): Sequence | undefined {
    const id = mapKey(key);
    if (this.changes !== undefined) {
      const change = findLeaf(this.changes, id);
      if (++this.slowReads > 2 * this.size + 16) this.applyChanges();
      if (change !== undefined) return change.entry?.[1];
    }
    return this.table.get(id)?.[1];
  }

  put(key: AtomicValue, value: Sequence): XdmMap {
    const id = mapKey(key);
    const { table, changes, lastSerial } = this;
    const earlier = findLeaf(changes, id);
    const isNew = earlier === undefined ? !table.has(id) : earlier.entry === undefined;
    const serial = isNew ? lastSerial + 1 : (earlier?.serial ?? IN_PLACE);
    const changed = withLeaf(changes, { id, entry: [key, value], serial });
    return new XdmMap(table, isNew ? this.size + 1 : this.size, changed, lastSerial + 1);
  }

  remove(key: AtomicValue): XdmMap {
    if (this.get(key) === undefined) return this;
    if (this.size === 1) return XdmMap.EMPTY;
    const changed = withLeaf(this.changes, { id: mapKey(key), entry: undefined, serial: IN_PLACE });
    return new XdmMap(this.table, this.size - 1, changed, this.lastSerial + 1);
  }

  entries(): Iterable<Entry> {
    const { changes } = this;
    if (changes !== undefined) {
      if (this.size === 1 && !Array.isArray(changes) && changes.entry !== undefined) return [changes.entry];
      this.applyChanges();
    }
    return this.table.values();
  }

  /** Takes one atomic value. */
  call(key: Sequence): Sequence {
    return this.get(key as AtomicValue) ?? EMPTY;
  }

  private applyChanges(): void {
    const table = new Map(this.table);
    for (const { id, entry, serial } of leavesOf(this.changes).sort((left, right) => left.serial - right.serial)) {
      if (entry === undefined || serial !== IN_PLACE) table.delete(id);
      if (entry !== undefined) table.set(id, entry);
    }
    this.table = table;
    this.changes = undefined;
  }
}

/** Makes one map. It must not be used after `finish`. */
export class MapBuilder {
  private readonly table = new Map<Id, Entry>();

  get size(): number {
    return this.table.size;
  }

  has(key: AtomicValue): boolean {
    return this.table.has(mapKey(key));
  }

  get(key: AtomicValue): Sequence | undefined {
    return this.table.get(mapKey(key))?.[1];
  }

  set(key: AtomicValue, value: Sequence): void {
    this.table.set(mapKey(key), [key, value]);
  }

  finish(): XdmMap {
    return new XdmMap(this.table, this.table.size, undefined, IN_PLACE);
  }
}
