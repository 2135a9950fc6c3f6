import type { Phase, XsltError } from '../../base/errors.js';
import type { Code } from '../../codegen/code.js';
import type { Kind } from '../../tree/kind.js';

export const AXES = [
  'child',
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;

export type Axis = (typeof AXES)[number];

/** `node()` has the kind None. What is undefined is not tested. */
export interface NodeTest {
  readonly kind: Kind;
  readonly uri: string | undefined;
  readonly local: string | undefined;
}

export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

/** What is known of a value at compile time, and so how generated code holds it. */
export type StaticType =
  | 'string'
  | 'number'
  | 'boolean'
  /** A node-set, as an array. */
  | 'nodes'
  /** A node-set of at most one node, as that node or 0. */
  | 'node'
  | 'fragment'
  /** A result tree fragment that holds only text, as a string. */
  | 'text'
  /** A string, number, boolean, array or fragment. */
  | 'any';

export interface Typed {
  readonly type: StaticType;
  readonly code: Code;
  /** For 'text': the variable that keeps it as a fragment once it has been needed as one. */
  readonly box?: Code;
}

export type ComparisonOperator = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type ArithmeticOperator = '+' | '-' | '*' | 'div' | 'mod';

export interface Call {
  readonly kind: 'call';
  readonly uri: string;
  readonly local: string;
  readonly written: string;
  readonly operands: readonly Expression[];
}

export interface Comparison {
  readonly kind: 'comparison';
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Path {
  readonly kind: 'path';
  readonly start: Expression;
  readonly steps: readonly Step[];
}

export interface Filter {
  readonly kind: 'filter';
  readonly base: Expression;
  readonly predicates: readonly Expression[];
}

/** An error that is raised only if the expression is evaluated. */
export interface Failure {
  readonly kind: 'failure';
  readonly error: XsltError;
  /** If given, the error keeps its own place and has this phase. Otherwise it is an error of the run like any other. */
  readonly phase?: Phase;
}

export type Expression =
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'number'; readonly value: number }
  /** By expanded name. */
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'context' | 'root' }
  | { readonly kind: 'and' | 'or' | 'union'; readonly operands: readonly Expression[] }
  | {
      readonly kind: 'arithmetic';
      readonly operator: ArithmeticOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'negation'; readonly operand: Expression }
  | Call
  | Comparison
  | Path
  | Filter
  | Failure
  /** A part that the generated code has already evaluated. */
  | { readonly kind: 'computed'; readonly value: Typed };

export const CONTEXT: Expression = { kind: 'context' };
export const ROOT: Expression = { kind: 'root' };

/** Whether this is a call of the core or XSLT function of that name. */
export function isCall(expression: Expression, local: string): expression is Call & { readonly uri: '' } {
  return expression.kind === 'call' && expression.uri === '' && expression.local === local;
}
