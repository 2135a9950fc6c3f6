import type { Machine, RunState } from '../../core/machine/machine.js';
import type { DocumentInfo } from '../../tree/tree.js';
import { isNumericType, isTextType, Type } from '../../xdm/atomic-types.js';
import { atomizeAll } from '../../xdm/atomize.js';
import { numberOf } from '../../xdm/cast.js';
import { isCatchable } from '../../xdm/errors.js';
import { type AtomicValue, EMPTY, type Item, type Sequence, textOf, typeOf } from '../../xdm/items.js';
import { isList } from '../../xdm/sequences.js';

/** The last value of an expression that depends on one node at most, which is its anchor. */
export class Memo implements RunState {
  value: unknown = undefined;
  private anchor = -1;
  /** The number of a node is used again when its tree has been freed. */
  private document: DocumentInfo | undefined = undefined;

  constructor(private readonly machine: Machine) {}

  holds(anchor: number): boolean {
    return anchor === this.anchor && this.machine.tree.documentOf(anchor) === this.document;
  }

  keep(anchor: number, value: unknown): void {
    if (this.anchor < 0) this.machine.resetLater(this);
    this.anchor = anchor;
    this.document = this.machine.tree.documentOf(anchor);
    this.value = value;
  }

  reset(): void {
    this.anchor = -1;
    this.value = this.document = undefined;
  }
}

/** A shorter list is always scanned, and a longer one is scanned this many times before it gets an index. */
const SHORTEST_INDEXED = 12;
const SCANS = 3;

/** Positions in a list, in ascending order, by a key. */
type Positions<Key> = Map<Key, number[]>;

interface Index {
  scans: number;
  /** Null if it cannot be made. */
  byText?: Positions<string> | null;
  byNumber?: Positions<number> | null;
}

const isText = (value: AtomicValue): boolean => isTextType(typeOf(value));

/** Finds the items of a list for which `KEY = PROBE` may hold, once that list has been searched a few times. */
export class JoinIndex implements RunState {
  private indexes: WeakMap<readonly Item[], Index> | undefined = undefined;

  constructor(private readonly machine: Machine) {}

  isWanted(items: Sequence): boolean {
    if (!isList(items) || items.length < SHORTEST_INDEXED) return false;
    if (this.indexes === undefined) this.machine.resetLater(this);
    this.indexes ??= new WeakMap();
    const index = this.indexes.get(items);
    if (index === undefined) this.indexes.set(items, { scans: 1 });
    return index !== undefined && ++index.scans > SCANS;
  }

  /** All the items, if the values are of kinds that the index cannot compare. */
  candidates(items: readonly Item[], probe: Sequence, keyOf: (item: Item) => Sequence): readonly Item[] {
    const index = this.indexes?.get(items) as Index;
    const values = typeof probe === 'string' ? [probe] : atomizeAll(this.machine.tree, probe);
    let lists: (number[] | undefined)[];
    if (values.every(isText)) {
      const known =
        index.byText === undefined
          ? this.build(items, keyOf, (key) => (isText(key) ? textOf(key) : undefined))
          : index.byText;
      index.byText = known;
      if (known === null) return items;
      lists = values.map((value) => known.get(textOf(value)));
    } else {
      if (!values.every(isExactAsDouble)) return items;
      const known = index.byNumber === undefined ? this.build(items, keyOf, numberKey) : index.byNumber;
      index.byNumber = known;
      if (known === null) return items;
      lists = values.map((value) => known.get(numberOf(value)));
    }
    const positions =
      lists.length === 1
        ? lists[0]
        : [...new Set(lists.flatMap((list) => list ?? []))].sort((left, right) => left - right);
    return positions === undefined ? EMPTY : positions.map((position) => items[position]);
  }

  reset(): void {
    this.indexes = undefined;
  }

  /** A key that fails, or that a comparison would fail on, is left for the scan to meet. */
  private build<Key>(
    items: readonly Item[],
    keyOf: (item: Item) => Sequence,
    convert: (key: AtomicValue) => Key | undefined,
  ): Positions<Key> | null {
    const positions: Positions<Key> = new Map();
    try {
      for (let position = 0; position < items.length; position++) {
        for (const value of atomizeAll(this.machine.tree, keyOf(items[position]))) {
          const key = convert(value);
          if (key === undefined) return null;
          const list = positions.get(key);
          if (list === undefined) positions.set(key, [position]);
          else if (list[list.length - 1] !== position) list.push(position);
        }
      }
    } catch (error) {
      if (isCatchable(error)) return null;
      throw error;
    }
    return positions;
  }
}

/** Numbers that are equal are then the same double. A float may equal a decimal that is another. */
const isExactAsDouble = (value: AtomicValue): boolean => isNumericType(typeOf(value)) && typeOf(value) !== Type.Float;

function numberKey(key: AtomicValue): number | undefined {
  const number = isExactAsDouble(key) || typeOf(key) === Type.Untyped ? numberOf(key) : Number.NaN;
  return Number.isNaN(number) ? undefined : number;
}
