import { isNCName, shown } from '../../base/characters.js';
import type { XsltError } from '../../base/errors.js';
import { XMLNS_NAMESPACE } from '../../tree/names.js';
import { standardError } from '../../xdm/errors.js';
import { QName } from '../../xdm/items.js';

/** What the names of an expression are resolved by. */
export interface Names {
  lookup(prefix: string): string | undefined;
  /** The default namespace of elements and types. */
  readonly elementNamespace: string;
}

export interface Token {
  /** A name may be a QName, `Q{uri}local`, or either with a `*` for one part. */
  readonly kind: 'name' | 'string' | 'number' | 'symbol' | 'end';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Where in its expression each static error lies. */
export const errorOffsets = new WeakMap<XsltError, number>();

export function staticError(offset: number, code: string, message: string, hint?: string): XsltError {
  const error = standardError(code, message, hint);
  errorOffsets.set(error, offset);
  return error;
}

/** Beyond ASCII this is too generous, so such a name is checked again. */
const NC = '[A-Za-z_\\u00C0-\\uFFFD][\\w.\\-\\u00B7\\u00C0-\\uFFFD]*';
const NAME = new RegExp(`Q\\{[^{}]*\\}(?:${NC}|\\*)|${NC}(?::(?:${NC}|\\*))?|\\*:${NC}`, 'y');
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const SYMBOL = /::|:=|!=|<=|>=|<<|>>|=>|\|\||\/\/|\.\.|[\s\S]/y;
const AFTER_NUMBER = /[A-Za-z_.]/;

const HINTS: Readonly<Record<string, string>> = {
  '=': 'XPath compares with a single =',
  '&': 'XPath writes && as "and"',
  '{': 'this attribute is an expression already, so it takes no braces',
};

/** Reads tokens as they are needed, so that an expression may end inside a longer text. */
export class Scanner {
  token: Token;
  private next: Token | undefined = undefined;

  constructor(
    readonly text: string,
    readonly names: Names,
    start = 0,
  ) {
    this.token = this.read(start);
  }

  /** Whether the token is this symbol or word. */
  is(text: string): boolean {
    return this.token.text === text && this.token.kind !== 'string';
  }

  /** The text of the token after this one, unless it is a string. */
  get following(): string {
    this.next ??= this.read(this.token.end);
    return this.next.kind === 'string' ? '' : this.next.text;
  }

  advance(): Token {
    const { token } = this;
    this.token = this.next ?? this.read(token.end);
    this.next = undefined;
    return token;
  }

  /** Takes only the first characters of the token. */
  advanceBy(length: number): void {
    this.token = this.read(this.token.start + length);
    this.next = undefined;
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  /** The items of a list that is separated by commas and ends with `close`. */
  list<Item>(close: string, read: () => Item): Item[] {
    const items: Item[] = [];
    if (!this.is(close)) {
      do items.push(read());
      while (this.accept(','));
    }
    this.expect(close);
    return items;
  }

  unexpected(wanted: string): never {
    const { kind, text } = this.token;
    const found = kind === 'end' ? 'the expression ends' : `there is ${kind === 'string' ? 'a string' : `"${text}"`}`;
    this.fail('XPST0003', `${wanted} is expected, but ${found}`, kind === 'symbol' ? HINTS[text] : undefined);
  }

  fail(code: string, message: string, hint?: string, offset = this.token.start): never {
    throw staticError(offset, code, `${message}, in "${shown(this.text.trim())}"`, hint);
  }

  /** Reads a name with no wildcard. `unprefixed` is the namespace of one that has no prefix. */
  name(unprefixed: string): QName {
    const { kind, text } = this.token;
    if (kind !== 'name' || text[0] === '*' || text.endsWith('*')) this.unexpected('a name');
    return this.wildName(unprefixed);
  }

  /** Reads a name, whose prefix or local part may be `*`. */
  wildName(unprefixed: string): QName {
    const { text, start } = this.advance();
    if (text.startsWith('Q{')) {
      const brace = text.indexOf('}');
      const uri = text.slice(2, brace).replace(/[ \t\r\n]+/g, ' ');
      if (uri.trim() === XMLNS_NAMESPACE)
        this.fail('XQST0070', `no name is in the namespace ${XMLNS_NAMESPACE}`, undefined, start);
      return new QName('', text.slice(brace + 1), uri.trim());
    }
    const colon = text.indexOf(':');
    if (colon < 0) return new QName('', text, unprefixed);
    const prefix = text.slice(0, colon);
    const uri = prefix === '*' ? '' : this.names.lookup(prefix) || undefined;
    if (uri === undefined) this.fail('XPST0081', `the prefix "${prefix}" is not declared`, undefined, start);
    return new QName(prefix, text.slice(colon + 1), uri);
  }

  private skipSpace(from: number): number {
    const { text } = this;
    for (let at = from, depth = 0; ; at++) {
      const unit = text.charCodeAt(at);
      if (unit === 0x28 && text[at + 1] === ':') [at, depth] = [at + 1, depth + 1];
      else if (depth === 0) {
        if (unit !== 32 && unit !== 10 && unit !== 9 && unit !== 13) return at;
      } else if (at >= text.length) this.fail('XPST0003', 'a comment has no end', undefined, from);
      else if (unit === 0x3a && text[at + 1] === ')') [at, depth] = [at + 1, depth - 1];
    }
  }

  private read(from: number): Token {
    const { text } = this;
    const start = this.skipSpace(from);
    if (start >= text.length) return { kind: 'end', text: '', start, end: start };
    const first = text[start];
    if (first === '"' || first === "'") return this.readString(start, first);
    const mayBeNumber = first === '.' || (first >= '0' && first <= '9');
    const pattern = mayBeNumber ? NUMBER : NAME;
    pattern.lastIndex = SYMBOL.lastIndex = start;
    const isSymbol = !pattern.test(text) && SYMBOL.test(text);
    const end = (isSymbol ? SYMBOL : pattern).lastIndex;
    const written = text.slice(start, end);
    const kind = isSymbol ? 'symbol' : mayBeNumber ? 'number' : 'name';
    const isWrong = kind === 'number' ? AFTER_NUMBER.test(text.charAt(end)) : kind === 'name' && !isWellFormed(written);
    if (isWrong) this.fail('XPST0003', `"${written}" is not a whole name or number`, undefined, start);
    return { kind, text: written, start, end };
  }

  private readString(start: number, quote: string): Token {
    const { text } = this;
    let end = text.indexOf(quote, start + 1);
    while (end >= 0 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
    if (end < 0) this.fail('XPST0003', 'a string has no closing quote', undefined, start);
    return { kind: 'string', text: text.slice(start + 1, end).replaceAll(quote + quote, quote), start, end: end + 1 };
  }
}

function isWellFormed(name: string): boolean {
  if (!/[^\0-\x7f]/.test(name)) return true;
  const parts = name.slice(name.indexOf('}') + 1).split(':');
  return parts.every((part) => part === '*' || isNCName(part));
}
