import { type Characters, type Pattern, partsOf, type Repeat, type Term } from './syntax.js';

/*
 * Finds the patterns that RegExp must not run, since nothing can stop it. A decision is open if the next character does
 * not settle it and the match can still fail. Open decisions multiply the ways in which a text is tried.
 */

/** A bit for each ASCII character, one for all the others, and one for the end of the text. */
type Bits = bigint;

const WIDE: Bits = 1n << 128n;
const END: Bits = 1n << 129n;
const ALL: Bits = END - 1n;
const ASCII = String.fromCharCode(...Array(128).keys());
/** RegExp takes about a second for this many. */
const MOST_STEPS = 1e9;
/** Up to this many ways, open decisions that do not grow with the text are harmless. */
const FEW_WAYS = 4096;
/** A count up to this is not treated as growing with the text. */
const SMALL_COUNT = 64;

interface Start {
  /** The characters that a match can begin with. */
  readonly bits: Bits;
  /** It may take no character. */
  readonly mayBeEmpty: boolean;
  /** It matches wherever it is tried. */
  readonly isCertain: boolean;
}

/** A text of `length` characters is tried in at most `factor * length ** degree` ways. */
interface Ways {
  readonly factor: number;
  readonly degree: number;
  /** At the end of each way, a loop may read on through the text before it fails. */
  readonly scans: boolean;
}

const NOTHING: Start = { bits: 0n, mayBeEmpty: true, isCertain: true };
const ONE_WAY: Ways = { factor: 1, degree: 0, scans: false };

const followedBy = (first: Start, next: Start): Start => ({
  bits: first.mayBeEmpty ? first.bits | next.bits : first.bits,
  mayBeEmpty: first.mayBeEmpty && next.mayBeEmpty,
  isCertain: first.isCertain && next.isCertain,
});

const either = (left: Start, right: Start): Start => ({
  bits: left.bits | right.bits,
  mayBeEmpty: left.mayBeEmpty || right.mayBeEmpty,
  isCertain: left.isCertain || right.isCertain,
});

function bitsOf({ source, literal, isWide }: Characters): Bits {
  if (literal !== undefined) return isWide ? WIDE : 1n << BigInt(literal.charCodeAt(0));
  let bits = isWide ? WIDE : 0n;
  for (const { index } of ASCII.matchAll(new RegExp(source, 'gu'))) bits |= 1n << BigInt(index);
  return bits;
}

/** The text that a term matches, if there is only one. */
export function literalOf(term: Term): string | undefined {
  if (term.is === 'characters') return term.literal;
  const parts = term.is === 'sequence' ? term.terms.map(literalOf) : [undefined];
  return parts.includes(undefined) ? undefined : parts.join('');
}

/** Whether they are words of which none begins another, so that at most one matches. */
function areDistinctWords(terms: readonly Term[]): boolean {
  const words = terms.map(literalOf).sort();
  return words.every((word, index) => word !== undefined && !words[index + 1]?.startsWith(word));
}

export class Risk {
  private readonly starts = new Map<Term, Start>();

  startOf(term: Term): Start {
    const start = this.starts.get(term) ?? this.findStart(term);
    this.starts.set(term, start);
    return start;
  }

  /** The length of the longest text for RegExp. Time that grows only as the square of the length is accepted. */
  longestSafeText({ term }: Pattern): number {
    const { factor, degree, scans } = this.waysOf(term, NOTHING);
    const power = degree + Number(scans) + Number(!isAnchored(term));
    if (power <= 2 && factor <= FEW_WAYS) return Number.POSITIVE_INFINITY;
    return factor > MOST_STEPS ? -1 : (MOST_STEPS / factor) ** (1 / Math.max(power, 1));
  }

  /** RegExp refuses an empty round of a loop, which ends the loop in XPath. */
  hasEmptyRounds(term: Term): boolean {
    const round = term.is === 'repeat' && term.most > 1 ? this.startOf(term.body) : undefined;
    if (round !== undefined && (round.mayBeEmpty || round.bits >= END)) return true;
    return partsOf(term).some((part) => this.hasEmptyRounds(part));
  }

