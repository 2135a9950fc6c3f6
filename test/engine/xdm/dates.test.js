// The reference is JavaScript's Date.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, subtract } from '../../../engine/xdm/arithmetic.ts';
import { stringOf } from '../../../engine/xdm/canonical.ts';
import { CODEPOINT } from '../../../engine/xdm/collation.ts';
import { order } from '../../../engine/xdm/compare.ts';
import { codeOf, RUNS, xs } from './values.js';

const MINUTE = 60_000;
const instant = fc.integer({ min: -2e14, max: 4e14 });
const zone = fc.integer({ min: -840, max: 840 });

function written(milliseconds, minutes) {
  const [, year, rest] = /^(.\d+)(.*?)\.?0*Z$/.exec(new Date(milliseconds + minutes * MINUTE).toISOString());
  const offset = new Date(Math.abs(minutes) * MINUTE).toISOString().slice(11, 16);
  const suffix = minutes === 0 ? 'Z' : (minutes < 0 ? '-' : '+') + offset;
  return (year < 0 ? '-' : '') + `${Math.abs(year)}`.padStart(4, '0') + rest + suffix;
}

const lasting = (milliseconds) =>
  xs.dayTimeDuration(`${milliseconds < 0 ? '-' : ''}PT${(Math.abs(milliseconds) / 1000).toFixed(3)}S`);

test('a dateTime is written as it was read, and moves between timezones', () => {
  const holds = (time, from, to) => {
    const { type, value } = xs.dateTime(written(time, from));
    expect(stringOf({ type, value })).toBe(written(time, from));
    expect(stringOf({ type, value: value.inZone(to) })).toBe(written(time, to));
  };
  fc.assert(fc.property(instant, zone, zone, holds), RUNS);
});

test('dateTimes are ordered, subtracted and moved as instants are', () => {
  const holds = (first, firstZone, second, secondZone) => {
    const [left, right] = [written(first, firstZone), written(second, secondZone)].map(xs.dateTime);
    expect(Math.sign(order(left, right, CODEPOINT))).toBe(Math.sign(first - second));
    expect(subtract(left, right)).toEqual(lasting(first - second));
    expect(stringOf(add(right, lasting(first - second)))).toBe(written(first, secondZone));
    expect(stringOf(subtract(left, lasting(first - second)))).toBe(written(second, firstZone));
  };
  fc.assert(fc.property(instant, zone, instant, zone, holds), RUNS);
});

test('months are added without leaving the month that is reached', () => {
  const holds = (time, months) => {
    const date = new Date(time);
    date.setUTCMonth(date.getUTCMonth() + months);
    if (date.getUTCDate() !== new Date(time).getUTCDate()) date.setUTCDate(0);
    const duration = xs.yearMonthDuration(`${months < 0 ? '-' : ''}P${Math.abs(months)}M`);
    expect(stringOf(add(xs.dateTime(written(time, 0)), duration))).toBe(written(date.getTime(), 0));
  };
  fc.assert(fc.property(instant, fc.integer({ min: -5000, max: 5000 }), holds), RUNS);
});

test('a date is valid just when the calendar has that day', () => {
  const holds = (year, month, day) => {
    const exists = month > 0 && month < 13 && new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;
    const text = [year, month, day].map((part) => `${part}`.padStart(2, '0')).join('-');
    expect(codeOf(() => xs.date(text))).toBe(exists ? undefined : 'FORG0001');
  };
  const year = fc.oneof(fc.constantFrom(1900, 2000, 2100), fc.integer({ min: 1000, max: 9999 }));
  fc.assert(fc.property(year, fc.nat(13), fc.constantFrom(0, 1, 28, 29, 30, 31, 32), holds), RUNS);
});
