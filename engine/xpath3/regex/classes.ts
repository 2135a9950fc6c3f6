import { NAME_PART, NAME_START } from '../../base/characters.js';
import { type Range, rangesOfBlock } from './blocks.js';
import { caseVariants } from './case-variants.js';
import type { Characters } from './syntax.js';

/* The members of a class are written as they are between the brackets of a RegExp with the `u` flag. */

const LAST_POINT = 0x10ffff;
const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const SPACES = '\\t\\n\\r ';

function escaped(point: number): string {
  if (point > 0x7f) return `\\u{${point.toString(16)}}`;
  const character = String.fromCharCode(point);
  return /\w/.test(character) ? character : `\\x${point.toString(16).padStart(2, '0')}`;
}

const membersOf = (ranges: readonly Range[]): string =>
  ranges.map(([first, last]) => (first === last ? escaped(first) : `${escaped(first)}-${escaped(last)}`)).join('');

function complement(ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of [...ranges].sort((left, right) => left[0] - right[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  return next > LAST_POINT ? gaps : [...gaps, [next, LAST_POINT]];
}

/** Reads members that are characters, `\u` escapes and ranges of them. */
function rangesOf(members: string): Range[] {
  const pointOf = (text: string): number =>
    text[1] === 'u' ? Number.parseInt(text.replace(/[\\u{}]/g, ''), 16) : text.charCodeAt(text.length - 1);
  const ranges = members.matchAll(/(\\u\{\w+\}|\\u\w{4}|\\?.)(?:-(\\u\{\w+\}|\\u\w{4}|.))?/gs);
  return Array.from(ranges, ([, first, last = first]) => [pointOf(first), pointOf(last)]);
}

const allBut = (members: string): string => membersOf(complement(rangesOf(members)));

const ESCAPES: Readonly<Record<string, () => string>> = {
  s: () => SPACES,
  S: () => allBut('\t\n\r '),
  d: () => '\\p{Nd}',
  D: () => '\\P{Nd}',
  w: () => '\\p{L}\\p{M}\\p{N}\\p{S}',
  W: () => '\\p{P}\\p{Z}\\p{C}',
  i: () => `:${NAME_START}`,
  I: () => allBut(`:${NAME_START}`),
  c: () => `:${NAME_PART}`,
  C: () => allBut(`:${NAME_PART}`),
};

/** For an escape such as `\d`, by its letter. */
export const membersOfEscape = (letter: string): string | undefined => ESCAPES[letter]?.();

/** For `\p{name}` and `\P{name}`. */
export function membersOfProperty(name: string, isNegated: boolean): string | undefined {
  if (CATEGORY.test(name)) return `\\${isNegated ? 'P' : 'p'}{${name}}`;
  const ranges = name.startsWith('Is') ? rangesOfBlock(name.slice(2)) : [];
  return ranges.length === 0 ? undefined : membersOf(isNegated ? complement(ranges) : ranges);
}

/** The `i` flag widens characters and ranges, but no escape, so the flag of RegExp cannot stand for it. */
export function membersOfRange(first: number, last: number, ignoresCase: boolean): string {
  return membersOf([[first, last]]) + (ignoresCase ? caseVariants(first, last).map(escaped).join('') : '');
}

export function classOf(members: string, isNegated = false, subtracted?: Characters): Characters {
  const own = `[${isNegated ? '^' : ''}${members}]`;
  const source = subtracted === undefined ? own : `(?:(?!${subtracted.source})${own})`;
  return { is: 'characters', source, isWide: isNegated || /\\[upP]/.test(members) };
}

export function characterOf(point: number, ignoresCase: boolean): Characters {
  if (ignoresCase && caseVariants(point, point).length > 0) return classOf(membersOfRange(point, point, true));
  // Half a pair must not be found within a whole one.
  if (point >= 0xd800 && point <= 0xdfff) return classOf(escaped(point));
  return { is: 'characters', source: escaped(point), literal: String.fromCodePoint(point), isWide: point > 0x7f };
}
