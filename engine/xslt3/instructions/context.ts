import { type Code, js } from '../../codegen/code.js';
import { ITEM, one, optional, type SequenceType } from '../../xdm/sequence-type.js';
import { first, joinedItems, joinedStrings, stringify } from '../../xpath3/check/atomize.js';
import { check } from '../../xpath3/check/check.js';
import { Primitive, Reference, text } from '../../xpath3/expressions/basic.js';
import { Let } from '../../xpath3/expressions/control.js';
import type { Emitter } from '../../xpath3/expressions/emitter.js';
import { type Expression, Instruction, located, Variable } from '../../xpath3/expressions/expression.js';
import { typed, type Value } from '../../xpath3/expressions/forms.js';
import { Focus } from '../../xpath3/expressions/loops.js';
import { parseExpression, parseValueTemplate } from '../../xpath3/syntax/parser.js';
import type { Frame, XsltContext } from '../link/model.js';
import type * as helpers from '../runtime/helpers.js';

type XsltHelpers = typeof helpers;

declare module '../../xpath3/expressions/emitter.js' {
  interface Helpers extends XsltHelpers {}
}

/** Reads a sequence constructor: the children of the context's element, from `start` up to `end`. */
export type ReadBody = (context: XsltContext, start?: number, end?: number) => Expression;

/** Reads the instruction that is the context's element. */
export type Reader = (context: XsltContext, body: ReadBody) => Expression;

/** The type of an object of the runtime's, which generated code only passes on. */
export const OPAQUE: SequenceType = one(ITEM);

/** An expression that gives such an object, or reads one. */
export const internal = (
  operands: Expression[],
  code: (e: Emitter, ...operands: Code[]) => Code,
  type = OPAQUE,
): Expression => new Primitive(type, operands, code, { isSafe: true, isCostly: false });

export function newFrame(item: SequenceType, parameters: readonly Variable[] = []): Frame {
  const [dynamic, mode, rule] = [0, 1, 2].map(() => new Variable(OPAQUE));
  return { focus: new Focus(item), dynamic, mode, rule, parameters, body: text('') };
}

export const inFrame = (context: XsltContext, { focus, dynamic, mode, rule }: Frame): XsltContext =>
  context.withFocus(focus).bind('#dynamic', dynamic).bind('#mode', mode).bind('#rule', rule);

export const NO_ITEM: SequenceType = optional(ITEM);

/** One of the values that XSLT keeps beside the variables. */
export function hidden(context: XsltContext, name: string): Expression | undefined {
  const variable = context.local(name);
  return variable && new Reference(variable);
}

/** The `Dynamic` record. Outside templates, output is temporary and nothing else is set. */
export const dynamicOf = (context: XsltContext): Expression =>
  hidden(context, '#dynamic') ?? internal([], (e) => e.unit.helper('DETACHED'));

/** Reads something with another value under a hidden name. The value is made only if it is used. */
export function withHidden(
  context: XsltContext,
  name: string,
  value: Expression,
  read: (inner: XsltContext) => Expression,
): Expression {
  const variable = new Variable(value.type, value.order);
  const body = read(context.bind(name, variable));
  return variable.uses === 0 ? body : new Let(variable, value, body);
}

/** Reads something in temporary output state. */
export function temporarily(context: XsltContext, read: (inner: XsltContext) => Expression): Expression {
  if (context.local('#dynamic') === undefined) return read(context);
  return withHidden(
    context,
    '#dynamic',
    internal([dynamicOf(context)], (_, dynamic) => js`${dynamic}.temporary`),
    read,
  );
}

/** The context inside an instruction that changes the focus, and so has no current rule. */
export const refocused = (context: XsltContext, focus: Focus): XsltContext =>
  context.withFocus(focus).bind('#rule', undefined);

/** The context at the start of an XPath expression. */
const outermost = (context: XsltContext): XsltContext => context.bind('#current', context.focus?.item);

/** The expression in an attribute of the context's element. */
export function expressionIn(context: XsltContext, attribute: string): Expression {
  const { site, host } = context;
  return site.reading(attribute, () =>
    check(parseExpression(site.get(attribute) as string, site, host.limits), outermost(context)),
  );
}

export const optionalExpression = (context: XsltContext, attribute: string): Expression | undefined =>
  context.site.has(attribute) ? expressionIn(context, attribute) : undefined;

/** A value template. `attribute` is where it stands, unless it is text. */
export function valueTemplate(context: XsltContext, written: string, attribute?: string): Expression {
  if (!/[{}]/.test(written)) return text(written);
  const { site, host } = context;
  const takesFirst = site.isCompatible && attribute !== undefined;
  return site.reading(attribute, () =>
    joinedStrings(
      parseValueTemplate(written, site, host.limits).map((part) => {
        if (typeof part === 'string') return text(part);
        const value = check(part, outermost(context));
        return takesFirst ? stringify(first(value)) : joinedItems(value, text(' '), true);
      }),
    ),
  );
}

export function templateIn(context: XsltContext, attribute: string): Expression | undefined {
  const written = context.site.attributes.get(attribute);
  return written === undefined ? undefined : valueTemplate(context, written, attribute);
}

/** The value of `select`, or else of the children. `code` is the error for having both. */
export function selectOrBody(context: XsltContext, body: ReadBody, code: string, end?: number): Expression {
  const { site } = context;
  if (!site.has('select')) return body(context, 0, end);
  if (site.children.slice(0, end).some((child) => typeof child === 'string' || !child.is('fallback'))) {
    site.fail(code, `${site.name.text} cannot have both "select" and content`);
  }
  return located(site.node, expressionIn(context, 'select'));
}

/** An instruction that evaluates each of its operands once. */
export class Write extends Instruction {
  constructor(
    type: SequenceType,
    operands: Expression[],
    private readonly write: (e: Emitter, ...operands: Expression[]) => void,
  ) {
    super(type, operands);
  }

  push(e: Emitter): void {
    this.write(e, ...this.operands);
  }
}

/** An instruction that writes nothing to the receiver. */
export class Effect extends Write {
  override value(e: Emitter): Value {
    this.push(e);
    return typed(e.nothing('item'), this.type);
  }
}
