import { createScanner } from 'jsonc-parser';
import { shown } from '../../base/characters.js';
import { XsltError } from '../../base/errors.js';
import { type Limits, limitExceeded } from '../../base/limits.js';
import { placeInText } from '../text.js';
import type { JsonList, JsonRecord, JsonValue } from './value.js';

/** The scanner's `SyntaxKind`, which exists only in its types. */
enum Token {
  OpenBrace = 1,
  CloseBrace = 2,
  OpenBracket = 3,
  CloseBracket = 4,
  Comma = 5,
  Colon = 6,
  Null = 7,
  True = 8,
  False = 9,
  String = 10,
  Number = 11,
  LineBreak = 14,
  Space = 15,
  End = 17,
}

/** By the scanner's `ScanError`. A comment is refused as an unexpected token. */
const SCAN_ERRORS: Record<number, string> = {
  2: 'the string is not closed on its line',
  3: 'the number is incomplete',
  4: 'a \\u escape in the string needs four hexadecimal digits',
  5: 'the string has a backslash that starts no escape',
  6: 'the string has a control character that is not escaped',
};

const HINTS: [found: RegExp, hint: string][] = [
  [/^\/[/*]|^#/, 'JSON has no comments'],
  [/^['‘“]/, 'JSON strings and keys take plain double quotes'],
  [/^</, 'this looks like XML or HTML'],
  [/^-?(NaN|Infinity|undefined|None|True|False)$/, 'the only words in JSON are true, false and null'],
];

/** Reads strict JSON without recursion, which the library's own parser would need. */
class JsonParser {
  private readonly scanner: ReturnType<typeof createScanner>;
  private token: Token = Token.End;
  private readonly open: (JsonList | JsonRecord)[] = [];

  constructor(
    private readonly text: string,
    private readonly uri: string,
    private readonly limits: Limits,
  ) {
    this.scanner = createScanner(text);
  }

  parse(): JsonValue {
    if (this.advance() === Token.End) throw this.error('the JSON document is empty');
    const top = this.value();
    for (let inner = this.open.at(-1); inner !== undefined; inner = this.open.at(-1)) this.continueIn(inner);
    if (this.token === Token.End) return top;
    throw this.unexpected('the end of the document', 'a JSON document is one value: put several in an array');
  }

  /** Reads one more member or item, or the end of the container. */
  private continueIn(container: JsonList | JsonRecord): void {
    const isList = container.kind === 'list';
    const close = isList ? Token.CloseBracket : Token.CloseBrace;
    if (this.token === close) {
      this.open.pop();
      this.advance();
      return;
    }
    if ((isList ? container.items : container.members).length > 0) {
      if (this.token !== Token.Comma) throw this.unexpected(isList ? '"," or "]"' : '"," or "}"');
      if (this.advance() === close) throw this.unexpected(isList ? 'a value' : 'a key', 'remove the last comma');
    }
    if (isList) container.items.push(this.value());
    else container.members.push([this.key(), this.value()]);
  }

  private key(): string {
    if (this.token !== Token.String) throw this.unexpected('a key in double quotes');
    const key = this.scanner.getTokenValue();
    if (this.advance() !== Token.Colon) throw this.unexpected('":"');
    this.advance();
    return key;
  }

  /** A container is returned empty, and left open. */
  private value(): JsonValue {
    const { token, scanner } = this;
    const origin = scanner.getTokenOffset();
    let value: JsonValue;
    if (token === Token.OpenBrace) value = { kind: 'record', origin, members: [] };
    else if (token === Token.OpenBracket) value = { kind: 'list', origin, items: [] };
    else if (token < Token.Null || token > Token.Number) throw this.unexpected('a value');
    else value = { kind: 'scalar', origin, text: token === Token.Null ? '' : scanner.getTokenValue() };
    // An element takes at most two levels: a list, and an object in it.
    if (value.kind !== 'scalar' && this.open.push(value) > 2 * this.limits.elementDepth + 2) {
      throw limitExceeded('elementDepth', this.limits, placeInText(this.uri, this.text, origin));
    }
    this.advance();
    return value;
  }

  private advance(): Token {
    do this.token = this.scanner.scan() as number;
    while (this.token === Token.Space || this.token === Token.LineBreak);
    const fault = SCAN_ERRORS[this.scanner.getTokenError()];
    if (fault !== undefined) throw this.error(fault);
    return this.token;
  }

  private unexpected(expected: string, hint?: string): XsltError {
    const start = this.scanner.getTokenOffset();
    const found = this.text.slice(start, start + this.scanner.getTokenLength());
    const what = this.token === Token.End ? 'the end of the document' : shown(found);
    const known = HINTS.find(([pattern]) => pattern.test(found));
    return this.error(`the JSON should have ${expected} here, but has ${what}`, known?.[1] ?? hint);
  }

  private error(message: string, hint?: string): XsltError {
    const place = placeInText(this.uri, this.text, this.scanner.getTokenOffset());
    return new XsltError('JSON_INVALID', message, { ...place, hint });
  }
}

export function parseJson(text: string, uri: string, limits: Limits): JsonValue {
  return new JsonParser(text, uri, limits).parse();
}
