import { shown } from '../../../base/characters.js';
import { raise } from '../../../xdm/errors.js';
import { type Fail, PLAIN_DIGITS, readDigitPattern } from './digit-pattern.js';
import { digitWriter, type IntegerWriter, signWriter } from './format-token.js';

export const LETTER_VALUES: Readonly<Record<string, string>> = { a: 'alphabetic', t: 'traditional' };

/** format-integer() for one picture (F&O 3.1, section 4.6.1). */
export function compileIntegerPicture(picture: string, lang: string | undefined): IntegerWriter {
  const fail: Fail = (reason) =>
    raise('FODF1310', `"${shown(picture)}" is not a picture for format-integer(): ${reason}`);
  const semicolon = picture.lastIndexOf(';');
  const token = semicolon < 0 ? picture : picture.slice(0, semicolon);
  if (token === '') fail('it does not start with a format token, such as 1, a, I or w');
  const modifier = /^(?:([co])(?:\(.+\))?)?([at]?)$/.exec(picture.slice(token.length + 1));
  if (modifier === null) fail('only c or o, and then a or t, may follow the last semicolon');
  const style = { isOrdinal: modifier[1] === 'o', lang, letterValue: LETTER_VALUES[modifier[2]] };
  const digits = digitWriter(readDigitPattern(token, fail) ?? PLAIN_DIGITS, style);
  return signWriter(token, style, digits) ?? digits;
}
