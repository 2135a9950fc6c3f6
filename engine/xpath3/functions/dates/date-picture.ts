/* The picture of format-date() and its kin (F&O 3.1, sections 9.8.4.1 and 9.8.4.2). */
import type { Fail } from '../numbers/digit-pattern.js';
import { LETTER_VALUES } from '../numbers/format-integer.js';
import type { Style } from '../numbers/format-token.js';

/** Such as `[MNn,3-3]`. */
export interface Marker extends Style {
  readonly component: string;
  /** The first presentation modifier, or ''. */
  readonly token: string;
  readonly hasWidth: boolean;
  readonly leastWidth: number;
  /** It may be infinite. */
  readonly mostWidth: number;
}

/** Padding to more than this is refused, since a few digits could ask for any amount of memory. */
const WIDEST = 10_000;

function readWidth(text: string, fail: Fail): [least: number, most: number] {
  const [, first, second = '*'] = /^(\*|\d+)(?:-(\*|\d+))?$/.exec(text) ?? fail(`"${text}" is not a width such as 2-4`);
  const least = first === '*' ? 1 : Number(first);
  const most = second === '*' ? Number.POSITIVE_INFINITY : Number(second);
  if (least < 1 || most < least) fail('a width must be at least 1, and the smaller comes first');
  if (least > WIDEST) fail(`a component cannot be padded to more than ${WIDEST} characters`);
  return [least, most];
}

function readMarker(spaced: string, lang: string | undefined, fail: Fail): Marker {
  const text = spaced.replace(/[ \t\r\n]/g, '');
  if (!/^[YMDdFWwHhPmsfZzCE]/.test(text)) fail('what is in brackets must start with one of YMDdFWwHhPmsfZzCE');
  const comma = text.lastIndexOf(',');
  const modifiers = text.slice(1, comma < 0 ? undefined : comma);
  const second = /.[atco]$/.test(modifiers) ? modifiers.slice(-1) : '';
  const [leastWidth, mostWidth] = readWidth(comma < 0 ? '*' : text.slice(comma + 1), fail);
  return {
    component: text[0],
    token: modifiers.slice(0, modifiers.length - second.length),
    isOrdinal: second === 'o',
    letterValue: LETTER_VALUES[second],
    lang,
    hasWidth: comma >= 0,
    leastWidth,
    mostWidth,
  };
}

export function readDatePicture(picture: string, lang: string | undefined, fail: Fail): (string | Marker)[] {
  return Array.from(picture.matchAll(/[^[\]]+|\[\[|\]\]|\[([^\]]*)\]|[[\]]/g), ([text, marker]) => {
    if (marker !== undefined) return readMarker(marker, lang, fail);
    if (text === '[' || text === ']') fail(`a "${text}" has no partner; write it twice to have it as text`);
    return text === '[[' || text === ']]' ? text[0] : text;
  });
}
