import { type Code, js } from '../../codegen/code.js';
import { recursiveFunction } from '../../codegen/recursion.js';
import { MACHINE } from '../../codegen/unit.js';
import { Concatenation } from '../../xpath3/expressions/control.js';
import { DEPTH, Emitter, OUT } from '../../xpath3/expressions/emitter.js';
import type { Expression } from '../../xpath3/expressions/expression.js';
import { formOf } from '../../xpath3/expressions/forms.js';
import { freeingValue } from '../../xpath3/expressions/loops.js';
import { CallTemplate, FunctionCall, type Tail } from '../instructions/calls.js';
import { ApplyTemplates } from '../instructions/templates.js';
import type { AttributeSet, Component, Frame, StylesheetFunction, Template } from '../link/model.js';
import { bodyOf } from './frame.js';

/** Tells the calls that come last. A value comes last only if nothing stands before it in the result. */
function markTails(expression: Expression, tail: Tail | undefined, isValue: boolean): void {
  const isCall = isValue
    ? expression instanceof FunctionCall
    : expression instanceof CallTemplate || expression instanceof ApplyTemplates;
  if (isCall) (expression as FunctionCall).tail = tail;
  const { operands } = expression;
  if (isValue && expression instanceof Concatenation && operands.slice(0, -1).some(({ type }) => type.most > 0)) return;
  for (const [index, operand] of operands.entries()) if (expression.endsWith(index)) markTails(operand, tail, isValue);
}

/**
 * The statements of a unit that is a loop where it calls itself last. `release` frees what a round has made, given the
 * mark and the values that go on.
 */
function looping(
  e: Emitter,
  component: Component,
  variables: readonly Code[],
  release: (mark: Code, kept: Code) => Code,
  emit: (body: Expression) => void,
): Code {
  const { frame, owner, kind } = component;
  const body = bodyOf(frame as Frame, owner.stylesheet);
  let repeats = false;
  const repeat = (given: readonly (Code | undefined)[], kept: readonly Code[]): void => {
    repeats = true;
    const changes = variables.flatMap((variable, index) =>
      given[index] === variable ? [] : js`${variable}=${e.unit.variable(given[index])};`,
    );
    e.emit(js`if(tree.count>mark)${release(js`mark`, js`[${kept}]`)};`);
    for (const change of changes) e.emit(change);
    e.emit(js`if(++rounds>machine.limits.tailCalls)throw machine.exceeded("tailCalls");continue again;`);
  };
  const { profile, marks } = owner.stylesheet.options;
  e.marks = marks;
  markTails(body, profile || isCached(component) ? undefined : { component, repeat }, kind === 'function');
  let statements = e.unit.body(() => {
    if (marks !== undefined) e.blame();
    emit(body);
  });
  if (repeats) statements = js`var rounds=0,mark=tree.count;again:for(;;){${statements}return;}`;
  return profile ? js`machine.profiler.enter(at);try{${statements}}finally{machine.profiler.leave();}` : statements;
}

const isCached = ({ kind, element }: Component): boolean =>
  kind === 'function' &&
  (element.flag('cache') === true || ['no', 'false', '0'].includes(element.word('new-each-time') ?? ''));

function declareFocus(e: Emitter, { focus, dynamic, mode, rule }: Frame): Code[] {
  const item = e.unit.fresh();
  const isNode = focus.item.type.item.is === 'node';
  e.bind(focus.item, { code: item, form: isNode ? 'node' : 'item', mayBeEmpty: focus.item.type.least === 0 });
  return [item, ...[focus.position, focus.size, dynamic, mode, rule].map((each) => e.declare(each))];
}

/** Takes the receiver, the depth, the focus, the `Dynamic`, the mode's table, the current rule, and its parameters. */
export function templateUnit(template: Template, isDeep: boolean): Code {
  const frame = template.frame as Frame;
  const e = new Emitter(template.element.node, isDeep);
  const variables = [...declareFocus(e, frame), ...frame.parameters.map((each) => e.declare(each))];
  const statements = looping(
    e,
    template,
    variables,
    (mark, kept) => js`out.release(${mark},${kept})`,
    (body) => e.push(body),
  );
  return recursiveFunction(e.unit, isDeep, [OUT, DEPTH, ...variables], (inner) => e.traced(inner), statements, [
    'template',
    true,
    template.index,
  ]);
}

/** Takes the depth and its parameters. Each value is in the form of its declared type. */
export function functionUnit(component: StylesheetFunction, isDeep: boolean): Code {
  const { element, signature, index } = component;
  const frame = component.frame as Frame;
  const e = new Emitter(element.node, isDeep);
  const variables = frame.parameters.map((each) => e.declare(each));
  const result = (body: Expression): Code => e.convert(freeingValue(e, body), formOf(signature.result));
  const statements = looping(
    e,
    component,
    variables,
    (mark, kept) => e.call('release', MACHINE, mark, kept),
    (body) => {
      if (!isCached(component)) {
        e.emit(js`return ${result(body)};`);
        return;
      }
      const memo = e.unit.constant(
        js`machine.declaration(${`memo ${index}`},()=>new ${e.unit.helper('FunctionMemo')}(machine))`,
      );
      const key = e.unit.variable(
        js`${memo}.keyOf([${frame.parameters.map((each) => e.convert(e.bound(each), 'sequence'))}])`,
      );
      e.emit(js`if(${memo}.results.has(${key}))return ${memo}.results.get(${key});`);
      e.emit(js`return ${memo}.keep(${key},${result(body)});`);
    },
  );
  return recursiveFunction(e.unit, isDeep, [DEPTH, ...variables], (inner) => e.traced(inner), statements, [
    'function',
    true,
    index,
  ]);
}

/** Takes the receiver, the depth, the focus, the `Dynamic`, the mode's table and the current rule. */
export function attributeSetUnit({ frame, element, owner, name }: AttributeSet): Code {
  const e = new Emitter(element.node);
  const variables = declareFocus(e, frame as Frame);
  const isOpen = e.unit.own(js`new Set()`);
  const statements = e.unit.body(() => e.push(bodyOf(frame as Frame, owner.stylesheet)));
  const guard = js`if(${isOpen}.has(${variables[0]}))${e.call('raise', 'XTDE0640', `the attribute set ${name} depends on itself`)};`;
  const guarded = js`${guard}${isOpen}.add(${variables[0]});try{${statements}}finally{${isOpen}.delete(${variables[0]});}`;
  return e.unit.finish(js`function(${[OUT, DEPTH, ...variables]}){${e.traced(guarded)}}`);
}