  private findStart(term: Term): Start {
    const parts = partsOf(term).map((part) => this.startOf(part));
    switch (term.is) {
      case 'characters':
        return { bits: bitsOf(term), mayBeEmpty: false, isCertain: false };
      case 'reference':
        return { bits: ALL, mayBeEmpty: true, isCertain: false };
      case 'anchor':
        return term.anchor === 'textEnd'
          ? { bits: END, mayBeEmpty: false, isCertain: false }
          : { ...NOTHING, isCertain: false };
      case 'choice':
        return parts.reduce(either);
      case 'repeat':
        return term.least === 0 ? either(parts[0], NOTHING) : parts[0];
      default:
        return parts.reduce(followedBy, NOTHING);
    }
  }

  /** `rest` is what must match after the term. */
  private waysOf(term: Term, rest: Start): Ways {
    if (term.is === 'repeat') return this.waysOfRepeat(term, rest);
    if (term.is === 'choice') return this.waysOfChoice(term.terms, rest);
    let { factor, degree, scans } = ONE_WAY;
    let after = rest;
    for (const part of [...partsOf(term)].reverse()) {
      const ways = this.waysOf(part, after);
      scans ||= ways.scans && degree === 0;
      factor *= ways.factor;
      degree += ways.degree;
      after = followedBy(this.startOf(part), after);
    }
    return { factor, degree, scans: scans || term.is === 'reference' };
  }

  private waysOfChoice(terms: readonly Term[], rest: Start): Ways {
    let seen = 0n;
    let overlaps = terms.filter((term) => this.startOf(term).mayBeEmpty).length > 1;
    for (const term of terms) {
      const { bits } = followedBy(this.startOf(term), rest);
      overlaps ||= (seen & bits) !== 0n;
      seen |= bits;
    }
    const isOpen = overlaps && !rest.isCertain && !areDistinctWords(terms);
    return terms
      .map((term) => this.waysOf(term, rest))
      .reduce((left, right) => ({
        factor: isOpen ? left.factor + right.factor : Math.max(left.factor, right.factor),
        degree: Math.max(left.degree, right.degree),
        scans: left.scans || right.scans,
      }));
  }

  private waysOfRepeat({ body, least, most }: Repeat, rest: Start): Ways {
    const start = this.startOf(body);
    const again = { ...either(followedBy(start, rest), rest), isCertain: rest.isCertain && least <= 1 };
    const round = this.waysOf(body, most > 1 ? again : rest);
    const isOpen = least < most && !rest.isCertain && (start.mayBeEmpty || (start.bits & rest.bits) !== 0n);
    const isPlain = round.factor === 1 && round.degree === 0;
    // The rounds of a loop that need not go on are never tried again, so their ways add up and do not multiply.
    const rounds = isPlain || again.isCertain ? 1 : most;
    if (rounds > SMALL_COUNT) return { ...ONE_WAY, factor: Number.POSITIVE_INFINITY };
    const isLong = most > SMALL_COUNT;
    return {
      factor: round.factor ** rounds * (isOpen && !isLong ? most - least + 1 : 1),
      degree: round.degree * rounds + Number(isOpen && isLong),
      scans: round.scans || (isLong && !isOpen && !rest.isCertain),
    };
  }
}

export function isAnchored(term: Term): boolean {
  if (term.is === 'anchor') return term.anchor === 'textStart';
  const parts = term.is === 'repeat' ? [] : partsOf(term);
  return parts.length > 0 && (term.is === 'choice' ? parts.every(isAnchored) : isAnchored(parts[0]));
}

/** RegExp forgets a group in each round of a loop, but in XPath it keeps what it last matched. */
export function skipsGroups(term: Term, isRepeated = false, isOptional = false): boolean {
  if (term.is === 'group' && isOptional) return true;
  const repeats = isRepeated || (term.is === 'repeat' && term.most > 1);
  const maySkip = isOptional || (isRepeated && (term.is === 'choice' || (term.is === 'repeat' && term.least === 0)));
  return partsOf(term).some((part) => skipsGroups(part, repeats, maySkip));
}
