import { isNCName } from '../../base/characters.js';
import { type ErrorCode, XsltError } from '../../base/errors.js';
import { Suggestions, suggestion } from '../../base/likeness.js';
import { type Limits, limitExceeded } from '../../base/limits.js';
import { appended, EMPTY_LIST } from '../../base/lists.js';
import { Kind } from '../../tree/kind.js';
import { expandedName } from '../../tree/names.js';
import type { Scope } from '../../tree/scope.js';
import {
  type ArithmeticOperator,
  AXES,
  type Axis,
  type Call,
  CONTEXT,
  type ComparisonOperator,
  type Expression,
  type NodeTest,
  ROOT,
  type Step,
} from './ast.js';
import { syntaxHint } from './hints.js';
import { isLiteral, isName, isNumber, type Lexer, offsetOfToken, tokenize } from './lexer.js';

export interface Syntax {
  readonly scope: Scope;
  readonly limits: Limits;
  /** Whether 1e3 is a number. */
  readonly exponents?: boolean;
  /** Replaces the specification's. */
  readonly lexer?: Lexer;
  /** Collects the expanded names of the element name tests. */
  readonly elementTests?: Set<string>;
  readonly suggestions?: Suggestions;
  /** Gives what stands in the place of a path that has an undeclared prefix, other than a path of a pattern. */
  unknownPrefix?(error: ExpressionError): Expression;
  /** Gives what stands in the place of a variable or a call. */
  substitute?(expression: Expression): Expression;
}

/** An expression, with what must be checked wherever it is used. */
export interface Parsed {
  readonly expression: Expression;
  readonly variables: readonly string[];
  /** Each with whether it stands outside every predicate. */
  readonly calls: readonly { call: Call; outermost: boolean }[];
  readonly hasPrefix: boolean;
}

function* prefixesOf(scope: Scope): Generator<string> {
  for (const [prefix] of scope.bindings) if (prefix !== '') yield prefix;
}

/** An error at a known offset in the text of an expression. */
export class ExpressionError extends XsltError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly offset: number,
    hint: string | undefined,
  ) {
    super(code, message, { hint });
  }
}

const PRECEDENCE = new Map(
  ['or', 'and', '= !=', '< <= > >=', '+ -', '* div mod'].flatMap((operators, level) =>
    operators.split(' ').map((operator): [string, number] => [operator, level + 1]),
  ),
);
const NODE_TYPES = new Map([
  ['node', Kind.None],
  ['text', Kind.Text],
  ['comment', Kind.Comment],
  ['processing-instruction', Kind.Instruction],
]);
const NON_ASCII = /[\u0080-\uffff]/;
const STEP_START = /^[@.*A-Za-z_\u0080-\uffff]/;
export const ANY_NODE: NodeTest = { kind: Kind.None, uri: undefined, local: undefined };
const SELF: Step = { axis: 'self', test: ANY_NODE, predicates: EMPTY_LIST };
const PARENT: Step = { axis: 'parent', test: ANY_NODE, predicates: EMPTY_LIST };
/** `//` */
export const DOUBLE_SLASH: Step = { axis: 'descendant-or-self', test: ANY_NODE, predicates: EMPTY_LIST };
/** What one more operator in a chain adds to the nesting. */
const OPERATOR_WEIGHT = 0.25;

