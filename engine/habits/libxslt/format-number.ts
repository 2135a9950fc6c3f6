import type { DecimalFormat } from '../../core/machine/decimal-format.js';
import { libxsltDigits } from './numbering.js';

interface Picture {
  prefix: string;
  suffix: string;
  multiplier: number;
  minimumInteger: number;
  minimumFraction: number;
  optionalFraction: number;
  groupSize: number;
  hasPoint: boolean;
}

/** What libxslt uses in place of a picture that it cannot read: `0.0####`. */
const FALLBACK: Picture = {
  prefix: '',
  suffix: '',
  multiplier: 1,
  minimumInteger: 1,
  minimumFraction: 1,
  optionalFraction: 4,
  groupSize: 0,
  hasPoint: true,
};

/** A picture is matched in these symbols, with `x` for any other character. A quote protects only the next one. */
const AFFIX = "((?:'.|[x%m])*)";
const POSITIVE = new RegExp(`^${AFFIX}([#,]*[0,]*)(\\.[0,]*[#,]*)?${AFFIX}(?=;|$)`);
const NEGATIVE = new RegExp(`^${AFFIX}[#0,.;]*${AFFIX}$`);

function shapeOf(characters: readonly string[], format: DecimalFormat): string {
  const symbols = new Map([
    [format.perMille, 'm'],
    [format.percent, '%'],
    [format.groupingSeparator, ','],
    [format.zeroDigit, '0'],
    [format.digit, '#'],
    [format.decimalSeparator, '.'],
    [format.patternSeparator, ';'],
  ]);
  return characters.map((character) => symbols.get(character) ?? (character === "'" ? "'" : 'x')).join('');
}

/** Undefined if there is more than one percent or per-mille sign. */
function affixes(characters: readonly string[], match: RegExpExecArray) {
  const [whole, before] = match;
  const after = match[match.length - 1];
  const text = (start: number, end: number) => characters.slice(start, end).join('').replace(/'(.)/gsu, '$1');
  const signs = (before + after).replace(/'.|x/g, '');
  if (signs.length > 1) return undefined;
  const prefix = text(0, before.length);
  return { prefix, suffix: text(whole.length - after.length, whole.length), sign: signs };
}

const multiplierOf = (sign: string): number => (sign === '%' ? 100 : sign === 'm' ? 1000 : 1);
const count = (text: string, symbol: string): number => text.split(symbol).length - 1;

/** The pictures for positive and for negative numbers. */
function parse(text: string, format: DecimalFormat): [Picture, Picture] {
  const signed = (picture: Picture): Picture => ({ ...picture, prefix: format.minusSign + picture.prefix });
  const characters = [...text];
  const shape = shapeOf(characters, format);
  const match = POSITIVE.exec(shape);
  const around = match === null ? undefined : affixes(characters, match);
  if (match === null || around === undefined) return [FALLBACK, signed(FALLBACK)];
  const [, , whole, fraction = ''] = match;
  // `.#` is read as `.0`.
  const implied = !/[#0]/.test(whole) && !fraction.includes('0') && fraction.includes('#') ? 1 : 0;
  const positive: Picture = {
    prefix: around.prefix,
    suffix: around.suffix,
    multiplier: multiplierOf(around.sign),
    minimumInteger: count(whole, '0'),
    minimumFraction: count(fraction, '0') + implied,
    optionalFraction: count(fraction, '#') - implied,
    groupSize: whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0,
    hasPoint: fraction !== '',
  };
  const second = shape.indexOf(';') + 1;
  if (second === 0) return [positive, signed(positive)];
  const negativeMatch = NEGATIVE.exec(shape.slice(second));
  const negative = negativeMatch === null ? undefined : affixes(characters.slice(second), negativeMatch);
  if (negative === undefined) return [positive, signed(FALLBACK)];
  const { prefix, suffix, sign } = negative;
  const multiplier = sign === '' ? positive.multiplier : multiplierOf(sign);
  return [positive, { ...positive, prefix, suffix, multiplier }];
}

/** Rounds to a multiple of one over `scale`. */
type Rounding = (size: number, scale: number) => number;

function formatSize(size: number, picture: Picture, format: DecimalFormat, zero: number, round: Rounding): string {
  const { minimumInteger, minimumFraction, groupSize, hasPoint } = picture;
  const places = minimumFraction + picture.optionalFraction;
  const scale = Number(`1e${Math.min(places, 308)}`);
  const rounded = round(size * picture.multiplier, scale);
  const whole = Math.floor(rounded);
  const integerWidth = minimumInteger + minimumFraction === 0 ? 1 : minimumInteger;
  const integer = libxsltDigits(whole, integerWidth, groupSize, format.groupingSeparator, zero);
  if (places === 0) return integer + (hasPoint ? format.decimalSeparator : '');
  if (rounded === whole && minimumFraction === 0) return integer;
  let fraction = Math.floor(scale * (rounded - whole) + 0.5);
  let width = places;
  for (; width > minimumFraction && fraction % 10 < 1; width--) fraction /= 10;
  return integer + format.decimalSeparator + libxsltDigits(Math.floor(fraction), width, 0, '', zero);
}

/** format-number() as libxslt has it: it rounds half up, in binary arithmetic, and never refuses a picture. */
export function compileLibxsltPicture(
  text: string,
  format: DecimalFormat,
  round: Rounding = (size, scale) => Math.floor(scale * size + 0.5) / scale,
): (value: number) => string {
  const [positive, negative] = parse(text, format);
  const zero = format.zeroDigit.codePointAt(0) ?? 0x30;
  return (value) => {
    if (Number.isNaN(value)) return format.notANumber;
    if (!Number.isFinite(value)) return (value < 0 ? format.minusSign : '') + format.infinity;
    const picture = value < 0 ? negative : positive;
    return picture.prefix + formatSize(Math.abs(value), picture, format, zero, round) + picture.suffix;
  };
}
