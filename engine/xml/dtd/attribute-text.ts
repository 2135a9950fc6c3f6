import { isCharacter, isName, shown } from '../../base/characters.js';
import { EXPANSION_OVERHEAD } from '../budget.js';
import { type Located, malformed } from '../place.js';
import { AMPERSAND_HINT, BAD_CHARACTER_REFERENCE, BARE_AMPERSAND, forbiddenReference } from '../references.js';
import type { Dtd } from './dtd.js';

export const LESS_IN_ATTRIBUTE = '"<" is not allowed in an attribute value';

const PREDEFINED = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);

/** What stands between the `&` or `%` at `at` and its `;`: a checked name, or anything that starts with `#`. */
export function referenceAt(text: string, at: number, where: Located): string {
  const end = text.indexOf(';', at);
  const body = end < 0 ? '' : text.slice(at + 1, end);
  const isGeneral = text[at] === '&';
  if ((isGeneral && body[0] === '#') || isName(body)) return body;
  if (isGeneral) throw malformed(BARE_AMPERSAND, where.place(), AMPERSAND_HINT);
  throw malformed('"%" must start a reference that ends with ";"', where.place(), 'write a literal "%" as "&#37;"');
}

/** The character for `#233` or `#xE9`. */
export function referencedCharacter(body: string, where: Located): string {
  if (!/^#(?:\d+|x[\da-fA-F]+)$/.test(body)) throw malformed(BAD_CHARACTER_REFERENCE, where.place());
  const code = Number(`0${body.slice(1)}`);
  if (!isCharacter(code)) throw malformed(forbiddenReference(code), where.place());
  return String.fromCodePoint(code);
}

/** A default value, or an entity's text, as it goes into an attribute (XML 1.0, section 3.3.3). */
export function normalizeAttribute(dtd: Dtd, written: string, where: Located, isInExternalMarkup = false): string {
  if (!/[<&\t\n\r]/.test(written)) return written;
  if (written.includes('<')) throw malformed(`${LESS_IN_ATTRIBUTE}, even by way of an entity`, where.place());
  const text = written.replace(/[\t\n\r]/g, ' ');
  let value = '';
  let from = 0;
  for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', from)) {
    const body = referenceAt(text, at, where);
    value += text.slice(from, at);
    if (body[0] === '#') value += referencedCharacter(body, where);
    else value += PREDEFINED.get(body) ?? expandInAttribute(dtd, body, where, isInExternalMarkup);
    dtd.budget.spend(EXPANSION_OVERHEAD);
    from = at + body.length + 2;
  }
  return value + text.slice(from);
}

export function expandInAttribute(dtd: Dtd, name: string, where: Located, isInExternalMarkup = false): string {
  const entity = dtd.generalEntity(name, where, isInExternalMarkup);
  if (entity === undefined) return '';
  if (entity.text === undefined) {
    throw malformed(`the external entity &${shown(name)}; cannot be used in an attribute value`, where.place());
  }
  dtd.budget.spend(entity.text.length);
  dtd.enter(entity, where);
  const value = normalizeAttribute(dtd, entity.text, where, isInExternalMarkup);
  dtd.leave();
  return value;
}
