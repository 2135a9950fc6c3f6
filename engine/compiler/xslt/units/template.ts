import { type Code, js } from '../../../codegen/code.js';
import { asAny } from '../../xpath/convert.js';
import { bind, emitBinding, emitBody, isTextOnly } from '../emit.js';
import { allOrNothing } from '../look-ahead.js';
import type { BodyContext, Tail, Template, TemplateContent } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';
import { Uses } from '../usage.js';
import { DEPTH, FOCUS, NODE, openUnit, POSITION, recursiveUnit, SIZE } from './frame.js';

/** Gives the parameters that were not passed their defaults, and emits the body. */
function emitParametersAndBody(
  content: TemplateContent,
  values: readonly Code[],
  outer: BodyContext,
  tail?: Tail,
): void {
  const { unit } = outer;
  let context = outer;
  for (const [index, parameter] of content.parameters.entries()) {
    unit.block(js`if(${values[index]}===undefined)`, () => {
      unit.emit(js`${values[index]}=${asAny(emitBinding(parameter, context), context)};`);
    });
    context = bind(parameter.name, { type: 'any', code: values[index] }, context);
  }
  emitBody(content.body, context.with({ tail }));
}

/** Takes `FOCUS`; then, if it uses it, the current template rule; then its parameters. */
export function templateUnit(stylesheet: Stylesheet, template: Template, deep: boolean): Code {
  const opened = openUnit(stylesheet, template.element, deep);
  const { unit } = opened;
  const rule = template.usage.has(Uses.Rule) ? unit.fresh() : undefined;
  const values = template.parameters.map(() => unit.fresh());
  const passed = rule === undefined ? values : [rule, ...values];
  let repeats = false;
  const repeat = (given: readonly (Code | undefined)[]): void => {
    repeats = true;
    const changes = [NODE, POSITION, SIZE, ...passed].flatMap((variable, index) =>
      given[index] === variable ? [] : js`${variable}=${unit.variable(given[index])};`,
    );
    for (const change of changes) unit.emit(change);
    unit.emit(js`if(++rounds>machine.limits.tailCalls)throw machine.exceeded("tailCalls");continue again;`);
  };
  const { profile } = stylesheet.settings;
  let statements = unit.body(() =>
    emitParametersAndBody(
      template.content(),
      values,
      opened.with({ rule }),
      profile ? undefined : { template, repeat },
    ),
  );
  if (repeats) statements = js`let rounds=0;again:for(;;){${statements}return;}`;
  if (profile) statements = js`machine.profiler.enter(at);try{${statements}}finally{machine.profiler.leave();}`;
  return recursiveUnit(opened, [...FOCUS, ...passed], statements, ['template', true, template.index]);
}

/** A func:function. It takes the context node, position and size, the depth, and its parameters. */
export function functionUnit(stylesheet: Stylesheet, name: string, deep: boolean): Code {
  const template = stylesheet.functions.get(name) as Template;
  const context = openUnit(stylesheet, template.element, deep);
  const { unit } = context;
  const values = template.parameters.map(() => unit.fresh());
  const statements = unit.body(() => {
    const content = template.content();
    const asText = isTextOnly(content.body);
    unit.emit(js`let result,out=${asText ? '' : js`new ${unit.helper('Fragment')}(machine,"")`};`);
    allOrNothing(context, () => emitParametersAndBody(content, values, context.with({ asText })));
    const stray = unit.call(
      'fail',
      'TRANSFORM_FAILED',
      'a function cannot add nodes to the result',
      'put them in func:result',
    );
    unit.emit(js`if(${asText ? js`out` : js`out.hasStructure||out.string`})${stray};return result??"";`);
  });
  return recursiveUnit(context, [NODE, POSITION, SIZE, DEPTH, ...values], statements, ['function', true, name]);
}
