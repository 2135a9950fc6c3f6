/** JSON as fn:parse-json reads it (F&O 3.1, section 17.5). It does not recurse. */
import { codePointName, isCharacter } from '../../base/characters.js';
import { raise } from '../../xdm/errors.js';
import { JSON_ESCAPES, SHORT_ESCAPES, unicodeEscape } from './escapes.js';

export interface JsonHandler {
  startMap(): void;
  startArray(): void;
  end(): void;
  key(text: string): void;
  string(text: string): void;
  /** As it was written. */
  number(text: string): void;
  literal(value: boolean | null): void;
}

export interface JsonOptions {
  /** Takes a comma before a closing bracket, keys without quotes, control characters and loosely written numbers. */
  readonly liberal?: boolean;
  /** Strings keep escapes for the backslash, for control characters and for what XML forbids. */
  readonly escape?: boolean;
  /** Without `escape`: what stands for a character that XML forbids, given its escape. */
  readonly fallback?: (written: string) => string;
}

enum Code {
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Colon = 0x3a,
  OpenArray = 0x5b,
  Backslash = 0x5c,
  CloseArray = 0x5d,
  OpenMap = 0x7b,
  CloseMap = 0x7d,
  Delete = 0x7f,
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LOOSE_NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const BARE_KEY = /[\p{L}_$][\p{L}\p{N}_$]*/uy;
const LITERALS = [true, false, null];
/** In a decoded string: all that XML forbids, and all that `escape` keeps escaped. */
const SPECIAL = /[\p{Cc}\p{Cs}\\\uFFFE\uFFFF]/gu;

class Parser {
  private at: number;

  constructor(
    private readonly text: string,
    private readonly options: JsonOptions,
    private readonly handler: JsonHandler,
  ) {
    this.at = text[0] === '\uFEFF' ? 1 : 0;
  }

  parse(): void {
    const { handler } = this;
    /** The bracket that closes each open map or array. */
    const closers: Code[] = [];
    for (;;) {
      const first = this.next();
      let closer = closers[closers.length - 1];
      if (first === Code.OpenMap || first === Code.OpenArray) {
        this.at++;
        if (first === Code.OpenMap) handler.startMap();
        else handler.startArray();
        closer = first === Code.OpenMap ? Code.CloseMap : Code.CloseArray;
        closers.push(closer);
        if (this.next() !== closer) {
          if (closer === Code.CloseMap) this.key();
          continue;
        }
      } else this.scalar(first);
      while (closers.length > 0 && this.closes(closer)) {
        handler.end();
        closers.pop();
        closer = closers[closers.length - 1];
      }
      if (closers.length === 0) break;
      if (closer === Code.CloseMap) this.key();
    }
    if (!Number.isNaN(this.next())) this.expected('the end of the text');
  }

  /** Reads the closing bracket, or else the comma, that must follow a member. */
  private closes(closer: Code): boolean {
    if (this.next() === Code.Comma) {
      this.at++;
      if (!this.options.liberal || this.next() !== closer) return false;
    } else if (this.next() !== closer) this.expected(`"," or "${String.fromCharCode(closer)}"`);
    this.at++;
    return true;
  }

  /** Skips white space. NaN at the end. */
  private next(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const unit = text.charCodeAt(this.at);
      if (unit > Code.Space || (unit !== Code.Space && unit !== 0x0a && unit !== 0x0d && unit !== 0x09)) return unit;
    }
    return Number.NaN;
  }

  private match(pattern: RegExp): string | undefined {
    const start = this.at;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private key(): void {
    if (this.next() === Code.Quote) this.handler.key(this.string());
    else this.handler.key((this.options.liberal && this.match(BARE_KEY)) || this.expected('a key in quotes'));
    if (this.next() !== Code.Colon) this.expected('":"');
    this.at++;
  }

  private scalar(first: number): void {
    if (first === Code.Quote) this.handler.string(this.string());
    else if (first < Code.Colon) {
      this.handler.number(this.match(this.options.liberal ? LOOSE_NUMBER : NUMBER) ?? this.expected('a value'));
    } else {
      const literal = LITERALS.find((value) => this.text.startsWith(`${value}`, this.at));
      if (literal === undefined) this.expected('a value');
      this.at += `${literal}`.length;
      this.handler.literal(literal);
    }
  }

  private string(): string {
    const { text } = this;
    let decoded = '';
    let from = this.at + 1;
    let mayBeSpecial = false;
    for (let at = from; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === Code.Quote) {
        this.at = at + 1;
        decoded += text.slice(from, at);
        return mayBeSpecial ? decoded.replace(SPECIAL, (character) => this.special(character)) : decoded;
      }
      if (unit >= Code.Space && unit < Code.Delete && unit !== Code.Backslash) continue;
      mayBeSpecial ||= unit <= 0x9f || unit >= 0xd800;
      this.at = at;
      if (unit < Code.Space && !this.options.liberal) this.fail(`a string must escape ${codePointName(unit)}`);
      if (unit !== Code.Backslash) continue;
      decoded += text.slice(from, at) + this.escape();
      from = this.at;
      at = from - 1;
    }
    this.at = text.length;
    return this.expected('the quote that ends a string');
  }

  private escape(): string {
    const letter = this.text[++this.at];
    const digits = letter === 'u' ? this.text.slice(this.at + 1, this.at + 5) : '';
    const character = /^[\da-f]{4}$/i.test(digits)
      ? String.fromCharCode(Number.parseInt(digits, 16))
      : (SHORT_ESCAPES[letter] ?? this.expected('an escape such as \\n or \\u00e9 after "\\"'));
    this.at += 1 + digits.length;
    return character;
  }

  private special(character: string): string {
    const { escape: keepsEscapes, fallback } = this.options;
    const code = character.charCodeAt(0);
    if (keepsEscapes) return JSON_ESCAPES[character] ?? unicodeEscape(code);
    return isCharacter(code) ? character : (fallback?.(unicodeEscape(code)) ?? '\uFFFD');
  }

  private expected(what: string): never {
    const code = this.text.codePointAt(this.at);
    if (code === undefined) this.fail(`expected ${what}, but the text ends`);
    const found = code > Code.Space && code < Code.Delete ? `"${String.fromCharCode(code)}"` : codePointName(code);
    this.fail(`expected ${what}, but found ${found}`);
  }

  private fail(problem: string): never {
    const lines = this.text.slice(0, this.at).split(/\r\n?|\n/);
    const column = lines[lines.length - 1].length + 1;
    raise('FOJS0001', `the text is not JSON: ${problem} (at its line ${lines.length}, column ${column})`);
  }
}

export function parseJson(text: string, options: JsonOptions, handler: JsonHandler): void {
  new Parser(text, options, handler).parse();
}
