import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Type } from '../../../engine/xdm/atomic-types.ts';
import { stringOf } from '../../../engine/xdm/canonical.ts';
import { cast, isCastable, parseDouble } from '../../../engine/xdm/cast.ts';
import { CODEPOINT } from '../../../engine/xdm/collation.ts';
import { isSameValue } from '../../../engine/xdm/compare.ts';
import { Atomic, double } from '../../../engine/xdm/items.ts';
import { mapKey, ValueTable } from '../../../engine/xdm/value-table.ts';
import { RUNS, xs } from './values.js';

const textOf = (letters, maxLength) => fc.string({ unit: fc.constantFrom(...letters), maxLength });

test.each([
  [Type.Integer, /^ *[+-]?\d+ *$/],
  [Type.Decimal, /^ *[+-]?(\d+\.?\d*|\.\d+) *$/],
  [Type.Double, /^ *[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)? *$/],
])('the texts of type %i are those of its grammar', (type, grammar) => {
  const holds = (text) => isCastable(text, type) === grammar.test(text);
  fc.assert(fc.property(textOf('0119.+-e x', 5), holds), RUNS);
});

test('a text becomes the nearest double, also by way of a decimal', () => {
  const holds = (whole, fraction) => {
    const text = `0${whole}.${fraction}`;
    expect(parseDouble(text)).toBe(Number(text));
    expect(cast(xs.decimal(text), Type.Double).value).toBe(Number(text));
  };
  fc.assert(fc.property(textOf('0123456789', 18), textOf('00000123456789', 26), holds), RUNS);
});

test('doubles and floats survive being written, and being made decimals', () => {
  const holds = (value) => {
    expect(cast(stringOf(value), value.type)).toEqual(value);
    if (value.value && Number.isFinite(value.value)) expect(cast(cast(value, Type.Decimal), value.type)).toEqual(value);
  };
  const float = fc.float().map((value) => new Atomic(Type.Float, value));
  fc.assert(fc.property(fc.oneof(fc.double().map(double), float), holds), RUNS);
});

test('a float is rounded once, not by way of a double', () => {
  expect(xs.float('16777217.00000000000001').value).toBe(16777218);
  expect(cast(xs.decimal('16777218.99999999999999'), Type.Float).value).toBe(16777218);
});

test('binary values are written as Buffer writes them', () => {
  const holds = (bytes) => {
    const [hex, base64] = ['hex', 'base64'].map((encoding) => Buffer.from(bytes).toString(encoding));
    expect(stringOf(cast(xs.hexBinary(hex), Type.Base64Binary))).toBe(base64);
    expect(stringOf(cast(xs.base64Binary(base64), Type.HexBinary))).toBe(hex.toUpperCase());
  };
  fc.assert(fc.property(fc.uint8Array(), holds), RUNS);
});

/** The values of each row are the same key, and differ from those of every other row. */
const SAME_KEYS = [
  ['1', xs.untypedAtomic(1), xs.anyURI(1)],
  [xs.integer(1), xs.decimal('1.00'), xs.double(1), xs.float(1)],
  [xs.double('-0'), xs.integer(0)],
  [xs.decimal('0.5'), xs.double('0.5')],
  [xs.decimal('0.1'), xs.decimal('0.10')],
  [xs.double('0.1')],
  [xs.float('0.1')],
  [xs.integer(2n ** 60n), xs.double(2 ** 60)],
  [xs.integer(2n ** 60n + 1n)],
  [xs.integer(2n ** 60n + 2n)],
  [xs.double('NaN'), xs.float('NaN')],
  ['\0NaN'],
  [true],
  ['true'],
  [xs.time('12:00:00Z'), xs.time('13:00:00+01:00')],
  [xs.time('12:00:00')],
  [xs.yearMonthDuration('P0M'), xs.dayTimeDuration('PT0S')],
  [xs.hexBinary('00')],
  [xs.base64Binary('AA==')],
];

test('values share a key of a map just when they are the same key', () => {
  const keys = SAME_KEYS.map((row) => [...new Set(row.map(mapKey))]);
  expect(keys.filter((row) => row.length > 1)).toEqual([]);
  expect(new Set(keys.flat()).size).toBe(SAME_KEYS.length);
});

const WITHOUT_KEYS = { uri: '', compare: new Intl.Collator('en', { sensitivity: 'base' }).compare };

test.each([CODEPOINT, WITHOUT_KEYS])('a table finds what a search of its values finds (%#)', (collation) => {
  const holds = (values) => {
    const table = new ValueTable(collation);
    const kept = [];
    for (const value of values) {
      const same = kept.filter((other) => isSameValue(value, other, collation));
      if (same.length > 0) expect(same).toContain(table.get(value));
      else {
        expect(table.get(value)).toBeUndefined();
        table.set(value, value);
        kept.push(value);
      }
    }
  };
  const value = fc.oneof(fc.constantFrom(...SAME_KEYS.flat()), textOf('aAáb', 2));
  fc.assert(fc.property(fc.array(value, { maxLength: 30, size: 'max' }), holds), RUNS);
});
