import { add, divide, promotedType } from '../../../xdm/arithmetic.js';
import { isNumericType, isTextType, Type } from '../../../xdm/atomic-types.js';
import { describeValue } from '../../../xdm/canonical.js';
import { cast, parseDouble } from '../../../xdm/cast.js';
import { CODEPOINT, type Collation } from '../../../xdm/collation.js';
import { areOrdered, familyOf, isNotANumber, isSameValue, order } from '../../../xdm/compare.js';
import { raise } from '../../../xdm/errors.js';
import { type Atomic, type AtomicValue, double, integer, textOf, typeOf } from '../../../xdm/items.js';
import { ValueTable } from '../../../xdm/value-table.js';
import { type BuiltIn, fn } from '../definition.js';

const typed = (value: AtomicValue): AtomicValue =>
  typeOf(value) === Type.Untyped ? double(parseDouble(textOf(value))) : value;

function summand(name: string, atomic: AtomicValue): Atomic {
  const value = typed(atomic);
  const type = typeOf(value);
  if (isNumericType(type) || type === Type.YearMonthDuration || type === Type.DayTimeDuration) return value as Atomic;
  const hint = familyOf(value) === Type.String ? 'convert each value with number() or xs:decimal()' : undefined;
  raise('FORG0006', `${name}() adds numbers or durations, but was given ${describeValue(value)}`, hint);
}

function total(name: string, values: readonly AtomicValue[]): Atomic {
  let sum = summand(name, values[0]);
  for (let index = 1; index < values.length; index++) {
    const next = summand(name, values[index]);
    if (next.type !== sum.type && promotedType(next.type, sum.type) === Type.Error) {
      raise('FORG0006', `${name}() cannot add ${describeValue(next)} to ${describeValue(sum)}`);
    }
    sum = add(sum, next);
  }
  return sum;
}

/** `sign` is 1 for the greatest and -1 for the least. The result is promoted as all the values were to be compared. */
function extreme(name: string, sign: number, values: readonly AtomicValue[], collation: Collation): AtomicValue {
  let best = typed(values[0]);
  let widest = typeOf(best);
  for (let index = 0; index < values.length; index++) {
    const value = typed(values[index]);
    if (!areOrdered(best, value)) {
      const culprits = index === 0 ? describeValue(value) : `${describeValue(best)} and ${describeValue(value)}`;
      raise('FORG0006', `${name}() needs values that can be put in order, but was given ${culprits}`);
    }
    const type = typeOf(value);
    if (type === Type.Double || (type === Type.Float && widest !== Type.Double) || widest === Type.AnyUri)
      widest = type;
    if (order(value, best, collation) * sign > 0 || isNotANumber(value)) best = value;
  }
  if (widest === Type.Double || widest === Type.Float) return cast(best, widest);
  return typeOf(best) === Type.AnyUri && widest !== Type.AnyUri ? textOf(best) : best;
}

function distinctValues(values: readonly AtomicValue[], collation: Collation): readonly AtomicValue[] {
  const seen = new ValueTable<true>(collation);
  return values.filter((value) => {
    if (seen.get(value)) return false;
    seen.set(value, true);
    return true;
  });
}

const LONGEST_SCANNED = 32;
/** A long list gets a table when it is searched for the second time. */
const tables = new WeakMap<readonly AtomicValue[], ValueTable<Atomic[]> | undefined>();

function tableOf(values: readonly AtomicValue[]): ValueTable<Atomic[]> | undefined {
  let table = tables.get(values);
  if (table === undefined && tables.has(values)) {
    table = new ValueTable(CODEPOINT);
    for (const [index, value] of values.entries()) {
      const known = table.get(value);
      if (known === undefined) table.set(value, [integer(index + 1)]);
      else known.push(integer(index + 1));
    }
  }
  tables.set(values, table);
  return table;
}

function indexOf(values: readonly AtomicValue[], sought: AtomicValue, collation: Collation): Atomic[] {
  // Equality of numbers of mixed types is not transitive, and that of dates depends on the run's timezone.
  const isExact = collation === CODEPOINT && values.length > LONGEST_SCANNED && isTextType(typeOf(sought));
  const table = isExact ? tableOf(values) : undefined;
  if (table !== undefined) return table.get(sought) ?? [];
  const positions: Atomic[] = [];
  if (isNotANumber(sought)) return positions;
  for (let index = 0; index < values.length; index++) {
    if (isSameValue(values[index], sought, collation)) positions.push(integer(index + 1));
  }
  return positions;
}

export const AGGREGATE_FUNCTIONS: readonly BuiltIn[] = [
  fn('sum(xs:anyAtomicType*) as xs:anyAtomicType', (values) => (values.length ? total('sum', values) : integer(0))),
  fn('sum(xs:anyAtomicType*, xs:anyAtomicType?) as xs:anyAtomicType?', (values, zero) =>
    values.length ? total('sum', values) : zero,
  ),
  fn('avg(xs:anyAtomicType*) as xs:anyAtomicType?', (values) =>
    values.length ? divide(total('avg', values), integer(values.length)) : undefined,
  ),
  fn('min(xs:anyAtomicType*, collation) as xs:anyAtomicType?', (values, collation) =>
    values.length ? extreme('min', -1, values, collation) : undefined,
  ),
  fn('max(xs:anyAtomicType*, collation) as xs:anyAtomicType?', (values, collation) =>
    values.length ? extreme('max', 1, values, collation) : undefined,
  ),
  fn('distinct-values(xs:anyAtomicType*, collation) as xs:anyAtomicType*', distinctValues, { keepsItems: true }),
  fn('index-of(xs:anyAtomicType*, xs:anyAtomicType, collation) as xs:integer*', indexOf),
];
