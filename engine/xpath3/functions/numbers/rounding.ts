import { decimal } from '../../../xdm/arithmetic.js';
import { Type } from '../../../xdm/atomic-types.js';
import { toDecimal, toFloat } from '../../../xdm/cast.js';
import { Decimal, EXACT_POWERS } from '../../../xdm/decimal.js';
import { absoluteInteger, Rounding } from '../../../xdm/integers.js';
import { Atomic, type Integer, integer } from '../../../xdm/items.js';
import { type BuiltIn, fn } from '../definition.js';

/** It is the exact value that is rounded, so 35.425e0, which is a little less, goes down (F&O 3.1, section 4.4.4). */
function roundFloating(type: Type, value: number, places: number, rounding: Rounding): number {
  if (rounding === Rounding.Floor) return Math.floor(value);
  if (rounding === Rounding.Ceiling) return Math.ceil(value);
  if (places === 0 && rounding === Rounding.HalfCeiling) return Math.round(value);
  if (value === 0 || !Number.isFinite(value)) return value;
  if (type === Type.Double && places >= 0 && places < EXACT_POWERS.length) {
    const scaled = value * EXACT_POWERS[places];
    const nearest = Math.round(scaled);
    // Far from a tie, the error of the multiplication cannot matter.
    if (Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499) return nearest / EXACT_POWERS[places];
  }
  const rounded = Decimal.exactly(value).rounded(places, rounding);
  if (rounded.units === 0) return value * 0;
  return type === Type.Double ? rounded.toNumber() : toFloat(decimal(rounded)).value;
}

function round(numeric: Atomic | undefined, places: number, rounding: Rounding): Atomic | undefined {
  if (numeric === undefined) return undefined;
  const { type, value } = numeric;
  if (type < Type.Decimal) return new Atomic(type, roundFloating(type, value as number, places, rounding));
  const rounded = toDecimal(numeric).rounded(places, rounding);
  return type === Type.Decimal ? decimal(rounded) : integer(rounded.units);
}

function abs(numeric: Atomic | undefined): Atomic | undefined {
  if (numeric === undefined) return undefined;
  const { type, value } = numeric;
  if (type < Type.Decimal) return new Atomic(type, Math.abs(value as number));
  if (type > Type.Decimal) return integer(absoluteInteger(value as Integer));
  return (value as Decimal).units < 0 ? decimal((value as Decimal).negated()) : numeric;
}

export const ROUNDING_FUNCTIONS: readonly BuiltIn[] = [
  fn('abs(xs:numeric?) as xs:numeric?', abs),
  fn('ceiling(xs:numeric?) as xs:numeric?', (value) => round(value, 0, Rounding.Ceiling)),
  fn('floor(xs:numeric?) as xs:numeric?', (value) => round(value, 0, Rounding.Floor)),
  fn('round(xs:numeric?, xs:integer = 0) as xs:numeric?', (value, places: Integer) =>
    round(value, Number(places), Rounding.HalfCeiling),
  ),
  fn('round-half-to-even(xs:numeric?, xs:integer = 0) as xs:numeric?', (value, places: Integer) =>
    round(value, Number(places), Rounding.HalfEven),
  ),
];
