import { XsltError } from '../../base/errors.js';
import { expandedName } from '../../tree/names.js';
import type { Call, Expression } from '../xpath/ast.js';
import { checkCall, resolveCall } from '../xpath/functions/resolve.js';
import { ExpressionError, type Parsed } from '../xpath/parser.js';
import { required } from './attributes.js';
import type { StyleElement } from './element.js';
import { type Grammar, parse, type Reparse, recover } from './parsing.js';
import { type Problems, Tolerance } from './problems.js';
import type { Stylesheet } from './stylesheet.js';
import { Usage, Uses } from './usage.js';

export interface LocalName {
  readonly name: string;
  readonly outer: LocalName | undefined;
}

/** What reading a part of a stylesheet needs to know of what encloses it. */
export interface Reading {
  readonly stylesheet: Stylesheet;
  readonly problems: Problems;
  /** Stylesheets repeat their short expressions. One with no prefix means the same everywhere. */
  readonly parsed: Map<string, Parsed>;
  readonly locals: LocalName | undefined;
  /** Of the code that sets the context node here. */
  readonly usage: Usage;
  readonly nesting: number;
  /** The global variable that is being read, or `function` in a func:function. */
  readonly owner: { readonly global: string } | 'function' | undefined;
  /** A copy with some parts changed. */
  with(changes: Partial<Reading>): Reading;
}

/** See `derive` in units/frame.ts. */
function derive(this: Reading, changes: Partial<Reading>): Reading {
  const { stylesheet, problems, parsed, locals, usage, nesting, owner } = this;
  return Object.assign({ stylesheet, problems, parsed, locals, usage, nesting, owner, with: derive }, changes);
}

/** For the top level of a stylesheet. */
export function startReading(stylesheet: Stylesheet, problems: Problems): Reading {
  const usage = new Usage();
  return {
    stylesheet,
    problems,
    parsed: new Map(),
    locals: undefined,
    usage,
    nesting: 0,
    owner: undefined,
    with: derive,
  };
}

const EMPTY: Expression = { kind: 'string', value: '' };

export function isLocal(name: string, { locals }: Reading): boolean {
  for (let local = locals; local !== undefined; local = local.outer) if (local.name === name) return true;
  return false;
}

function* variablesIn({ locals, stylesheet }: Reading): Generator<string> {
  yield* stylesheet.globals.keys();
  for (let local = locals; local !== undefined; local = local.outer) yield local.name;
}

function unknownVariable(name: string, reading: Reading): XsltError {
  const hint = reading.stylesheet.suggestions.find(name, variablesIn(reading), '$');
  return new XsltError('UNKNOWN_VARIABLE', `there is no variable $${name} here`, { hint });
}

function noteUsage(call: Call, { stylesheet, usage }: Reading): void {
  const declared = call.uri === '' ? undefined : stylesheet.functions.get(expandedName(call.uri, call.local));
  if (declared !== undefined) usage.calls(declared.usage);
  const needs = declared === undefined ? resolveCall(call, stylesheet).needs : undefined;
  if (needs?.position) usage.add(Uses.Position);
  if (needs?.size) usage.add(Uses.Size);
}

/** What tells a variable or call that is at fault from the others in its expression. */
function signatureOf(expression: Expression): string {
  if (expression.kind === 'call') return `${expression.written}(${expression.operands.length})`;
  return expression.kind === 'variable' ? expression.name : '';
}

/** Parses and checks text that starts at `offset` in an attribute. */
function check(
  text: string,
  grammar: Grammar,
  element: StyleElement,
  attribute: string,
  offset: number,
  reading: Reading,
): Expression {
  const { stylesheet, problems } = reading;
  let parsed: Parsed;
  let reparse: Reparse | undefined;
  try {
    parsed = parse(text, grammar, element, reading);
  } catch (error) {
    if (!(error instanceof XsltError)) throw error;
    const detail = { attribute, offset: offset + (error instanceof ExpressionError ? error.offset : 0) };
    const recovery = recover(error, text, grammar, element, detail, reading);
    if (typeof recovery !== 'function') return recovery;
    reparse = recovery;
    parsed = reparse();
  }
  const { variables, calls } = parsed;
  // A name that is not looked for here fails by itself if it is evaluated.
  const isChecked = !problems.overlooks(Tolerance.Habitual, element);
  let failures: Map<string, Expression> | undefined;
  for (let index = 0; isChecked && index < variables.length; index++) {
    const name = variables[index];
    if (isLocal(name, reading) || stylesheet.globals.has(name)) continue;
    const detail = { attribute, offset: offset + Math.max(text.indexOf(`$${name}`), 0) };
    failures ??= new Map();
    failures.set(name, problems.defer(Tolerance.Habitual, element, unknownVariable(name, reading), detail));
  }
  for (let index = 0; index < calls.length; index++) {
    const { call, outermost } = calls[index];
    if (outermost) noteUsage(call, reading);
    // An extension function may be missing as long as it is not called (XSLT 1.0, section 14.2).
    const error = !isChecked || element.forwards || call.uri !== '' ? undefined : checkCall(call, stylesheet);
    if (error === undefined) continue;
    const detail = { attribute, offset: offset + text.indexOf(call.written) };
    failures ??= new Map();
    failures.set(signatureOf(call), problems.defer(Tolerance.Habitual, element, error, detail));
  }
  if (failures === undefined) return parsed.expression;
  const substitute = (part: Expression): Expression => failures.get(signatureOf(part)) ?? part;
  return (reparse?.(substitute) ?? parse(text, grammar, element, reading, { substitute })).expression;
}

