import { shown } from '../../base/characters.js';
import { raise } from '../../xdm/errors.js';

/** The third argument of fn:replace(). */
export interface Replacement {
  /** Texts, and the numbers of groups. */
  readonly parts: readonly (string | number)[];
  /** The same for `String.prototype.replace`, if that can say it. */
  readonly native: string | undefined;
  readonly textLength: number;
  readonly references: number;
}

const MOST_NATIVE_GROUPS = 99;

/** F&O 3.1, section 5.6.4: digits that would name too high a group are text, but a group up to 9 is just empty. */
function partsOfReference(digits: string, groups: number): (string | number)[] {
  let length = 1;
  while (length < digits.length && Number(digits.slice(0, length + 1)) <= Math.max(groups, 9)) length++;
  const number = Number(digits.slice(0, length));
  return [number > groups ? '' : number, digits.slice(length)];
}

function partsOf(text: string, groups: number): (string | number)[] {
  return (text.match(/[^\\$]+|\\[\\$]?|\$\d*/g) ?? []).flatMap((token) => {
    if (token === '\\' || token === '$') {
      const problem = token === '$' ? 'a "$" with no digit after it' : 'a "\\" with neither "\\" nor "$" after it';
      raise('FORX0004', `the replacement "${shown(text)}" has ${problem}`, `write \\${token} for the character itself`);
    }
    return token[0] === '$' ? partsOfReference(token.slice(1), groups) : token[0] === '\\' ? token[1] : token;
  });
}

function nativePart(part: string | number): string {
  if (typeof part === 'string') return part.replaceAll('$', '$$$$');
  return part === 0 ? '$&' : `$${`${part}`.padStart(2, '0')}`;
}

export function parseReplacement(text: string, groups: number, isLiteral: boolean): Replacement {
  const parts = isLiteral ? [text] : partsOf(text, groups);
  return {
    parts,
    native: groups > MOST_NATIVE_GROUPS ? undefined : parts.map(nativePart).join(''),
    textLength: text.length,
    references: parts.filter((part) => typeof part === 'number').length,
  };
}
