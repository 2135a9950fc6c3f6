import { type Collation, compareCodepoints } from '../../xdm/collation.js';

export type Compare = (left: string, right: string) => number;

/** What a collation of a language is made from. */
export interface Tailoring {
  /** A language tag. One that is unknown sorts as English, never as the host's locale. */
  readonly language: string;
  /** From 1, primary, to 5, identical. */
  readonly strength: number;
  readonly caseLevel?: boolean;
  readonly caseFirst?: 'upper' | 'lower';
  readonly numeric?: boolean;
  /** Rewrites a text, character by character, before the first three levels are compared. */
  readonly prepare?: (text: string) => string;
  /** What `prepare` takes out counts at the fourth level. */
  readonly isShifted?: boolean;
}

const SENSITIVITIES = ['base', 'accent', 'variant'] as const;

export function isKnownLanguage(language: string): boolean {
  try {
    return Intl.Collator.supportedLocalesOf(language).length > 0;
  } catch {
    return false;
  }
}

function comparer({ language, strength, caseLevel, caseFirst, numeric, prepare }: Tailoring): Compare {
  const sensitivity = caseLevel ? (strength === 1 ? 'case' : 'variant') : SENSITIVITIES[Math.min(strength, 3) - 1];
  const { compare } = new Intl.Collator(isKnownLanguage(language) ? language : 'en', {
    sensitivity,
    caseFirst,
    numeric,
  });
  return prepare === undefined ? compare : (left, right) => compare(prepare(left), prepare(right));
}

/** A collation that rests on `Intl.Collator`, which gives no keys. */
export class Collator implements Collation {
  readonly compare: Compare;
  private primary: Compare | undefined = undefined;

  constructor(
    readonly uri: string,
    readonly tailoring: Tailoring,
  ) {
    const { strength, isShifted } = tailoring;
    const levels = [comparer(tailoring)];
    if (strength >= 4 && isShifted) levels.push(comparer({ ...tailoring, prepare: undefined }));
    if (strength === 5) levels.push((left, right) => compareCodepoints(left.normalize('NFD'), right.normalize('NFD')));
    this.compare = levels.reduce((first, next) => (left, right) => first(left, right) || next(left, right));
  }

  /** Whether the letters of a text begin with those of `start`. U+FFFF sorts after every other character. */
  hasPrimaryPrefix(text: string, start: string): boolean {
    this.primary ??= comparer({ ...this.tailoring, strength: 1, caseLevel: false });
    return this.primary(start, text) <= 0 && this.primary(`${start}\uffff`, text) > 0;
  }
}