class Parser {
  variables: Parsed['variables'] = EMPTY_LIST;
  calls: Parsed['calls'] = EMPTY_LIST;
  hasPrefix = false;
  private readonly tokens: string[];
  private index = 0;
  private token: string;
  private nesting = 0;
  private openPredicates = 0;
  /** What `unknownPrefix` gave for the path that is being read. */
  private replacement: Expression | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
    /** A pattern has the grammar of a union of paths, with fewer axes and starts (XSLT 1.0, section 5.2). */
    private inPattern: boolean,
  ) {
    this.tokens = syntax.lexer?.tokenize(text) ?? tokenize(text, syntax.exponents === true);
    this.token = this.tokens[0] ?? '';
  }

  whole(): Expression {
    const expression = this.inPattern ? this.union() : this.binary(1);
    if (this.token !== '') this.unexpected();
    return expression;
  }

  private advance(): string {
    const { token } = this;
    this.token = ++this.index < this.tokens.length ? this.tokens[this.index] : '';
    return token;
  }

  private peek(): string {
    return this.index + 1 < this.tokens.length ? this.tokens[this.index + 1] : '';
  }

  private accept(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.unexpected(`"${token}"`);
  }

  private error(code: ErrorCode, problem: string, hint?: string): ExpressionError {
    const shown = this.text.length > 200 ? `${this.text.slice(0, 200)}…` : this.text;
    const offset = offsetOfToken(this.text, this.tokens, this.index);
    return new ExpressionError(code, `${problem} in "${shown}"`, offset, hint);
  }

  private unexpected(wanted?: string): never {
    const found = this.token === '' ? 'the end' : `"${this.token.slice(0, 60)}"`;
    const problem = wanted === undefined ? `unexpected ${found}` : `expected ${wanted} but found ${found}`;
    throw this.error('XPATH_SYNTAX', problem, syntaxHint(this.tokens, this.index));
  }

  private deepen(weight: number): void {
    this.nesting += weight;
    if (this.nesting > this.syntax.limits.nesting) throw limitExceeded('nesting', this.syntax.limits);
  }

  /** A whole expression inside brackets of some kind. */
  private nested(): Expression {
    const { nesting, inPattern } = this;
    this.deepen(1);
    this.inPattern = false;
    const expression = this.binary(1);
    this.inPattern = inPattern;
    this.nesting = nesting;
    return expression;
  }

  private binary(lowest: number): Expression {
    const { nesting } = this;
    let left = this.unary();
    for (let level = PRECEDENCE.get(this.token) ?? 0; level >= lowest; level = PRECEDENCE.get(this.token) ?? 0) {
      const operator = this.advance();
      const right = this.binary(level + 1);
      if (operator === 'or' || operator === 'and') {
        const operands: Expression[] = [left, right];
        while (this.accept(operator)) operands.push(this.binary(level + 1));
        left = { kind: operator, operands };
      } else if (level <= 4) left = { kind: 'comparison', operator: operator as ComparisonOperator, left, right };
      else left = { kind: 'arithmetic', operator: operator as ArithmeticOperator, left, right };
      this.deepen(OPERATOR_WEIGHT);
    }
    this.nesting = nesting;
    return left;
  }

  private unary(): Expression {
    if (!this.accept('-')) return this.union();
    this.deepen(OPERATOR_WEIGHT);
    return { kind: 'negation', operand: this.unary() };
  }

  private union(): Expression {
    const first = this.path();
    if (this.token !== '|') return first;
    let operands: readonly Expression[] = [first];
    while (this.accept('|')) operands = appended(operands, this.path());
    return { kind: 'union', operands };
  }

  private path(): Expression {
    if (this.token === '/' && !STEP_START.test(this.peek())) {
      this.advance();
      return ROOT;
    }
    const { nesting, replacement: outer } = this;
    this.replacement = undefined;
    const given = this.token === '/' || this.token === '//' ? ROOT : this.filter();
    let steps: readonly Step[] = given === undefined ? [this.step()] : EMPTY_LIST;
    const start = given ?? CONTEXT;
    while (this.token === '/' || this.token === '//') {
      if (this.advance() === '//') steps = appended(steps, DOUBLE_SLASH);
      steps = appended(steps, this.step());
      this.deepen(1);
    }
    const { replacement } = this;
    this.nesting = nesting;
    this.replacement = outer;
    if (replacement !== undefined) return replacement;
    if (steps.length === 0 || (start === CONTEXT && steps.length === 1 && steps[0] === SELF)) return start;
    return { kind: 'path', start, steps };
  }

  private filter(): Expression | undefined {
    if (this.inPattern)
      return (this.token === 'id' || this.token === 'key') && this.peek() === '(' ? this.call() : undefined;
    const base = this.primary();
    return base !== undefined && this.token === '[' ? { kind: 'filter', base, predicates: this.predicates() } : base;
  }

  private primary(): Expression | undefined {
    const { token } = this;
    if (isName(token)) return this.peek() === '(' && !NODE_TYPES.has(token) ? this.call() : undefined;
    if (token.length > 1 && token[0] === '$') {
      const { uri, local } = this.name(token.slice(1), false);
      const name = expandedName(uri, local);
      if (this.replacement === undefined) this.variables = appended(this.variables, name);
      const variable: Expression = { kind: 'variable', name };
      return this.syntax.substitute?.(variable) ?? variable;
    }
    if (isLiteral(token)) return { kind: 'string', value: this.advance().slice(1, -1) };
    if (isNumber(token)) return { kind: 'number', value: (this.syntax.lexer?.parseNumber ?? Number)(this.advance()) };
    if (!this.accept('(')) return undefined;
    const inner = this.nested();
    this.expect(')');
    return inner;
  }

  private call(): Expression {
    const written = this.token;
    const { uri, local } = this.name(written, false);
    let operands: readonly Expression[] = EMPTY_LIST;
    this.advance();
    if (this.token !== ')') {
      do operands = appended(operands, this.inPattern ? this.patternArgument() : this.nested());
      while (this.accept(','));
    }
    this.expect(')');
    const call: Call = { kind: 'call', uri, local, written, operands };
    this.calls = appended(this.calls, { call, outermost: this.openPredicates === 0 });
    return this.syntax.substitute?.(call) ?? call;
  }

  /** XSLT 1.0 allows only a literal. A variable, which XSLT 2.0 adds, does not depend on the candidate either. */
  private patternArgument(): Expression {
    const allowed = isLiteral(this.token) || this.token[0] === '$';
    return (allowed ? this.primary() : undefined) ?? this.unexpected('a string');
  }

  /** Resolves the name that the current token holds, and moves on. */
  private name(written: string, wildcard: boolean): { uri: string; local: string } {
    const colon = written.indexOf(':');
    const local = colon < 0 ? written : written.slice(colon + 1);
    if (local === '*' ? !wildcard : NON_ASCII.test(local) && !isNCName(local)) this.unexpected('a name');
    const prefix = colon < 0 ? '' : written.slice(0, colon);
    const uri = colon < 0 ? '' : this.syntax.scope.lookup(prefix);
    if (uri === undefined) {
      const { scope, suggestions = new Suggestions() } = this.syntax;
      const hint = suggestions.find(prefix, prefixesOf(scope));
      const error = this.error('UNKNOWN_PREFIX', `the prefix "${prefix}" is not declared`, hint);
      if (this.inPattern || this.syntax.unknownPrefix === undefined) throw error;
      this.replacement ??= this.syntax.unknownPrefix(error);
    }
    this.hasPrefix ||= colon >= 0;
    this.advance();
    return { uri: uri ?? prefix, local };
  }

  private step(): Step {
    if (!this.inPattern && this.accept('.')) return SELF;
    if (!this.inPattern && this.accept('..')) return PARENT;
    const axis = this.accept('@') ? 'attribute' : this.peek() === '::' ? this.axis() : 'child';
    const test = this.nodeTest(axis);
    return { axis, test, predicates: this.token === '[' ? this.predicates() : EMPTY_LIST };
  }

  private axis(): Axis {
    const axis = AXES.find((name) => name === this.token);
    if (axis === undefined)
      throw this.error('XPATH_SYNTAX', `there is no axis "${this.token}"`, suggestion(this.token, AXES));
    if (this.inPattern && axis !== 'child' && axis !== 'attribute') {
      throw this.error(
        'XPATH_SYNTAX',
        `a pattern cannot step along the ${axis} axis`,
        'move the step into a predicate',
      );
    }
    this.advance();
    this.advance();
    return axis;
  }

  private nodeTest(axis: Axis): NodeTest {
    const principal = axis === 'attribute' ? Kind.Attribute : axis === 'namespace' ? Kind.Namespace : Kind.Element;
    if (this.accept('*')) return { kind: principal, uri: undefined, local: undefined };
    if (!isName(this.token)) this.unexpected(this.inPattern ? 'a step of a pattern' : 'a step or a value');
    if (this.peek() !== '(') {
      const { uri, local } = this.name(this.token, true);
      if (principal === Kind.Element) this.syntax.elementTests?.add(expandedName(uri, local));
      return { kind: principal, uri, local: local === '*' ? undefined : local };
    }
    const kind = NODE_TYPES.get(this.token) ?? this.unexpected('a step');
    this.advance();
    this.advance();
    const target = kind === Kind.Instruction && isLiteral(this.token) ? this.advance().slice(1, -1) : undefined;
    this.expect(')');
    return { kind, uri: target === undefined ? undefined : '', local: target };
  }

  private predicates(): readonly Expression[] {
    let predicates: readonly Expression[] = EMPTY_LIST;
    this.openPredicates++;
    while (this.accept('[')) {
      predicates = appended(predicates, this.nested());
      this.deepen(1);
      this.expect(']');
    }
    this.openPredicates--;
    return predicates;
  }
}

export function parseExpression(text: string, syntax: Syntax, grammar: 'expression' | 'pattern'): Parsed {
  const parser = new Parser(text, syntax, grammar === 'pattern');
  return { expression: parser.whole(), variables: parser.variables, calls: parser.calls, hasPrefix: parser.hasPrefix };
}