export function optionalExpression(element: StyleElement, attribute: string, reading: Reading): Expression | undefined {
  const text = element.attribute(attribute);
  return text === undefined ? undefined : check(text, 'expression', element, attribute, 0, reading);
}

export function requiredExpression(element: StyleElement, attribute: string, reading: Reading): Expression {
  const text = required(element, attribute, reading.problems);
  return text === undefined ? EMPTY : check(text, 'expression', element, attribute, 0, reading);
}

export function optionalPattern(element: StyleElement, attribute: string, reading: Reading): Expression | undefined {
  const text = element.attribute(attribute);
  return text === undefined ? undefined : check(text, 'pattern', element, attribute, 0, reading);
}

/** The strings that an attribute value template joins. There is at least one. */
export type ValueTemplate = readonly Expression[];

const BRACES = /\{\{|\}\}|\{((?:[^}"']|"[^"]*"|'[^']*')*)\}|[{}]/g;

/** XSLT 1.0, section 7.6.2. */
export function valueTemplateOf(
  text: string,
  element: StyleElement,
  attribute: string,
  reading: Reading,
): ValueTemplate {
  if (!text.includes('{') && !text.includes('}')) return [{ kind: 'string', value: text }];
  const parts: Expression[] = [];
  let fixed = '';
  let position = 0;
  for (const { 0: whole, 1: inner, index } of text.matchAll(BRACES)) {
    fixed += text.slice(position, index);
    position = index + whole.length;
    if (inner === undefined) {
      fixed += whole[0];
      if (whole.length === 2) continue;
      const detail = { attribute, offset: index, hint: `write ${whole}${whole} for a brace that is only text` };
      const fault = `the "${whole}" in "${text.slice(0, 200)}" has no partner`;
      if (whole === '{' || parts.length === 0) {
        return [reading.problems.defer(whole === '{' ? Tolerance.Lenient : Tolerance.Xsltproc, element, fault, detail)];
      }
      // xsltproc keeps the value up to its last expression.
      reading.problems.tolerate(Tolerance.Xsltproc, element, fault, detail);
      return parts;
    }
    if (inner === '' && (!element.forwards || reading.problems.overlooks(Tolerance.Compat, element))) {
      const error = new XsltError('XPATH_SYNTAX', 'expected a step or a value but found the end in ""');
      reading.problems.tolerate(Tolerance.Habitual, element, error, { attribute, offset: index + 1 });
      continue;
    }
    if (fixed !== '') parts.push({ kind: 'string', value: fixed });
    fixed = '';
    parts.push(check(inner, 'expression', element, attribute, index + 1, reading));
  }
  fixed += text.slice(position);
  return fixed === '' && parts.length > 0 ? parts : [...parts, { kind: 'string', value: fixed }];
}

export function optionalValueTemplate(
  element: StyleElement,
  attribute: string,
  reading: Reading,
): ValueTemplate | undefined {
  const text = element.attribute(attribute);
  return text === undefined ? undefined : valueTemplateOf(text, element, attribute, reading);
}

export function requiredValueTemplate(element: StyleElement, attribute: string, reading: Reading): ValueTemplate {
  return valueTemplateOf(required(element, attribute, reading.problems) ?? '_', element, attribute, reading);
}

/** The value of a template that has no expression in it. */
export function constantOf(template: ValueTemplate | undefined): string | undefined {
  return template?.length === 1 && template[0].kind === 'string' ? template[0].value : undefined;
}
