import { expandedName } from '../tree/names.js';
import { Type } from './atomic-types.js';
import type { Signature } from './sequence-type.js';

/** A safe integer is always a number, never -0, and any other is a bigint. So `===` compares two. */
export type Integer = number | bigint;

/**
 * An atomic value other than an xs:string or an xs:boolean, which are bare. By `type`, the value is a string (untyped,
 * URIs, and the types derived from xs:string), a number (xs:double, xs:float), an `Integer` (xs:integer and its
 * subtypes), a `Decimal`, a `Duration`, a `Moment`, a Uint8Array or a `QName`.
 */
export class Atomic<Value = unknown> {
  constructor(
    readonly type: Type,
    readonly value: Value,
  ) {}
}

export class QName {
  constructor(
    readonly prefix: string,
    readonly local: string,
    readonly uri: string,
  ) {}

  /** `prefix:local`, or `local`. */
  get text(): string {
    return this.prefix === '' ? this.local : `${this.prefix}:${this.local}`;
  }

  /** `{uri}local`, or `local`. */
  get expanded(): string {
    return expandedName(this.uri, this.local);
  }
}

/** A function, a map or an array. */
export abstract class FunctionItem {
  abstract get name(): QName | undefined;
  abstract get signature(): Signature;

  get arity(): number {
    return this.signature.parameters.length;
  }

  /**
   * Takes `arity` arguments. A function converts them to the types of its signature itself, but a map or an array needs
   * its key as one bare item. So an item of unknown kind is called through `callerOf`.
   */
  abstract call(...values: Sequence[]): Sequence;
}

export type AtomicValue = string | boolean | Atomic;

/** A bare number is a node of the machine's tree. */
export type Item = number | AtomicValue | FunctionItem;

/** A sequence that is not held as an array of its own: a range, or a part of a longer array. */
export abstract class Span {
  abstract readonly length: number;
  /** Counts from 0, and `index` is within the sequence. */
  abstract at(index: number): Item;
  abstract slice(start: number, end: number): Sequence;
  abstract toArray(): readonly Item[];
}

/** One item is usually bare, but an array may have any length. Sequences are shared, and never changed. */
export type Sequence = Item | readonly Item[] | Span;

export const EMPTY: readonly never[] = [];

export const isAtomic = (item: unknown): item is AtomicValue =>
  typeof item === 'string' || item instanceof Atomic || typeof item === 'boolean';

export function typeOf(value: AtomicValue): Type {
  return typeof value === 'string' ? Type.String : typeof value === 'boolean' ? Type.Boolean : value.type;
}

/** The text of a value for whose type `isTextType` holds. */
export const textOf = (value: AtomicValue): string =>
  typeof value === 'string' ? value : (value as Atomic<string>).value;

const SMALL_INTEGERS = Array.from({ length: 256 }, (_, value) => new Atomic<Integer>(Type.Integer, value));

export const integer = (value: Integer): Atomic<Integer> =>
  typeof value === 'number' && (value & 255) === value ? SMALL_INTEGERS[value] : new Atomic(Type.Integer, value);

export const double = (value: number): Atomic<number> => new Atomic(Type.Double, value);
export const untyped = (text: string): Atomic<string> => new Atomic(Type.Untyped, text);
export const anyUri = (text: string): Atomic<string> => new Atomic(Type.AnyUri, text);

export const qName = (prefix: string, local: string, uri: string): Atomic<QName> =>
  new Atomic(Type.QName, new QName(prefix, local, uri));
