// The reference is fractions of two BigInts.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, divide, integerDivide, modulo, multiply, subtract } from '../../../engine/xdm/arithmetic.ts';
import { stringOf } from '../../../engine/xdm/canonical.ts';
import { CODEPOINT } from '../../../engine/xdm/collation.ts';
import { order } from '../../../engine/xdm/compare.ts';
import { Rounding } from '../../../engine/xdm/integers.ts';
import { codeOf, RUNS, xs } from './values.js';

const near = (middle) => fc.bigInt(-3n, 3n).map((step) => middle + step);
const whole = fc.oneof(
  fc.bigInt(-1000n, 1000n),
  fc.bigInt(-(2n ** 54n), 2n ** 54n),
  fc.bigInt(-(10n ** 40n), 10n ** 40n),
  ...[2n ** 53n, -(2n ** 53n), 94906266n].map(near),
  fc.tuple(fc.bigInt(-99n, 99n), fc.bigInt(0n, 25n)).map(([digits, zeros]) => digits * 10n ** zeros),
);
const size = (value) => (value < 0n ? -value : value);
const decimalText = fc.tuple(whole, fc.oneof(fc.nat(3), fc.nat(30))).map(([units, places]) => {
  const digits = `${size(units)}`.padStart(places, '0');
  const point = digits.length - places;
  return `${units < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`;
});

const fractionOf = (text) => [BigInt(text.replace('.', '')), 10n ** BigInt(text.split('.')[1]?.length ?? 0)];

function expectValue(value, numerator, denominator) {
  const text = stringOf(value);
  expect(text).toMatch(/^(0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9])$/);
  const [top, bottom] = fractionOf(text);
  expect(top * denominator).toBe(numerator * bottom);
}

test('integers are exact, and are plain numbers just when they are safe', () => {
  const operations = [
    [add, (a, b) => a + b],
    [subtract, (a, b) => a - b],
    [multiply, (a, b) => a * b],
    [integerDivide, (a, b) => a / b],
    [modulo, (a, b) => a % b],
  ];
  const holds = (a, b) => {
    fc.pre(b !== 0n);
    for (const [ours, theirs] of operations) {
      const exact = theirs(a, b);
      expect(ours(xs.integer(a), xs.integer(b)).value).toBe(size(exact) < 2n ** 53n ? Number(exact) : exact);
    }
  };
  fc.assert(fc.property(whole, whole, holds), RUNS);
});

test('decimals are added, multiplied and compared exactly', () => {
  const holds = (first, second) => {
    const [[a, b], [c, d]] = [first, second].map(fractionOf);
    const [left, right] = [first, second].map(xs.decimal);
    expectValue(add(left, right), a * d + c * b, b * d);
    expectValue(subtract(left, right), a * d - c * b, b * d);
    expectValue(multiply(left, right), a * c, b * d);
    expect(Math.sign(order(left, right, CODEPOINT))).toBe(Math.sign(Number(a * d - c * b)));
    if (c === 0n) return;
    expectValue(integerDivide(left, right), (a * d) / (c * b), 1n);
    expectValue(modulo(left, right), (a * d) % (c * b), b * d);
  };
  fc.assert(fc.property(decimalText, decimalText, holds), RUNS);
});

test('a quotient is right to 18 places', () => {
  const holds = (first, second) => {
    const [[a, b], [c, d]] = [first, second].map(fractionOf);
    fc.pre(c !== 0n);
    const [top, bottom] = fractionOf(stringOf(divide(xs.decimal(first), xs.decimal(second))));
    expect(2n * 10n ** 18n * size(top * b * c - a * d * bottom)).toBeLessThanOrEqual(size(bottom * b * c));
  };
  fc.assert(fc.property(decimalText, decimalText, holds), RUNS);
});

test('decimals are rounded in each direction', () => {
  const floor = (a, b) => (a - (((a % b) + b) % b)) / b;
  const halfUp = (a, b) => floor(2n * a + b, 2n * b);
  const references = [
    [Rounding.Floor, floor],
    [Rounding.Ceiling, (a, b) => -floor(-a, b)],
    [Rounding.HalfCeiling, halfUp],
    [Rounding.HalfEven, (a, b) => halfUp(a, b) - (size(2n * (a % b)) === b ? size(halfUp(a, b) % 2n) : 0n)],
  ];
  const holds = (text, places) => {
    const [a, b] = fractionOf(text);
    const [up, down] = [places, -places].map((power) => 10n ** BigInt(Math.max(power, 0)));
    for (const [rounding, reference] of references) {
      const rounded = xs.decimal(xs.decimal(text).value.rounded(places, rounding));
      expectValue(rounded, reference(a * up, b * down) * down, up);
    }
  };
  fc.assert(fc.property(decimalText, fc.integer({ min: -3, max: 5 }), holds), RUNS);
});

test('a number that grows without end is refused', () => {
  for (const start of [xs.integer(7), xs.decimal('0.7'), xs.decimal('0.1')]) {
    const square = (value) => square(multiply(value, value));
    expect(codeOf(() => square(start))).toBe('FOAR0002');
  }
  expect(codeOf(() => xs.integer('9'.repeat(1e6)))).toBe('FOAR0002');
});
