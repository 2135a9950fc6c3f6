import { type Limits, limitExceeded } from '../../base/limits.js';
import { Type } from '../../xdm/atomic-types.js';
import type { QName } from '../../xdm/items.js';
import { ANYTHING, type SequenceType } from '../../xdm/sequence-type.js';
import { FUNCTION_NAMESPACE } from '../functions/definition.js';
import type { Operator, Syntax } from './ast.js';
import { ANY_DESCENDANT, readStep, slash, startsRelativePath, startsStep } from './paths.js';
import { type Names, Scanner } from './scanner.js';
import { isKindTest, readCastTarget, readSequenceType } from './types.js';

/** From the loosest to the tightest. */
const LEVELS = [
  'or',
  'and',
  '= != < <= > >= eq ne lt le gt ge is << >>',
  '||',
  'to',
  '+ -',
  '* div idiv mod',
  '| union',
  'intersect except',
];
const PRECEDENCE = new Map(LEVELS.flatMap((words, level) => words.split(' ').map((word) => [word, level] as const)));
const [COMPARISON, RANGE] = [2, 4];

const RESERVED = ['array', 'empty-sequence', 'function', 'if', 'item', 'map', 'switch', 'typeswitch'];
const NOTHING: Syntax = { kind: 'sequence', operands: [] };

/** The grammar of XPath 3.1, appendix A. */
class Parser {
  private depth = 0;

  constructor(
    readonly scanner: Scanner,
    private readonly limits: Limits,
  ) {}

  expression(): Syntax {
    const operands = [this.single()];
    while (this.scanner.accept(',')) operands.push(this.single());
    return operands.length === 1 ? operands[0] : { kind: 'sequence', operands };
  }

  private single(): Syntax {
    const { scanner } = this;
    if (++this.depth > this.limits.nesting) throw limitExceeded('nesting', this.limits);
    const { kind, text } = scanner.token;
    const binds = kind === 'name' && (text === 'for' || text === 'let' || text === 'some' || text === 'every');
    let syntax: Syntax;
    if (binds && scanner.following === '$') {
      scanner.advance();
      syntax = this.bindings(text);
    } else syntax = scanner.is('if') && scanner.following === '(' ? this.conditional() : this.binary(0);
    this.depth--;
    return syntax;
  }

  private bindings(kind: 'for' | 'let' | 'some' | 'every'): Syntax {
    const { scanner } = this;
    const name = this.variableName();
    scanner.expect(kind === 'let' ? ':=' : 'in');
    const value = this.single();
    if (scanner.accept(',')) return { kind, name, value, body: this.bindings(kind) };
    scanner.expect(kind === 'for' || kind === 'let' ? 'return' : 'satisfies');
    return { kind, name, value, body: this.single() };
  }

  private conditional(): Syntax {
    const { scanner } = this;
    scanner.advance();
    scanner.expect('(');
    const test = this.expression();
    scanner.expect(')');
    scanner.expect('then');
    const yes = this.single();
    scanner.expect('else');
    // A chain of `else if` is long without being deeply nested.
    const no = scanner.is('if') && scanner.following === '(' ? this.conditional() : this.single();
    return { kind: 'if', test, yes, no };
  }

  private get level(): number {
    const { kind, text } = this.scanner.token;
    return kind === 'string' ? -1 : (PRECEDENCE.get(text) ?? -1);
  }

  private binary(lowest: number): Syntax {
    const { scanner } = this;
    let left = this.typed();
    for (let level = this.level; level >= lowest; level = this.level) {
      const operator = scanner.advance().text;
      const right = this.binary(level + 1);
      const kind = operator === 'union' ? '|' : operator;
      if (kind === 'or' || kind === 'and' || kind === '||' || kind === '|') {
        const operands = [left, right];
        while (this.level === level && scanner.advance()) operands.push(this.binary(level + 1));
        left = { kind, operands };
      } else left = { kind: 'binary', operator: operator as Operator, left, right };
      if ((level === COMPARISON || level === RANGE) && this.level === level) scanner.unexpected('a bracket');
    }
    return left;
  }

