import { type Limits, limitExceeded } from '../base/limits.js';
import { EMPTY, type Integer, type Item, integer, type Sequence, Span } from './items.js';

export const isList = Array.isArray as (value: unknown) => value is readonly Item[];

export function lengthOf(sequence: Sequence): number {
  return isList(sequence) || sequence instanceof Span ? sequence.length : 1;
}

/** Counts from 0. Undefined if there is no such item. */
export function itemAt(sequence: Sequence, index: number): Item | undefined {
  if (isList(sequence)) return index < sequence.length ? sequence[index] : undefined;
  if (sequence instanceof Span) return index >= 0 && index < sequence.length ? sequence.at(index) : undefined;
  return index === 0 ? sequence : undefined;
}

export function itemsOf(sequence: Sequence): readonly Item[] {
  return isList(sequence) ? sequence : sequence instanceof Span ? sequence.toArray() : [sequence];
}

/** Below this length, a copy costs less than a view. */
const SHORT = 32;

/** The items from `start` up to `end`, which may lie outside the sequence. A long part is not copied. */
export function sliceOf(sequence: Sequence, start: number, end: number): Sequence {
  const length = lengthOf(sequence);
  const from = Math.max(start, 0);
  const to = Math.min(end, length);
  if (!(from < to)) return EMPTY;
  if (to - from === length) return sequence;
  if (to - from === 1) return itemAt(sequence, from) as Item;
  if (sequence instanceof Span) return sequence.slice(from, to);
  const items = sequence as Item[];
  return to - from < SHORT ? items.slice(from, to) : new Slice(items, from, to - from, false);
}

class Slice extends Span {
  constructor(
    readonly items: Item[],
    readonly start: number,
    readonly length: number,
    /** Only slices refer to the array, so the one that reaches its end may add to it. */
    readonly mayGrow: boolean,
  ) {
    super();
  }

  at(index: number): Item {
    return this.items[this.start + index];
  }

  slice(start: number, end: number): Sequence {
    return new Slice(this.items, this.start + start, end - start, this.mayGrow);
  }

  toArray(): Item[] {
    return this.items.slice(this.start, this.start + this.length);
  }
}

/** The value of `first to last`. */
export class Range extends Span {
  constructor(
    private readonly first: Integer,
    readonly length: number,
    private readonly limits: Limits,
  ) {
    super();
  }

  at(index: number): Item {
    return integer(this.valueAt(index));
  }

  slice(start: number, end: number): Sequence {
    return new Range(this.valueAt(start), end - start, this.limits);
  }

  toArray(): Item[] {
    if (this.length > this.limits.items) throw limitExceeded('items', this.limits);
    const items: Item[] = [];
    for (let index = 0; index < this.length; index++) items.push(this.at(index));
    return items;
  }

  private valueAt(index: number): Integer {
    const { first } = this;
    if (typeof first === 'number' && Number.isSafeInteger(first + index)) return first + index;
    const value = BigInt(first) + BigInt(index);
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }
}

export function range(limits: Limits, first: Integer | undefined, last: Integer | undefined): Sequence {
  if (first === undefined || last === undefined || last < first) return EMPTY;
  const areSmall = typeof first === 'number' && typeof last === 'number';
  const length = (areSmall ? last - first : Number(BigInt(last) - BigInt(first))) + 1;
  if (!Number.isSafeInteger(length)) throw limitExceeded('items', limits);
  return new Range(first, length, limits);
}

/** Adds the items of a sequence to a list that is being made. */
export function appendTo(limits: Limits, list: Item[], sequence: Sequence): void {
  if (!isList(sequence) && !(sequence instanceof Span)) list.push(sequence);
  else {
    if (list.length + sequence.length > limits.items) throw limitExceeded('items', limits);
    const items = itemsOf(sequence);
    for (let index = 0; index < items.length; index++) list.push(items[index]);
  }
}

/** `(left, right)`. To add to a long sequence again and again takes linear time in all. */
export function concatenate(limits: Limits, left: Sequence, right: Sequence): Sequence {
  const length = lengthOf(left);
  if (length === 0) return right;
  if (lengthOf(right) === 0) return left;
  const grows = left instanceof Slice && left.mayGrow && left.start + length === left.items.length;
  const start = grows ? left.start : 0;
  const items = grows ? left.items : itemsOf(left).slice();
  appendTo(limits, items, right);
  return items.length < SHORT ? items : new Slice(items, start, items.length - start, true);
}
