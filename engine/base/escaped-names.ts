/** The one rule for JSON keys and HTML names that are not XML names: `first name` is `first_x0020_name`. */
import { isNCName } from './characters.js';

const EMPTY = '_x_';
const ESCAPE = /_x([0-9A-F]{4}|(?:0[1-9A-F]|10)[0-9A-F]{4})_/g;
/** An underscore that could be taken for the start of an escape, whatever comes to follow the digits. */
const FALSE_START = /_x[0-9A-F]{4}/y;
/** What template languages put in names, and what cannot end a name or a tag in HTML. */
const HTML_NAME = /^[\w.:@#$*%!?|+,;^~()[\]{}\u00A1-\uFFFD-]+$/;

function escaped(character: string): string {
  const code = character.codePointAt(0) as number;
  const digits = code.toString(16).toUpperCase();
  return `_x${digits.padStart(code > 0xffff ? 6 : 4, '0')}_`;
}

function isFalseStart(text: string, at: number): boolean {
  FALSE_START.lastIndex = at;
  return FALSE_START.test(text);
}

/** A name without a colon for any text. Different texts get different names. */
export function escapeName(text: string): string {
  if (isNCName(text) && !text.includes('_x')) return text;
  if (text === '') return EMPTY;
  if (text === EMPTY) return `${escaped('_')}x_`;
  return text.replace(/./gsu, (character, at: number) => {
    const isAllowed = character === '_' ? !isFalseStart(text, at) : isNCName(at === 0 ? character : `a${character}`);
    return isAllowed ? character : escaped(character);
  });
}

/** The text that `escapeName` made this name from; or the name itself, if it makes no such name. */
export function unescapeName(name: string): string {
  if (!name.includes('_x')) return name;
  if (name === EMPTY) return '';
  const text = name.replace(ESCAPE, (_, digits: string) => String.fromCodePoint(Number.parseInt(digits, 16)));
  return escapeName(text) === name ? text : name;
}

/** For the html method: `_x0040_click`, read from an HTML page, is `@click` again. */
export function htmlName(name: string): string {
  const text = unescapeName(name);
  return text !== name && HTML_NAME.test(text) ? text : name;
}
