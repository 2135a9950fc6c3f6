import type { Machine } from '../../core/machine/machine.js';
import { hasValue } from '../../core/values/node-text.js';
import { isIntegerType, isNumericType, isTextType, Type } from '../../xdm/atomic-types.js';
import { atomize, effectiveBoolean } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { numberOf } from '../../xdm/cast.js';
import { CODEPOINT, type Collation } from '../../xdm/collation.js';
import { castForComparison, equals, order } from '../../xdm/compare.js';
import { Atomic, type AtomicValue, double, type Integer, type Sequence, textOf, typeOf } from '../../xdm/items.js';
import { isList, itemAt, itemsOf, lengthOf, Range } from '../../xdm/sequences.js';
import type { GeneralOperator } from '../syntax/ast.js';
import type { Names } from '../syntax/scanner.js';

/** Past this many pairs, strings are compared through a set. */
const MANY_PAIRS = 256;

/** The outcomes that each operator accepts, as bits: less, equal, greater and unordered. */
const SIGNS: Record<GeneralOperator, number> = { '<': 1, '=': 2, '<=': 3, '>': 4, '>=': 6, '!=': 13 };

const isPlainNumber = (value: Sequence): value is Atomic<number> =>
  value instanceof Atomic &&
  (value.type === Type.Double || value.type === Type.Integer) &&
  typeof value.value === 'number';

const sets = new WeakMap<readonly string[], Set<string> | undefined>();
const LONGEST_SCANNED = 16;

/** A long list gets a set when it is searched for the second time. */
export function includesText(list: readonly string[], text: string): boolean {
  if (list.length <= LONGEST_SCANNED) return list.includes(text);
  if (sets.get(list) === undefined) sets.set(list, sets.has(list) ? new Set(list) : undefined);
  return sets.get(list)?.has(text) ?? list.includes(text);
}

const isText = (value: unknown): boolean => isTextType(typeOf(value as AtomicValue));
const soleBoolean = (sequence: Sequence): boolean =>
  lengthOf(sequence) === 1 && typeof itemAt(sequence, 0) === 'boolean';

/** `=` and its like, for operands whose types were not known (XPath 3.1, section 3.7.2). */
export class GeneralComparison {
  private readonly signs: number;
  private readonly comparesTexts: boolean;

  constructor(
    private readonly machine: Machine,
    private readonly operator: GeneralOperator,
    private readonly collation: Collation,
    private readonly names: Names,
  ) {
    this.signs = SIGNS[operator];
    this.comparesTexts = collation === CODEPOINT && (operator === '=' || operator === '!=');
  }

  holds(left: Sequence, right: Sequence): boolean {
    return this.atOnce(left, right) ?? this.forAnyPair(left, right, false);
  }

  /** In XPath 1.0 compatibility mode. */
  holdsAsIn1(left: Sequence, right: Sequence): boolean {
    const known = this.atOnce(left, right);
    if (known !== undefined) return known;
    if (soleBoolean(left) || soleBoolean(right)) return this.compare(effectiveBoolean(left), effectiveBoolean(right));
    return this.forAnyPair(left, right, true);
  }

  /** The commonest pairs: two plain numbers, or an equality of two texts. */
  private atOnce(left: Sequence, right: Sequence): boolean | undefined {
    if (isPlainNumber(left) && isPlainNumber(right)) {
      const [one, other] = [left.value, right.value];
      return this.accepts(one < other ? -1 : one > other ? 1 : one === other ? 0 : Number.NaN);
    }
    if (!this.comparesTexts || typeof right !== 'string') return undefined;
    if (typeof left === 'number') return hasValue(this.machine.tree, left, right) === (this.operator === '=');
    const text = left instanceof Atomic && left.type === Type.Untyped ? left.value : left;
    return typeof text === 'string' ? (text === right) === (this.operator === '=') : undefined;
  }

  private accepts(sign: number): boolean {
    return (this.signs & (sign < 0 ? 1 : sign === 0 ? 2 : sign > 0 ? 4 : 8)) !== 0;
  }

  private values(sequence: Sequence): Sequence {
    return sequence instanceof Range ? sequence : atomize(this.machine.tree, sequence);
  }

  private forAnyPair(one: Sequence, other: Sequence, isCompatible: boolean): boolean {
    const [left, right] = [this.values(one), this.values(other)];
    const [leftLength, rightLength] = [lengthOf(left), lengthOf(right)];
    const known =
      leftLength * rightLength > MANY_PAIRS && this.operator === '=' ? this.shortcut(left, right) : undefined;
    if (known !== undefined) return known;
    for (let outer = 0; outer < leftLength; outer++) {
      const first = itemAt(left, outer) as AtomicValue;
      for (let inner = 0; inner < rightLength; inner++) {
        const second = itemAt(right, inner) as AtomicValue;
        if (isCompatible ? this.pairAsIn1(first, second) : this.pair(first, second)) return true;
        if (inner > this.machine.limits.items || outer > this.machine.limits.items)
          throw this.machine.exceeded('items');
      }
    }
    return false;
  }

  private shortcut(left: Sequence, right: Sequence): boolean | undefined {
    if (left instanceof Range) return right instanceof Range ? undefined : this.shortcut(right, left);
    if (right instanceof Range) {
      const [low, high] = [0, right.length - 1].map((index) => (right.at(index) as Atomic<Integer>).value);
      const values = itemsOf(left) as Atomic<Integer>[];
      if (!values.every((value) => value instanceof Atomic && isIntegerType(value.type))) return undefined;
      return values.some(({ value }) => value >= low && value <= high);
    }
    const { key } = this.collation;
    if (key === undefined || !isList(left) || !isList(right) || !left.every(isText) || !right.every(isText))
      return undefined;
    const [short, long] = left.length < right.length ? [left, right] : [right, left];
    const keys = new Set(short.map((value) => key(textOf(value as AtomicValue))));
    return long.some((value) => keys.has(key(textOf(value as AtomicValue))));
  }

  private pair(left: AtomicValue, right: AtomicValue): boolean {
    return this.compare(castForComparison(left, right, this.names), castForComparison(right, left, this.names));
  }

  private pairAsIn1(left: AtomicValue, right: AtomicValue): boolean {
    const [one, other] = [typeOf(left), typeOf(right)];
    const isOrdering = this.operator !== '=' && this.operator !== '!=';
    if (isOrdering || isNumericType(one) || isNumericType(other))
      return this.compare(double(numberOf(left)), double(numberOf(right)));
    return one === Type.String || other === Type.String
      ? this.compare(stringOf(left), stringOf(right))
      : this.pair(left, right);
  }

  private compare(left: AtomicValue, right: AtomicValue): boolean {
    const { operator, collation } = this;
    if (operator === '=') return equals(left, right, collation);
    if (operator === '!=') return !equals(left, right, collation);
    return this.accepts(order(left, right, collation));
  }
}
