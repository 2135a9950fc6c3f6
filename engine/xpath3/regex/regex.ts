import { shown } from '../../base/characters.js';
import { limitExceeded } from '../../base/limits.js';
import { Recent } from '../../base/recent.js';
import type { Machine } from '../../core/machine/machine.js';
import { withinLimit } from '../../core/values/strings.js';
import { Matcher } from './matcher.js';
import { parsePattern } from './parser.js';
import { Program } from './program.js';
import { parseReplacement, type Replacement } from './replacement.js';
import { isAnchored, literalOf, Risk, skipsGroups } from './risk.js';
import { type Pattern, sourceOf } from './syntax.js';

export interface Segment {
  readonly text: string;
  /** Undefined for a part that does not match. Group 0 is the match, and a group that took no part in it is ''. */
  readonly groups: readonly string[] | undefined;
}

/** The steps that each character of a text may take without counting against the limit. */
const STEPS_PER_CHARACTER = 100;
/** RegExp may refuse a longer source, and says so only when it is first run. */
const SURE_LENGTH = 4096;

const after = (text: string, offset: number): number => offset + ((text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1);

function fitsRegExp(source: string): boolean {
  try {
    // Texts of one byte and of two bytes to a character are compiled for separately.
    if (source.length > SURE_LENGTH) for (const text of ['', '\u0100']) new RegExp(source, 'u').test(text);
    return true;
  } catch {
    return false;
  }
}

/** A regular expression of XPath. RegExp runs it where that is safe and means the same, and `Matcher` elsewhere. */
export class Regex {
  private readonly pattern: Pattern;
  /** The one text that it matches, if it is that plain. */
  private readonly literal: string | undefined;
  /** The longest texts for RegExp: when groups do not matter, and when they do. */
  private readonly longestPlain: number;
  private readonly longestGrouped: number;
  private plain: RegExp | undefined = undefined;
  private grouped: RegExp | undefined = undefined;
  private indexed: RegExp | undefined = undefined;
  private program: Program | undefined = undefined;
  private emptyMatches: boolean | undefined = undefined;
  private lastReplacement: readonly [string, Replacement] | undefined = undefined;

  constructor(
    readonly text: string,
    readonly flags: string,
  ) {
    const pattern = parsePattern(text, flags);
    const { term, hasReferences, ignoresCase } = pattern;
    const risk = new Risk();
    const differs = risk.hasEmptyRounds(term) || (hasReferences && ignoresCase) || !fitsRegExp(sourceOf(term, true));
    const longest = differs ? -1 : risk.longestSafeText(pattern);
    this.pattern = pattern;
    this.literal = literalOf(term);
    this.longestGrouped = skipsGroups(term) ? -1 : longest;
    this.longestPlain = hasReferences ? this.longestGrouped : longest;
  }

  /** For each group, the number of the group that holds it. */
  get parents(): readonly number[] {
    return this.pattern.parents;
  }

  matchesEmpty(machine: Machine): boolean {
    this.emptyMatches ??= this.test(machine, '');
    return this.emptyMatches;
  }

  test(machine: Machine, text: string): boolean {
    if (this.literal !== undefined) return text.includes(this.literal);
    if (text.length > this.longestPlain) return !this.counted(machine, text).next().done;
    this.plain ??= this.native(this.pattern.hasReferences, 'u');
    return this.plain.test(text);
  }

  /** For each match, the start and the end of each group, or -1 for a group that took no part in it. */
  *spans(machine: Machine, text: string): Iterable<readonly number[]> {
    if (text.length > this.longestGrouped) return yield* this.counted(machine, text);
    this.indexed ??= this.native(true, 'dgu');
    for (const { indices = [] } of text.matchAll(this.indexed)) yield indices.flatMap((span) => span ?? [-1, -1]);
  }

  /** The parts of a text, as xsl:analyze-string sees them. A match may be empty, but a part between matches is not. */
  *segments(machine: Machine, text: string): Iterable<Segment> {
    let end = 0;
    for (let next = this.searcher(machine, text), match = next(); match !== undefined; match = next()) {
      if (match.index > end) yield { text: text.slice(end, match.index), groups: undefined };
      end = match.index + match[0].length;
      yield { text: match[0], groups: match };
    }
    if (end < text.length) yield { text: text.slice(end), groups: undefined };
  }

  /** What lies between the matches, of which none is empty. */
  split(machine: Machine, text: string): string[] {
    const { items } = machine.limits;
    if (text.length < items && text.length <= this.longestPlain && !this.pattern.hasReferences) {
      if (this.literal !== undefined) return text.split(this.literal);
      this.plain ??= this.native(false, 'u');
      return text.split(this.plain);
    }
    const parts: string[] = [];
    let end = 0;
    for (let next = this.searcher(machine, text), match = next(); match !== undefined; match = next()) {
      if (parts.push(text.slice(end, match.index)) >= items) throw machine.exceeded('items');
      end = match.index + match[0].length;
    }
    parts.push(text.slice(end));
    return parts;
  }

  replace(machine: Machine, text: string, written: string): string {
    if (this.lastReplacement?.[0] !== written) {
      this.lastReplacement = [written, parseReplacement(written, this.parents.length - 1, this.flags.includes('q'))];
    }
    const { parts, native, textLength, references } = this.lastReplacement[1];
    if (this.literal !== undefined && !text.includes(this.literal)) return text;
    const isSurelyShort = text.length * (1 + textLength + references) <= machine.limits.stringLength;
    if (
      isSurelyShort &&
      native !== undefined &&
      text.length <= (references ? this.longestGrouped : this.longestPlain)
    ) {
      this.grouped ??= this.native(true, 'gu');
      return text.replace(this.grouped, native);
    }
    let result = '';
    for (const { text: own, groups } of this.segments(machine, text)) {
      if (groups === undefined) result += own;
      else for (const part of parts) result += typeof part === 'string' ? part : groups[part];
      withinLimit(machine, result);
    }
    return result;
  }

  private native(captures: boolean, flags: string): RegExp {
    return new RegExp(sourceOf(this.pattern.term, captures), flags);
  }

  /** Gives one match after another. The expression may be used for other texts in between. */
  private searcher(machine: Machine, text: string): () => (string[] & { index: number }) | undefined {
    if (text.length > this.longestGrouped) {
      const matches = this.counted(machine, text);
      return () => {
        const spans = matches.next().value;
        const groups = spans && this.parents.map((_, group) => text.slice(spans[2 * group], spans[2 * group + 1]));
        return groups && Object.assign(groups, { index: spans[0] });
      };
    }
    this.grouped ??= this.native(true, 'gu');
    const { grouped } = this;
    let from = 0;
    return () => {
      grouped.lastIndex = from;
      const match = grouped.exec(text);
      if (match === null) return undefined;
      from = match[0] === '' ? after(text, match.index) : grouped.lastIndex;
      for (let group = 1; group < match.length; group++) match[group] ??= '';
      return match;
    };
  }

  private *counted({ limits }: Machine, text: string): Generator<number[], undefined> {
    const hint = `"${shown(this.text)}" can match a text in too many ways; avoid a repeated part that itself repeats`;
    const exhausted = (): Error => limitExceeded('backtracking', limits, { hint });
    this.program ??= new Program(this.pattern);
    const matcher = new Matcher(this.program, text, limits.backtracking + STEPS_PER_CHARACTER * text.length, exhausted);
    const last = isAnchored(this.pattern.term) ? 0 : text.length;
    for (let spans = matcher.find(0, last); spans !== undefined; ) {
      yield spans;
      spans = matcher.find(spans[1] === spans[0] ? after(text, spans[1]) : spans[1], last);
    }
  }
}

const WEIGHT = 1000;
const recent = new Recent<Regex>(1000 * WEIGHT);

export function compileRegex(pattern: string, flags: string): Regex {
  const key = `${flags.length} ${flags}${pattern}`;
  let regex = recent.get(key);
  if (regex === undefined) {
    regex = new Regex(pattern, flags);
    recent.set(key, regex, WEIGHT);
  }
  return regex;
}
