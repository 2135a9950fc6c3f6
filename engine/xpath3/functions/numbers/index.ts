import { numberOf } from '../../../xdm/cast.js';
import type { Atomic, Integer } from '../../../xdm/items.js';
import { type BuiltIn, fn, fnAt } from '../definition.js';
import { AGGREGATE_FUNCTIONS } from './aggregates.js';
import { compileIntegerPicture } from './format-integer.js';
import { compileNumberPicture, decimalFormatAt } from './format-number.js';
import { MATH_FUNCTIONS } from './math.js';
import { RANDOM_FUNCTIONS } from './random.js';
import { ROUNDING_FUNCTIONS } from './rounding.js';

/** A picture with its option, as one key. No text has the character that joins them. */
const keyOf = (picture: string, option: string | undefined): string =>
  option === undefined ? picture : `${picture}\0${option}`;

export const NUMBER_FUNCTIONS: readonly BuiltIn[] = [
  fn('number(xs:anyAtomicType? = .) as xs:double', numberOf),
  ...ROUNDING_FUNCTIONS,
  ...MATH_FUNCTIONS,
  ...AGGREGATE_FUNCTIONS,
  ...RANDOM_FUNCTIONS,
  fnAt(
    'format-integer(xs:integer?, xs:string, xs:string? = ()) as xs:string',
    (site, value: Integer | undefined, picture: string, lang?: string) =>
      value === undefined ? '' : site.cached(keyOf(picture, lang), () => compileIntegerPicture(picture, lang))(value),
  ),
  fnAt(
    'format-number(xs:numeric?, xs:string, xs:string? = ()) as xs:string',
    (site, value: Atomic | undefined, picture: string, name?: string) =>
      site.cached(keyOf(picture, name), () => compileNumberPicture(picture, decimalFormatAt(site, name)))(value),
  ),
];
