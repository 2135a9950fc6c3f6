import { type Code, js, literal, word } from '../../codegen/code.js';
import { mark } from '../../codegen/marks.js';
import { MACHINE } from '../../codegen/unit.js';
import type { Expression, Failure, Typed } from '../xpath/ast.js';
import { findVariable } from '../xpath/context.js';
import { asString } from '../xpath/convert.js';
import { emitFailure, emitScalar, emitValue } from '../xpath/emit.js';
import { emitConcatenation } from '../xpath/functions/string.js';
import type { StyleElement } from './element.js';
import type { ValueTemplate } from './expressions.js';
import { allOrNothing, emitPrefetch, emitSkippable } from './look-ahead.js';
import type { Binding, Body, BodyContext, Instruction } from './model.js';

export const DEEPER: Code = word`depth+1`;

export const NOTHING: Instruction = { textOnly: true, emit: () => undefined };

/** The context of an instruction. It also records the instruction as the place of any error. */
export function enter(element: StyleElement, context: BodyContext): BodyContext {
  const { lookAhead } = context.stylesheet;
  if (lookAhead !== undefined) lookAhead.met |= lookAhead.effects.of(element);
  context.unit.emit(mark(element.node, context.stylesheet.settings.marks));
  return context.with({ site: element });
}

/** Stands in the place of an instruction whose fault has been deferred. */
export function failingInstruction(element: StyleElement, failure: Failure): Instruction {
  return {
    textOnly: true,
    emit: (context) => void context.unit.emit(js`${emitFailure(failure, enter(element, context))};`),
  };
}

/** The context for content that something follows. */
export function notLast(context: BodyContext): BodyContext {
  return context.tail === undefined ? context : context.with({ tail: undefined });
}

export function isTextOnly(body: Body): boolean {
  return body.every((instruction) => instruction.textOnly);
}

export function emitBody(body: Body, outer: BodyContext): void {
  let context = body.length > 1 ? notLast(outer) : outer;
  for (let index = 0; index < body.length; index++) {
    if (index === body.length - 1 && context.tail !== outer.tail) context = context.with({ tail: outer.tail });
    context = (outer.stylesheet.lookAhead ? emitSkippable(body[index], context) : body[index].emit(context)) ?? context;
  }
}

/** Adds a value to the result as text. */
export function emitText(value: Typed, context: BodyContext): void {
  const { unit, out } = context;
  if (context.asText) unit.emit(js`${out}+=${asString(value, context)};`);
  else if (value.type === 'node') unit.emit(js`${out}.textFrom(${value.code});`);
  else unit.emit(js`${out}.text(${asString(value, context)});`);
}

/** Emits a body whose result is a value. */
function emitInto(out: Code, asText: boolean, body: Body, context: BodyContext): void {
  context.unit.block(js``, () =>
    allOrNothing(context, () => emitBody(body, context.with({ out, asText, tail: undefined }))),
  );
}

export function emitFragment(body: Body, context: BodyContext): Code {
  const out = context.unit.variable(js`new ${context.unit.helper('Fragment')}(machine,"")`);
  emitInto(out, false, body, context);
  return out;
}

function isPlainText(body: Body, { stylesheet }: BodyContext): boolean {
  return stylesheet.optimize && !stylesheet.settings.instrumentation?.needsFragments && isTextOnly(body);
}

/** The text of a body that makes nothing else. */
function emitPlainText(body: Body, context: BodyContext): Typed {
  const { unit } = context;
  if (body.length === 1 && body[0].value !== undefined) return body[0].value(context);
  const out = unit.variable('');
  emitInto(out, true, body, context);
  return { type: 'string', code: unit.call('withinLimit', MACHINE, out) };
}

/** The content of an attribute, comment or processing instruction. */
export function emitContent(body: Body, element: StyleElement, context: BodyContext): Typed {
  if (isPlainText(body, context)) return emitPlainText(body, context);
  return { type: 'string', code: context.unit.call('textContent', MACHINE, emitFragment(body, context), element.node) };
}

function cannotFail(select: Expression, context: BodyContext): boolean {
  if (select.kind === 'variable') return findVariable(select.name, context) !== undefined;
  return select.kind === 'string' || select.kind === 'number' || select.kind === 'context';
}

/** The value of a variable or parameter (XSLT 1.0, section 11.2). */
export function emitBinding({ element, select, content }: Binding, outer: BodyContext): Typed {
  if (select !== undefined) {
    const context = cannotFail(select, outer) ? outer : enter(element, outer);
    emitPrefetch(select, element, context);
    return emitValue(select, context);
  }
  if (content.length === 0) return { type: 'string', code: literal('') };
  if (!isPlainText(content, outer)) return { type: 'fragment', code: emitFragment(content, outer) };
  return { type: 'text', code: asString(emitPlainText(content, outer), outer) };
}

export function bind(name: string, value: Typed, context: BodyContext, path?: Expression): BodyContext {
  return context.with({ variables: { name, value, path, loops: context.loops, outer: context.variables } });
}

export function emitValueTemplate(template: ValueTemplate, context: BodyContext): Typed {
  if (template.length === 1) return emitScalar(template[0], context);
  return { type: 'string', code: emitConcatenation(template, context) };
}

export function emitOptionalString(template: ValueTemplate | undefined, context: BodyContext): Code | undefined {
  return template && context.unit.hold(emitConcatenation(template, context));
}

/** Calls a template or a mode. `call` is given the depth to pass. */
export function emitCall(call: (depth: Code) => Code, context: BodyContext): void {
  const { unit } = context;
  unit.makesCalls = true;
  if (!context.deep) unit.emit(js`${call(DEEPER)};`);
  else if (context.tail === undefined) unit.emit(js`yield ${call(DEEPER)};`);
  else unit.emit(js`machine.lastTailCall=at;return ${call(js`depth`)};`);
}
