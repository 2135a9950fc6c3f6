import { suggestion } from '../../base/likeness.js';
import { type Code, js } from '../../codegen/code.js';
import { Kind } from '../../tree/kind.js';
import { ANYTHING, many, nodeOfKind, type SequenceType } from '../../xdm/sequence-type.js';
import { focusOf } from '../../xpath3/check/intrinsics.js';
import { failure, Reference } from '../../xpath3/expressions/basic.js';
import { DEPTH, type Emitter } from '../../xpath3/expressions/emitter.js';
import { Expression, holdsAny, Instruction } from '../../xpath3/expressions/expression.js';
import { type Form, formOf, typed, type Value } from '../../xpath3/expressions/forms.js';
import type { Component, Frame, StylesheetFunction, Template, XsltContext } from '../link/model.js';
import { dynamicOf, hidden, internal, Write } from './context.js';

/** How a unit that may call itself last goes round again, with these arguments. */
export interface Tail {
  readonly component: Component;
  repeat(values: readonly (Code | undefined)[], mayHoldNodes: readonly Code[]): void;
}

/** A construct that can be the last thing that a unit does. */
export interface MayBeTail {
  tail: Tail | undefined;
}

/** Calls a unit that writes. In a generator a call is yielded, and one that comes last is returned. */
export function emitInvocation(e: Emitter, call: Code, at: number, isLast: boolean): void {
  e.unit.makesCalls = true;
  if (!e.isDeep) e.emit(js`${call};`);
  else e.emit(isLast ? js`machine.lastTailCall=${at};return ${call};` : js`yield ${call};`);
}

/** A unit is passed an item, its position and the size, and then objects of the runtime's. */
export const formOfPassed = (index: number): Form => (index === 1 || index === 2 ? 'integer' : 'item');

/** Its operands are the focus, the `Dynamic`, the mode and the rule, and then the parameters that are passed. */
export class CallTemplate extends Instruction implements MayBeTail {
  tail: Tail | undefined = undefined;

  constructor(
    private readonly template: Template,
    context: readonly Expression[],
    private readonly names: readonly string[],
    values: readonly Expression[],
  ) {
    super(template.type ?? ANYTHING, [...context, ...values]);
  }

  push(e: Emitter): void {
    const { template, operands, names, tail } = this;
    const first = operands.length - names.length;
    const codes = operands.map((operand, index) =>
      e.unit.hold(e.as(operand, index >= first ? 'sequence' : formOfPassed(index))),
    );
    const values = [
      ...codes.slice(0, first),
      ...template.positional.map(({ name }) => (names.includes(name) ? codes[first + names.indexOf(name)] : undefined)),
    ];
    const isSameDynamic = operands[3] instanceof Reference;
    if (tail?.component === template)
      tail.repeat(values, [codes[0], ...(isSameDynamic ? [] : [codes[3]]), ...codes.slice(first)]);
    else {
      const callee = e.unit.link(['template', e.isDeep, template.index]);
      emitInvocation(
        e,
        js`${callee}(${e.out},${DEPTH}+${e.isDeep && tail ? 0 : 1},${values})`,
        this.at,
        tail !== undefined,
      );
    }
  }
}

/** The focus, for another template. The size is counted only if some template asks for it. */
export function passedFocus(context: XsltContext): Expression[] {
  const { focus, host } = context;
  const operands = focusOf(context);
  focus?.passSizeTo(host.stylesheet);
  return operands;
}

/** The current mode's table. */
export const modeOf = (context: XsltContext): Expression =>
  hidden(context, '#mode') ?? internal([], (e) => e.unit.link(['mode', context.host.mode('', context.site).index]));

export const ruleOf = (context: XsltContext): Expression =>
  hidden(context, '#rule') ?? internal([], () => js`undefined`);

/** Whether a function, or any that it calls, makes nodes or has effects. Until all are checked, it is taken to. */
function isCreativeFunction(callee: StylesheetFunction): boolean {
  if (!callee.owner.stylesheet.isChecked) return true;
  if (callee.isCreative === undefined) {
    const reached = new Set([callee]);
    const creates = (each: Expression): boolean =>
      each instanceof FunctionCall ? (each.callee.isCreative ?? !reached.add(each.callee)) : each.isCreative;
    let isCreative = false;
    for (const { frame } of reached) isCreative ||= holdsAny((frame as Frame).body, creates);
    for (const each of isCreative ? [callee] : reached) each.isCreative = isCreative;
  }
  return callee.isCreative as boolean;
}

export class FunctionCall extends Expression implements MayBeTail {
  tail: Tail | undefined = undefined;

  constructor(
    readonly callee: StylesheetFunction,
    values: Expression[],
  ) {
    super(callee.signature.result, values);
  }

  override get isCreative(): boolean {
    return isCreativeFunction(this.callee);
  }

  override get isCostly(): boolean {
    return true;
  }

  value(e: Emitter): Value {
    const { callee, tail, type } = this;
    const { parameters } = callee.signature;
    const values = this.operands.map((operand, index) => e.unit.hold(e.as(operand, formOf(parameters[index]))));
    const isLast =
      tail !== undefined && formOf((tail.component as StylesheetFunction).signature.result) === formOf(type);
    if (tail?.component === callee) {
      tail.repeat(
        values,
        values.filter((_, index) => parameters[index].item.is !== 'atomic'),
      );
      return typed(e.nothing(formOf(type)), type);
    }
    e.unit.makesCalls = true;
    const call = js`${e.unit.link(['function', e.isDeep, callee.index])}(${[js`${DEPTH}+${e.isDeep && isLast ? 0 : 1}`, ...values]})`;
    if (!e.isDeep || !isLast) return typed(e.unit.variable(e.isDeep ? js`yield ${call}` : call), type);
    emitInvocation(e, call, this.at, true);
    return typed(e.nothing(formOf(type)), type);
  }
}

export const abstractCall = ({ kind, element }: Component): Expression =>
  failure('XTDE3052', `the ${kind} ${element.word('name')} is abstract, and nothing overrides it`);

const ATTRIBUTES: SequenceType = many(nodeOfKind(Kind.Attribute));

/** What `use-attribute-sets` on the context's element adds. */
export function attributeSetCalls(context: XsltContext): Expression[] {
  const { site, host } = context;
  return site.tokens('use-attribute-sets').map((token) => {
    const name = site.reading('use-attribute-sets', () => {
      try {
        return site.resolve(token, 'use-attribute-sets').expanded;
      } catch (error) {
        throw Object.assign(error as object, { standardCode: 'XTSE0710' });
      }
    });
    const hint = (): string | undefined =>
      suggestion(
        name,
        host.all('attribute-set').map((each) => each.name),
      );
    const set =
      host.find('attribute-set', name) ??
      site.fail('XTSE0710', `there is no attribute set ${token}`, 'use-attribute-sets', hint());
    return new Write(
      ATTRIBUTES,
      [...focusOf(context), dynamicOf(context), modeOf(context), ruleOf(context)],
      (e, ...operands) => {
        const values = operands.map((operand, index) => e.as(operand, formOfPassed(index)));
        e.emit(js`${e.unit.link(['attribute-set', set.index])}(${e.out},${DEPTH}+1,${values});`);
      },
    );
  });
}
