import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { raise } from '../../xdm/errors.js';
import { characterOf, classOf, membersOfEscape, membersOfProperty, membersOfRange } from './classes.js';
import type { Characters, Pattern, Term } from './syntax.js';

/* The grammar of XML Schema 1.1, part 2, appendix G, with the additions of F&O 3.1, section 5.6.1. */

const DEEPEST = 256;
const GREATEST_COUNT = 2 ** 31 - 1;
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const ESCAPABLE = '\\|.?*+(){}-[]^$';
const NO_BOUNDARY = 'XPath has no word boundaries; (^|\\W) and (\\W|$) come close';
const HINTS: Readonly<Record<string, string>> = {
  b: NO_BOUNDARY,
  B: NO_BOUNDARY,
  u: 'write the character itself, or a reference such as &#xE9;',
  x: 'write the character itself, or a reference such as &#xE9;',
};

const pointOf = (character: string): number => character.codePointAt(0) as number;
const isDigit = (character: string): boolean => character >= '0' && character <= '9';

class Parser {
  readonly parents = [0];
  hasReferences = false;
  private readonly characters: string[];
  private readonly ignoresCase: boolean;
  private readonly openGroups = [0];
  private at = 0;
  private depth = 0;
  private isInClass = false;

  constructor(
    private readonly text: string,
    private readonly flags: string,
  ) {
    this.characters = [...text];
    this.ignoresCase = flags.includes('i');
  }

  whole(): Term {
    if (this.flags.includes('q')) {
      return { is: 'sequence', terms: this.characters.map((each) => characterOf(pointOf(each), this.ignoresCase)) };
    }
    const term = this.choice();
    if (this.take(')')) this.fail('this ")" closes no group', 'write \\) for the character itself');
    return term;
  }

  private fail(problem: string, hint?: string): never {
    const place = `at character ${Math.min(this.at, this.characters.length)}`;
    raise('FORX0002', `the regular expression "${shown(this.text)}" is invalid ${place}: ${problem}`, hint);
  }

  /** The next character, or '' at the end. The `x` flag removes white space, except from a class. */
  private peek(): string {
    if (this.flags.includes('x') && !this.isInClass) while (/^[ \t\r\n]$/.test(this.ahead(0))) this.at++;
    return this.ahead(0);
  }

  private ahead(distance: number): string {
    return this.characters[this.at + distance] ?? '';
  }

  private next(): string {
    const character = this.peek();
    this.at++;
    return character;
  }

