import type { Collation } from '../../xdm/collation.js';
import { raise } from '../../xdm/errors.js';
import { Collator } from './collator.js';

/* F&O 3.1, section 5.5: substrings under a collation. */

/** Where a match must lie. */
export type Anchor = 'start' | 'end' | 'anywhere';

/** A match neither parts a character from its marks, nor divides a number that compares as one. */
function boundariesOf(text: string, isNumeric: boolean | undefined): number[] {
  const units = text.matchAll(isNumeric ? /\p{Nd}+|.\p{M}*/gsu : /.\p{M}*/gsu);
  return [...Array.from(units, ({ index }) => index), text.length];
}

function findByComparing(collator: Collator, text: string, part: string, anchor: Anchor): [number, number] | undefined {
  const { compare } = collator;
  if (compare(part, '') === 0) return [0, 0];
  const boundaries = boundariesOf(text, collator.tailoring.numeric);
  for (let first = 0; first + 1 < boundaries.length; first++) {
    const start = boundaries[first];
    // The minimal match neither starts nor ends with what is ignored.
    if (compare(text.slice(start, boundaries[first + 1]), '') === 0) continue;
    // The next character may complete a contraction, such as the Czech "ch", so one miss does not end the search.
    for (let last = first + 1, misses = 0; last < boundaries.length && misses < 2; last++) {
      const end = boundaries[last];
      const candidate = text.slice(start, end);
      if (compare(candidate, part) === 0) {
        if (anchor !== 'end' || compare(text.slice(end), '') === 0) return [start, end];
        break;
      }
      misses = collator.hasPrimaryPrefix(part, candidate) ? 0 : misses + 1;
    }
    if (anchor === 'start') break;
  }
  return undefined;
}

/** The offsets at which the first minimal match of `part` starts and ends. */
export function findUnder(
  collation: Collation,
  text: string,
  part: string,
  anchor: Anchor,
): [number, number] | undefined {
  if (collation instanceof Collator) return findByComparing(collation, text, part, anchor);
  const { key, uri } = collation;
  if (key === undefined) raise('FOCH0004', `the collation ${uri} cannot be used to look for a substring`);
  // The keys of the other collations are as long as their texts.
  const [whole, wanted] = [key(text), key(part)];
  const start = anchor === 'anywhere' ? whole.indexOf(wanted) : anchor === 'start' ? 0 : whole.length - wanted.length;
  return start >= 0 && whole.startsWith(wanted, start) ? [start, start + wanted.length] : undefined;
}
