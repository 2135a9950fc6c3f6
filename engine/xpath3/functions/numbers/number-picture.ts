/* The picture of format-number() (F&O 3.1, sections 4.7.3 and 4.7.4). */
import { shown } from '../../../base/characters.js';
import { raise } from '../../../xdm/errors.js';
import type { DecimalFormat3 } from '../call-site.js';
import { type Fail, type Grouping, groupingOf } from './digit-pattern.js';

export interface Subpicture {
  readonly prefix: string;
  readonly suffix: string;
  /** 100 for a percent sign, 1000 for a per-mille sign, and otherwise 1. */
  readonly factor: number;
  readonly leastInteger: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
  /** 0 if there is no exponent. */
  readonly leastExponent: number;
  /** The digits that a mantissa has before the point. */
  readonly scaling: number;
  readonly integerGrouping: Grouping;
  /** For the digits of the fraction in reverse. */
  readonly fractionGrouping: Grouping;
}

/** The sign of the default format that has the same role, or a space for one that is only text. */
function roleOf(sign: string, format: DecimalFormat3): string {
  const digit = (sign.codePointAt(0) as number) - (format.zeroDigit.codePointAt(0) as number);
  if (digit >= 0 && digit <= 9) return '0';
  if (sign === format.digit) return '#';
  if (sign === format.decimalSeparator) return '.';
  if (sign === format.groupingSeparator) return ',';
  return sign === format.exponentSeparator ? 'e' : ' ';
}

const requiredIn = (roles: string): number => roles.replace(/[#,]/g, '').length;
const digitsIn = (roles: string): number => roles.replaceAll(',', '').length;

/** Takes the groups from the point outwards. */
function separatorsBetween(groups: readonly string[], sign: string): Map<number, string> {
  const separators = new Map<number, string>();
  let position = 0;
  for (const group of groups.slice(0, -1)) {
    position += group.length;
    separators.set(position, sign);
  }
  return separators;
}

function splitNumber(roles: string, fail: Fail): [whole: string, fraction: string, exponent: string] {
  if (roles.includes(' ')) fail('it has other text among its digits');
  const [mantissa, exponent = '', ...otherExponents] = roles.split('e');
  const [whole, fraction = '', ...otherFractions] = mantissa.split('.');
  if (!/[0#]/.test(mantissa)) fail('it has no digit');
  if (otherExponents.length > 0) fail('it has more than one exponent');
  if (/[^0]/.test(exponent)) fail('its exponent has something other than required digits');
  if (otherFractions.length > 0) fail('it has more than one decimal separator');
  if (whole.endsWith(',') || fraction.startsWith(',') || mantissa.includes(',,')) {
    fail('a grouping separator is not between two digits');
  }
  if (/0,?#/.test(whole) || /#,?0/.test(fraction)) fail('an optional digit is inside the required ones');
  return [whole, fraction, exponent];
}

function readSubpicture(text: string, format: DecimalFormat3, fail: Fail): Subpicture {
  const signs = [...text];
  const roles = signs.map((sign) => roleOf(sign, format));
  // An exponent separator is only text unless it stands within the number.
  const isActive = (role: string): boolean => role !== ' ' && role !== 'e';
  const start = roles.findIndex(isActive);
  const end = roles.findLastIndex(isActive) + 1;
  const [whole, fraction, exponent] = splitNumber(roles.slice(start, end).join(''), fail);
  const [scale, secondScale] = signs.filter((sign) => sign === format.percent || sign === format.perMille);
  if (secondScale !== undefined) fail('it has more than one percent or per-mille sign');
  if (scale !== undefined && exponent !== '') fail('it has both an exponent and a percent or per-mille sign');

  let leastInteger = requiredIn(whole);
  let leastFraction = requiredIn(fraction);
  let mostFraction = digitsIn(fraction);
  if (leastInteger === 0 && mostFraction === 0) {
    if (exponent === '') leastInteger = 1;
    else leastFraction = mostFraction = 1;
  }
  if (exponent !== '' && leastInteger === 0 && whole.includes('#')) leastInteger = 1;
  if (leastInteger === 0 && leastFraction === 0) leastFraction = 1;
  const separator = format.groupingSeparator;
  return {
    prefix: signs.slice(0, start).join(''),
    suffix: signs.slice(end).join(''),
    factor: scale === undefined ? 1 : scale === format.percent ? 100 : 1000,
    leastInteger,
    leastFraction,
    mostFraction,
    leastExponent: exponent.length,
    scaling: requiredIn(whole),
    integerGrouping: groupingOf(separatorsBetween(whole.split(',').reverse(), separator), digitsIn(whole)),
    fractionGrouping: { separators: separatorsBetween(fraction.split(','), separator), size: 0 },
  };
}

export function readNumberPicture(text: string, format: DecimalFormat3): [positive: Subpicture, negative: Subpicture] {
  const fail: Fail = (reason) => raise('FODF1310', `"${shown(text)}" is not a picture for format-number(): ${reason}`);
  const parts = text.split(format.patternSeparator);
  if (parts.length > 2) fail('it has more than one pattern separator');
  const [positive, negative] = parts.map((part) => readSubpicture(part, format, fail));
  return [positive, negative ?? { ...positive, prefix: format.minusSign + positive.prefix }];
}
