import { isNumericType, isTextType, Type } from './atomic-types.js';
import { toDecimal, toDouble, toFloat } from './cast.js';
import { CODEPOINT, type Collation } from './collation.js';
import { familyOf, isSameValue } from './compare.js';
import { Decimal } from './decimal.js';
import type { Duration } from './duration.js';
import { modIntegers } from './integers.js';
import { type Atomic, type AtomicValue, type QName, textOf, typeOf } from './items.js';
import { hexOf } from './lexical/binary.js';
import type { Moment } from './moment.js';

/** A key that is made up starts with this, which is no character of XML. */
const MARK = '\0';

const textKey = (text: string): string => (text.charCodeAt(0) === 0 ? MARK + text : text);

/** A number that a double holds exactly is its own key. */
function numberKey(numeric: Atomic): string | number {
  if (typeof numeric.value === 'number') return Number.isNaN(numeric.value) ? `${MARK}NaN` : numeric.value + 0;
  const exact = toDecimal(numeric).trimmed();
  const { units, scale } = exact;
  if (scale === 0 && typeof units === 'number') return units;
  const nearest = scale === 0 || modIntegers(units, 5) === 0 ? exact.toNumber() : Number.NaN;
  return Number.isFinite(nearest) && Decimal.exactly(nearest).compare(exact) === 0 ? nearest : `${MARK}=${exact}`;
}

/** For the types that are not texts, booleans or numbers: the same for just those values that are `eq`. */
function equalityKey(atomic: Atomic): string {
  const family = familyOf(atomic);
  const start = `${MARK}${family} `;
  if (family === Type.Duration) {
    const { months, seconds, nanoseconds } = atomic.value as Duration;
    return `${start}${months} ${seconds} ${nanoseconds}`;
  }
  if (family <= Type.GMonth) {
    const { utcMinutes, second, nanosecond } = atomic.value as Moment;
    return `${start}${utcMinutes} ${second} ${nanosecond}`;
  }
  return start + (family < Type.QName ? hexOf(atomic.value as Uint8Array) : (atomic.value as QName).expanded);
}

/** Two keys are `===` just when op:same-key holds (F&O 3.1, section 17.1.1). */
export function mapKey(value: AtomicValue): string | number | boolean {
  if (typeof value !== 'object') return typeof value === 'string' ? textKey(value) : value;
  const { type } = value;
  if (isTextType(type)) return textKey(value.value as string);
  if (isNumericType(type)) return numberKey(value);
  if (type < Type.DateTime || type > Type.GMonth) return equalityKey(value);
  const { zone, localMinutes, second, nanosecond } = value.value as Moment;
  return zone === undefined
    ? `${MARK}local ${familyOf(value)} ${localMinutes} ${second} ${nanosecond}`
    : equalityKey(value);
}

interface Slot<V> {
  readonly number: Atomic;
  entry: V;
  /** The decimals that differ from `number`, though they have the same nearest double. */
  others: Map<unknown, Slot<V>> | undefined;
}

/** Numbers are compared after promotion, so `eq` is not transitive, and no one key serves. */
class NumberTable<V> {
  private readonly byDouble = new Map<number, Slot<V>>();
  /** The decimals and integers, by their nearest float. It is made when a float is first met. */
  private byFloat: Map<number, Slot<V>> | undefined = undefined;

  find(number: Atomic): Slot<V> | undefined {
    const near = this.byDouble.get(toDouble(number));
    if (near !== undefined) {
      const same = isSameValue(near.number, number, CODEPOINT) ? near : near.others?.get(numberKey(number));
      if (same !== undefined) return same;
    }
    if (number.type === Type.Float) return this.decimalsByFloat().get(number.value as number);
    if (number.type === Type.Double || this.byFloat === undefined) return undefined;
    const float = this.byDouble.get(toFloat(number).value);
    return float?.number.type === Type.Float ? float : undefined;
  }

  set(number: Atomic, entry: V): void {
    const known = this.find(number);
    if (known !== undefined) {
      known.entry = entry;
      return;
    }
    const slot: Slot<V> = { number, entry, others: undefined };
    const near = this.byDouble.get(toDouble(number));
    if (near === undefined) this.byDouble.set(toDouble(number), slot);
    else near.others = (near.others ?? new Map()).set(numberKey(number), slot);
    this.addByFloat(slot);
  }

  private addByFloat(slot: Slot<V>): void {
    if (this.byFloat === undefined || slot.number.type < Type.Decimal) return;
    const float = toFloat(slot.number).value;
    if (!this.byFloat.has(float)) this.byFloat.set(float, slot);
  }

  private decimalsByFloat(): Map<number, Slot<V>> {
    if (this.byFloat === undefined) {
      this.byFloat = new Map();
      for (const slot of this.byDouble.values()) this.addByFloat(slot);
    }
    return this.byFloat;
  }
}

/** A table in which values that `isSameValue` holds for share an entry. */
export class ValueTable<V> {
  private readonly texts = new Map<string, V>();
  private numbers: NumberTable<V> | undefined = undefined;
  private others: Map<string | boolean, V> | undefined = undefined;
  /** For a collation without keys: one text of each set of equal ones, in order. */
  private readonly sorted: string[] = [];

  constructor(private readonly collation: Collation) {}

  get(value: AtomicValue): V | undefined {
    const type = typeOf(value);
    if (isTextType(type)) return this.texts.get(this.keyOf(textOf(value), false));
    if (isNumericType(type)) return this.numbers?.find(value as Atomic)?.entry;
    return this.others?.get(typeof value === 'object' ? equalityKey(value) : value);
  }

  set(value: AtomicValue, entry: V): void {
    const type = typeOf(value);
    if (isTextType(type)) this.texts.set(this.keyOf(textOf(value), true), entry);
    else if (isNumericType(type)) {
      this.numbers ??= new NumberTable();
      this.numbers.set(value as Atomic, entry);
    } else {
      this.others ??= new Map();
      this.others.set(typeof value === 'object' ? equalityKey(value) : value, entry);
    }
  }

  private keyOf(text: string, adds: boolean): string {
    const { collation, sorted } = this;
    if (collation.key !== undefined) return collation.key(text);
    if (this.texts.has(text)) return text;
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      const side = collation.compare(text, sorted[middle]);
      if (side === 0) return sorted[middle];
      if (side < 0) high = middle;
      else low = middle + 1;
    }
    if (adds) sorted.splice(low, 0, text);
    return text;
  }
}