  private take(character: string): boolean {
    return this.peek() === character && this.next() === character;
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > DEEPEST) {
      throw new XsltError('LIMIT_EXCEEDED', `a regular expression is nested more than ${DEEPEST} deep`);
    }
    const result = read();
    this.depth--;
    return result;
  }

  private choice(): Term {
    const branches: Term[] = [];
    do {
      const terms: Term[] = [];
      while (!'|)'.includes(this.peek())) terms.push(this.quantified(this.atom()));
      branches.push(terms.length === 1 ? terms[0] : { is: 'sequence', terms });
    } while (this.take('|'));
    return branches.length === 1 ? branches[0] : { is: 'choice', terms: branches };
  }

  private quantified(body: Term): Term {
    const sign = this.peek();
    if (sign === '' || !'?*+{'.includes(sign)) return body;
    this.next();
    let least = sign === '+' ? 1 : 0;
    let most = sign === '?' ? 1 : Number.POSITIVE_INFINITY;
    if (sign === '{') {
      least = this.count();
      if (!this.take(',')) most = least;
      else if (this.peek() !== '}') most = this.count();
      if (!this.take('}')) this.fail('the count has no "}"');
      if (most < least) this.fail('the second count is less than the first');
    }
    return { is: 'repeat', body, least, most, isGreedy: !this.take('?') };
  }

  private count(): number {
    let digits = '';
    while (isDigit(this.peek())) digits += this.next();
    if (digits === '') this.fail('a count must follow "{"', 'write \\{ for the character itself');
    if (Number(digits) > GREATEST_COUNT) this.fail('the count is too large');
    return Number(digits);
  }

  private atom(): Term {
    const character = this.next();
    const byLine = this.flags.includes('m');
    switch (character) {
      case '(':
        return this.nested(() => this.group());
      case '[': {
        this.isInClass = true;
        const characters = this.characterClass();
        this.isInClass = false;
        return characters;
      }
      case '.':
        return classOf(this.flags.includes('s') ? '' : '\\n\\r', true);
      case '^':
        return { is: 'anchor', anchor: byLine ? 'lineStart' : 'textStart' };
      case '$':
        return { is: 'anchor', anchor: byLine ? 'lineEnd' : 'textEnd' };
      case '\\': {
        if (isDigit(this.peek())) return this.reference();
        const meaning = this.escape();
        return typeof meaning === 'number' ? characterOf(meaning, this.ignoresCase) : classOf(meaning);
      }
    }
    if ('?*+{}]'.includes(character)) {
      this.fail(`"${character}" cannot stand here`, `write \\${character} for the character itself`);
    }
    return characterOf(pointOf(character), this.ignoresCase);
  }

  private group(): Term {
    const captures = !this.take('?');
    if (!captures && !this.take(':')) this.fail('only ":" can follow "(?"', 'XPath has no look-around or inline flags');
    const number = this.parents.length;
    if (captures) {
      this.parents.push(this.openGroups.at(-1) as number);
      this.openGroups.push(number);
    }
    const body = this.choice();
    if (!this.take(')')) this.fail('a group has no ")"');
    if (!captures) return body;
    this.openGroups.pop();
    return { is: 'group', number, body };
  }

  /** A further digit belongs to the number only if that many groups have been opened. */
  private reference(): Term {
    let number = Number(this.next());
    while (number > 0 && isDigit(this.peek()) && 10 * number + Number(this.peek()) < this.parents.length) {
      number = 10 * number + Number(this.next());
    }
    if (number >= this.parents.length || this.openGroups.includes(number)) {
      this.fail(`\\${number} refers to no group that ends before it`);
    }
    this.hasReferences = true;
    return { is: 'reference', number };
  }

  /** What follows a backslash: a code point, or the members of a class. */
  private escape(): number | string {
    const letter = this.next();
    if (letter === '') this.fail('nothing follows the backslash');
    if (letter in CONTROLS || ESCAPABLE.includes(letter)) return pointOf(CONTROLS[letter] ?? letter);
    if (letter !== 'p' && letter !== 'P') {
      return membersOfEscape(letter) ?? this.fail(`\\${letter} is not an escape`, HINTS[letter]);
    }
    if (!this.take('{')) this.fail(`"{" must follow \\${letter}`);
    let name = '';
    while (!this.take('}')) name += this.next() || this.fail(`\\${letter}{ has no "}"`);
    return membersOfProperty(name, letter === 'P') ?? this.fail(`"${shown(name)}" is no Unicode category or block`);
  }

  private characterClass(): Characters {
    const isNegated = this.take('^');
    let members = '';
    while (this.peek() !== ']' && !this.isAtSubtraction(0)) members += this.classPart();
    if (members === '') this.fail('a class must hold a character');
    const subtracted = this.take('-') && this.take('[') ? this.nested(() => this.characterClass()) : undefined;
    if (!this.take(']')) this.fail('a subtraction must be the last part of its class');
    return classOf(members, isNegated, subtracted);
  }

  private isAtSubtraction(distance: number): boolean {
    return this.ahead(distance) === '-' && this.ahead(distance + 1) === '[';
  }

  /** A hyphen that makes no range stands for itself, but cannot be the start or the end of one. */
  private classPart(): string {
    const isHyphen = this.peek() === '-';
    const first = this.classCharacter();
    if (typeof first === 'string') return first;
    const isLastHyphen = this.isAtSubtraction(0) || this.isAtSubtraction(1) || this.ahead(1) === ']';
    if (this.peek() !== '-' || (isLastHyphen && (!isHyphen || this.isAtSubtraction(0)))) {
      return membersOfRange(first, first, this.ignoresCase);
    }
    this.next();
    if (isHyphen || this.peek() === '-')
      this.fail('a range cannot start or end with "-"', 'write \\- for the character');
    const last = this.classCharacter();
    if (typeof last === 'string') this.fail('a range must end with one character');
    if (last < first) this.fail('the range ends before it starts');
    return membersOfRange(first, last, this.ignoresCase);
  }

  private classCharacter(): number | string {
    const character = this.next();
    if (character === '') this.fail('a class has no "]"');
    if (character === '[') this.fail('"[" cannot stand in a class', 'write \\[ for the character itself');
    return character === '\\' ? this.escape() : pointOf(character);
  }
}

export function parsePattern(text: string, flags: string): Pattern {
  const unknown = /[^smixq]/u.exec(flags)?.[0];
  if (unknown !== undefined) {
    raise('FORX0001', `"${unknown}" is not a flag of a regular expression`, 'the flags are s, m, i, x and q');
  }
  const parser = new Parser(text, flags);
  const term = parser.whole();
  return { term, parents: parser.parents, hasReferences: parser.hasReferences, ignoresCase: flags.includes('i') };
}
