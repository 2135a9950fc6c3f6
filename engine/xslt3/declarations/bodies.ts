import { js } from '../../codegen/code.js';
import { ANYTHING, ITEM, NODE, one, optional } from '../../xdm/sequence-type.js';
import { coerce } from '../../xpath3/check/coerce.js';
import { treatAs } from '../../xpath3/check/types.js';
import { Reference } from '../../xpath3/expressions/basic.js';
import { concatenation, Let, variableFor } from '../../xpath3/expressions/control.js';
import { type Expression, located, Variable } from '../../xpath3/expressions/expression.js';
import { Focus } from '../../xpath3/expressions/loops.js';
import { readBody, readInstructionAt } from '../instructions/body.js';
import { abstractCall, attributeSetCalls } from '../instructions/calls.js';
import { inFrame, internal, NO_ITEM, newFrame } from '../instructions/context.js';
import { bindingValue, parameterValue } from '../instructions/variables.js';
import { declaredType, parametersOf } from '../link/declare.js';
import type {
  AttributeSet,
  Component,
  Frame,
  GlobalVariable,
  StylesheetFunction,
  Template,
  XsltContext,
} from '../link/model.js';

/** Checks the body of a component, as the one that its package is at. */
function within(component: Component, frame: Frame, read: (context: XsltContext) => Expression): void {
  const { owner, element } = component;
  const outer = owner.current;
  owner.current = component;
  try {
    frame.body = located(
      element.node,
      element.reading(undefined, () => read(owner.contextAt(element))),
    );
    component.frame = frame;
  } finally {
    owner.current = outer;
  }
}

function abstractBody(component: Component, skipped: number): Expression {
  const { element } = component;
  if (element.children.length > skipped || element.has('select'))
    element.fail('XTSE0010', `an abstract ${component.kind} has no body`);
  return abstractCall(component);
}

function templateBody(template: Template, frame: Frame, outer: XsltContext): Expression {
  const { element, parameters, type } = template;
  if (element.parent === undefined) return readInstructionAt(outer);
  const skipped = element.leading('context-item').length + parameters.length;
  if (template.isAbstract) return abstractBody(template, skipped);
  let context = outer;
  const lets = parameters.map((parameter) => {
    const { name, isTunnel, isRequired } = parameter;
    const given = isTunnel ? new Variable(ANYTHING) : frame.parameters[template.positional.indexOf(parameter)];
    const own = parameterValue(context.at(parameter.element), readBody, parameter, given, 'XTDE0700');
    const value = isTunnel
      ? new Let(
          given,
          internal([new Reference(frame.dynamic)], (_, dynamic) => js`${dynamic}.tunnelled(${name})`, ANYTHING),
          own,
          true,
        )
      : own;
    const variable = variableFor(value);
    context = context.bind(name, variable);
    return (body: Expression): Expression => new Let(variable, value, body, isRequired || parameter.type !== undefined);
  });
  const body = coerce(readBody(context, skipped), type ?? ANYTHING, 'the result of the template', 'XTTE0505');
  return lets.reduceRight((inner, wrap) => wrap(inner), body);
}

export function checkTemplate(template: Template): void {
  const { name, matched = ITEM, contextItem } = template;
  const frame = newFrame(
    name === '' ? one(matched) : NO_ITEM,
    template.positional.map(() => new Variable(ANYTHING)),
  );
  within(template, frame, (outer) => {
    const context = inFrame(outer, frame);
    const { use, type = ITEM } = contextItem;
    if (use === 'absent') return templateBody(template, frame, context.withFocus(undefined));
    if (use === 'optional' && type === ITEM) return templateBody(template, frame, context);
    const given = use === 'required' ? context.item('XTTE3090') : new Reference(frame.focus.item);
    const item = treatAs(given, optional(type), 'the context item of the template', 'XTTE0590');
    const focus = new Focus(item.type, frame.focus);
    return new Let(focus.item, item, templateBody(template, frame, context.withFocus(focus)), true);
  });
}

export function checkFunction(component: StylesheetFunction): void {
  const { element, signature } = component;
  const frame = newFrame(
    NO_ITEM,
    signature.parameters.map((type) => new Variable(type)),
  );
  within(component, frame, (outer) => {
    const context = parametersOf(element).reduce(
      (inner, { name }, index) => inner.bind(name, frame.parameters[index]),
      outer,
    );
    const skipped = frame.parameters.length;
    const content = component.isAbstract ? abstractBody(component, skipped) : readBody(context, skipped);
    return coerce(content, signature.result, `the result of ${element.word('name')}()`, 'XTTE0780');
  });
}

export function checkGlobal(component: GlobalVariable): void {
  const { element, owner } = component;
  if (component.frame !== undefined || component.isBeingChecked) return;
  component.isBeingChecked = true;
  const frame = newFrame(optional(NODE), [new Variable(ANYTHING)]);
  within(component, frame, (outer) => {
    const isAbsent = owner.depth > 0 || owner.declared('global-context-item')[0]?.word('use') === 'absent';
    const context = outer.withFocus(isAbsent ? undefined : frame.focus);
    if (component.isAbstract) return abstractBody(component, 0);
    if (element.is('variable')) return bindingValue(context, readBody);
    return parameterValue(
      context,
      readBody,
      { type: declaredType(element) },
      frame.parameters[0],
      element.flag('required') ? 'XTDE0050' : 'XTDE0700',
    );
  });
}

export function checkAttributeSet(set: AttributeSet): void {
  const frame = newFrame(NO_ITEM);
  within(set, frame, (outer) => {
    if (set.isAbstract) return abstractBody(set, 0);
    const parts = set.elements.flatMap((element) => {
      const context = inFrame(outer.at(element), frame);
      return [
        ...attributeSetCalls(context),
        ...element.parts('attribute').map((part) => readInstructionAt(context.at(part))),
      ];
    });
    return concatenation(parts);
  });
}

/** XSLT 3.0, section 10.2.2. */
export function checkCircularSets(set: AttributeSet, open: readonly AttributeSet[] = []): void {
  if (open.includes(set)) set.element.fail('XTSE0720', `the attribute set ${set.element.word('name')} uses itself`);
  for (const element of set.elements) {
    for (const token of element.tokens('use-attribute-sets')) {
      const used = set.owner.entries.get(
        `attribute-set ${element.resolve(token, 'use-attribute-sets').expanded}`,
      )?.component;
      if (used !== undefined) checkCircularSets(used as AttributeSet, [...open, set]);
    }
  }
}
