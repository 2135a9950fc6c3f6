import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import type { DecimalFormat } from '../machine/decimal-format.js';

/** What stands around the digits. */
interface Affixes {
  prefix: string;
  suffix: string;
  /** The power of ten to multiply by: 2 for a percent sign, 3 for a per-mille sign. */
  shift: number;
}

export interface Picture {
  readonly positive: Affixes;
  readonly negative: Affixes;
  readonly minimumInteger: number;
  readonly minimumFraction: number;
  readonly maximumFraction: number;
  /** 0 for no grouping. */
  readonly groupSize: number;
  /** Whether the decimal separator is written even when no digit follows. */
  readonly alwaysSeparates: boolean;
}

interface Subpicture extends Affixes {
  /** In the default symbols. */
  number: string;
}

type Fail = (reason: string) => never;

function subpictures(text: string, format: DecimalFormat, fail: Fail): Subpicture[] {
  const symbols = new Map([
    [format.decimalSeparator, '.'],
    [format.groupingSeparator, ','],
    [format.zeroDigit, '0'],
    [format.digit, '#'],
  ]);
  let part: Subpicture = { prefix: '', number: '', suffix: '', shift: 0 };
  const parts = [part];
  let isQuoted = false;
  const characters = [...text];
  for (let at = 0; at < characters.length; at++) {
    const character = characters[at];
    const symbol = isQuoted ? undefined : symbols.get(character);
    if (symbol !== undefined && part.suffix === '') part.number += symbol;
    else if (symbol === '0' || symbol === '#') fail('its digits are not all together');
    else if (character === "'" && characters[at + 1] !== "'") isQuoted = !isQuoted;
    else if (character === format.patternSeparator && !isQuoted) {
      part = { prefix: '', number: '', suffix: '', shift: 0 };
      parts.push(part);
    } else {
      if (character === "'") at++;
      else if (!isQuoted && (character === format.percent || character === format.perMille)) {
        if (part.shift !== 0) fail('it has more than one percent or per-mille sign');
        part.shift = character === format.percent ? 2 : 3;
      }
      part[part.number === '' ? 'prefix' : 'suffix'] += character;
    }
  }
  if (isQuoted) fail('a quote is not closed');
  if (parts.length > 2) fail('it has more than one pattern separator');
  return parts;
}

/** Reads a picture in the syntax of the DecimalFormat class of JDK 1.1. */
export function parsePicture(text: string, format: DecimalFormat): Picture {
  const fail: Fail = (reason) => {
    throw new XsltError('TRANSFORM_FAILED', `"${shown(text)}" is not a picture for format-number(): ${reason}`);
  };
  const [positive, second] = subpictures(text, format, fail);
  const [whole, fraction = '', ...more] = positive.number.split('.');
  if (more.length > 0) fail('it has more than one decimal separator');
  if (whole.endsWith(',') || fraction.includes(',')) fail('a grouping separator is not followed by an integer digit');
  if (!/^[#,]*[0,]*$/.test(whole) || !/^0*#*$/.test(fraction)) fail('an optional digit is inside the required ones');

  const hasPoint = whole !== positive.number;
  let minimumInteger = whole.replace(/[#,]/g, '').length;
  let minimumFraction = fraction.replaceAll('#', '').length;
  // "#.#" is read as "0.#", and ".#" as ".0".
  if (hasPoint && minimumInteger + minimumFraction === 0) {
    if (whole !== '') minimumInteger = 1;
    else if (fraction !== '') minimumFraction = 1;
  }
  const isDistinct =
    second !== undefined &&
    second.prefix + second.number + second.suffix !== '' &&
    (second.prefix !== positive.prefix || second.suffix !== positive.suffix);
  return {
    positive,
    negative: isDistinct
      ? { ...second, shift: positive.shift || second.shift }
      : { ...positive, prefix: format.minusSign + positive.prefix },
    minimumInteger,
    minimumFraction,
    maximumFraction: fraction.length,
    groupSize: whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0,
    alwaysSeparates: hasPoint && (whole === '' || fraction === ''),
  };
}