  private acceptWords(first: string, second: string): boolean {
    const { scanner } = this;
    return scanner.is(first) && scanner.following === second && scanner.accept(first) && scanner.accept(second);
  }

  private typed(): Syntax {
    const { scanner } = this;
    let operand = this.unary();
    while (scanner.accept('=>')) operand = this.arrow(operand);
    if (scanner.token.kind !== 'name') return operand;
    for (const kind of ['cast', 'castable'] as const) {
      if (this.acceptWords(kind, 'as')) operand = { kind, operand, target: readCastTarget(scanner) };
    }
    if (this.acceptWords('treat', 'as')) operand = { kind: 'treat', operand, type: readSequenceType(scanner) };
    if (this.acceptWords('instance', 'of')) operand = { kind: 'instance', operand, type: readSequenceType(scanner) };
    return operand;
  }

  private arrow(first: Syntax): Syntax {
    const { scanner } = this;
    if (scanner.is('$') || scanner.is('(')) {
      const callee = this.primary();
      return { kind: 'dynamic', callee, values: [first, ...this.values()] };
    }
    const offset = scanner.token.start;
    const name = scanner.name(FUNCTION_NAMESPACE);
    return { kind: 'call', name, values: [first, ...this.values()], offset };
  }

  private unary(): Syntax {
    const { scanner } = this;
    let signs = 0;
    let isNegative = false;
    for (; scanner.is('-') || scanner.is('+'); signs++) isNegative = isNegative !== (scanner.advance().text === '-');
    let left = this.path();
    while (scanner.accept('!')) left = { kind: 'binary', operator: '!', left, right: this.path() };
    return signs === 0 ? left : { kind: isNegative ? 'negate' : 'plus', operand: left };
  }

  private path(): Syntax {
    const { scanner } = this;
    let path: Syntax = { kind: 'root' };
    if (scanner.accept('/')) {
      if (!startsRelativePath(scanner)) return path;
      path = slash(path, this.step());
    } else if (!scanner.is('//')) path = this.step();
    for (;;) {
      if (scanner.accept('//')) path = slash(path, ANY_DESCENDANT);
      else if (!scanner.accept('/')) return path;
      path = slash(path, this.step());
    }
  }

  private step(): Syntax {
    const { scanner } = this;
    if (startsStep(scanner)) {
      const { kind, axis, test, hasType } = readStep(scanner);
      const predicates: Syntax[] = [];
      while (scanner.is('[')) predicates.push(this.predicate());
      return { kind, axis, test, hasType, predicates };
    }
    for (let base = this.primary(); ; ) {
      if (scanner.is('[')) base = { kind: 'filter', base, predicate: this.predicate() };
      else if (scanner.is('(')) base = { kind: 'dynamic', callee: base, values: this.values() };
      else if (scanner.is('?')) base = this.lookup(base);
      else return base;
    }
  }

  private predicate(): Syntax {
    this.scanner.advance();
    const predicate = this.expression();
    this.scanner.expect(']');
    return predicate;
  }

  private values(): (Syntax | undefined)[] {
    const { scanner } = this;
    scanner.expect('(');
    const isGap = (): boolean => scanner.is('?') && (scanner.following === ',' || scanner.following === ')');
    return scanner.list(')', () => (isGap() ? void scanner.advance() : this.single()));
  }

  private lookup(base: Syntax): Syntax {
    const { scanner } = this;
    scanner.advance();
    const { kind, text } = scanner.token;
    if (scanner.is('(') || (kind === 'number' && /^\d+$/.test(text)))
      return { kind: 'lookup', base, key: this.primary() };
    if ((kind !== 'name' && !scanner.is('*')) || text.startsWith('Q{')) scanner.unexpected('a key');
    const [value] = text.split(':');
    scanner.advanceBy(value.length);
    return { kind: 'lookup', base, key: value === '*' ? undefined : { kind: 'string', value } };
  }

  private enclosed(open: string, close: string): Syntax {
    const { scanner } = this;
    scanner.expect(open);
    const content = scanner.is(close) ? NOTHING : this.expression();
    scanner.expect(close);
    return content;
  }

