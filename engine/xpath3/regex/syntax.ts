/** One character of a set. */
export interface Characters {
  readonly is: 'characters';
  /** An atom of a RegExp with the `u` flag. */
  readonly source: string;
  /** The character, if it is the only one. */
  readonly literal?: string;
  /** False only if all are known to be ASCII. */
  readonly isWide: boolean;
}

export type Anchor = 'textStart' | 'textEnd' | 'lineStart' | 'lineEnd';

export interface Repeat {
  readonly is: 'repeat';
  readonly body: Term;
  readonly least: number;
  readonly most: number;
  readonly isGreedy: boolean;
}

export type Term =
  | Characters
  | Repeat
  | { readonly is: 'sequence' | 'choice'; readonly terms: readonly Term[] }
  | { readonly is: 'group'; readonly number: number; readonly body: Term }
  | { readonly is: 'reference'; readonly number: number }
  | { readonly is: 'anchor'; readonly anchor: Anchor };

export interface Pattern {
  readonly term: Term;
  /** For each group, the number of the group that holds it. Group 0 is the whole match. */
  readonly parents: readonly number[];
  readonly hasReferences: boolean;
  /** The sets have their case variants already, so this matters only to references. */
  readonly ignoresCase: boolean;
}

export const partsOf = (term: Term): readonly Term[] =>
  'terms' in term ? term.terms : 'body' in term ? [term.body] : [];

/** F&O 3.1, section 5.6.1.1: a line feed at the very end starts no line. */
const ANCHORS: Readonly<Record<Anchor, string>> = {
  textStart: '^',
  textEnd: '$',
  lineStart: '(?:^|(?<=\\n)(?!$))',
  lineEnd: '(?=\\n|$)',
};

/** The source of a RegExp with the `u` flag. */
export function sourceOf(term: Term, captures: boolean): string {
  const inner = partsOf(term).map((part) => sourceOf(part, captures));
  switch (term.is) {
    case 'characters':
      return term.source;
    case 'sequence':
      return inner.join('');
    case 'choice':
      return `(?:${inner.join('|')})`;
    case 'group':
      return captures ? `(${inner[0]})` : `(?:${inner[0]})`;
    case 'reference':
      return `(?:\\${term.number})`;
    case 'anchor':
      return ANCHORS[term.anchor];
    case 'repeat': {
      // RegExp would refuse an empty match of what is optional.
      if (term.least === 0 && term.most === 1) return term.isGreedy ? `(?:${inner[0]}|)` : `(?:|${inner[0]})`;
      const most = Number.isFinite(term.most) ? term.most : '';
      return `(?:${inner[0]}){${term.least},${most}}${term.isGreedy ? '' : '?'}`;
    }
  }
}
