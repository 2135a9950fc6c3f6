export const CODEPOINT_URI = 'http://www.w3.org/2005/xpath-functions/collation/codepoint';

/** A way to compare strings. */
export interface Collation {
  readonly uri: string;
  /** Negative, zero or positive. */
  compare(left: string, right: string): number;
  /** The same string for just those texts that compare equal. Absent if the collation cannot give one. */
  readonly key?: (text: string) => string;
}

/** Surrogates are moved above the rest of the BMP, so that the order of code units is that of code points. */
const rankOf = (unit: number): number => (unit < 0xe000 ? unit + 0x2000 : unit - 0x800);

export function compareCodepoints(left: string, right: string): number {
  const length = Math.min(left.length, right.length);
  for (let index = 0; index < length; index++) {
    const one = left.charCodeAt(index);
    const other = right.charCodeAt(index);
    if (one !== other) return one < 0xd800 || other < 0xd800 ? one - other : rankOf(one) - rankOf(other);
  }
  return left.length - right.length;
}

export const CODEPOINT: Collation = { uri: CODEPOINT_URI, compare: compareCodepoints, key: (text) => text };