  private variableName(): QName {
    this.scanner.expect('$');
    return this.scanner.name('');
  }

  private primary(): Syntax {
    const { scanner } = this;
    const { kind, text, start: offset } = scanner.token;
    if (kind === 'name') return this.named();
    if (kind === 'string') return { kind, value: scanner.advance().text };
    if (kind === 'number') {
      scanner.advance();
      return { kind, text, type: /e/i.test(text) ? Type.Double : text.includes('.') ? Type.Decimal : Type.Integer };
    }
    if (text === '$') return { kind: 'variable', name: this.variableName(), offset };
    if (text === '(') return { kind: 'sequence', operands: [this.enclosed('(', ')')] };
    if (text === '?') return this.lookup({ kind: 'context' });
    if (scanner.accept('[')) return { kind: 'array', operands: scanner.list(']', () => this.single()) };
    return scanner.accept('.') ? { kind: 'context' } : scanner.unexpected('a value');
  }

  private named(): Syntax {
    const { scanner } = this;
    const { text, start: offset } = scanner.token;
    if (text === 'function' && scanner.following === '(') return this.inlineFunction();
    if (scanner.following === '{') {
      scanner.advance();
      if (text === 'array') return { kind: 'curly-array', operand: this.enclosed('{', '}') };
      scanner.advance();
      return { kind: 'map', entries: scanner.list('}', () => this.entry()) };
    }
    if (RESERVED.includes(text) || isKindTest(text)) scanner.fail('XPST0003', `"${text}" cannot name a function`);
    const name = scanner.name(FUNCTION_NAMESPACE);
    if (!scanner.accept('#')) return { kind: 'call', name, values: this.values(), offset };
    if (scanner.token.kind !== 'number' || !/^\d+$/.test(scanner.token.text)) scanner.unexpected('a whole number');
    return { kind: 'reference', name, arity: Number(scanner.advance().text), offset };
  }

  private entry(): [Syntax, Syntax] {
    const key = this.single();
    this.scanner.expect(':');
    return [key, this.single()];
  }

  private inlineFunction(): Syntax {
    const { scanner } = this;
    const declared = (): SequenceType => (scanner.accept('as') ? readSequenceType(scanner) : ANYTHING);
    scanner.advance();
    scanner.advance();
    const parameters = scanner.list(')', () => [this.variableName(), declared()] as const);
    if (new Set(parameters.map(([name]) => name.expanded)).size < parameters.length) {
      scanner.fail('XQST0039', 'two parameters have the same name');
    }
    return { kind: 'function', parameters, result: declared(), body: this.enclosed('{', '}') };
  }
}

export function parseExpression(text: string, names: Names, limits: Limits): Syntax {
  const scanner = new Scanner(text, names);
  const syntax = new Parser(scanner, limits).expression();
  if (scanner.token.kind !== 'end') scanner.unexpected('an operator');
  return syntax;
}

/** The fixed texts and the expressions of a value template (XSLT 3.0, section 5.6). */
export function parseValueTemplate(text: string, names: Names, limits: Limits): (string | Syntax)[] {
  const parts: (string | Syntax)[] = [];
  let fixed = '';
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character !== '{' && character !== '}') fixed += character;
    else if (text[at + 1] === character) fixed += text[at++];
    else if (character === '}') {
      new Scanner(text, names, at).fail('XTSE0370', 'a "}" has no "{"', 'write }} for the character itself');
    } else {
      const scanner = new Scanner(text, names, at + 1);
      const isOpen = (): boolean => scanner.token.kind === 'end';
      const syntax = scanner.is('}') || isOpen() ? NOTHING : new Parser(scanner, limits).expression();
      if (isOpen()) scanner.fail('XTSE0350', 'a "{" has no "}"', 'write {{ for the character itself', at);
      if (!scanner.is('}')) scanner.unexpected('"}"');
      parts.push(...(fixed === '' ? [] : [fixed]), syntax);
      fixed = '';
      at = scanner.token.start;
    }
  }
  return fixed === '' ? parts : [...parts, fixed];
}
