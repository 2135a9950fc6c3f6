import { XsltError } from '../../../base/errors.js';
import { appended, EMPTY_LIST } from '../../../base/lists.js';
import { type Code, js } from '../../../codegen/code.js';
import { asAny } from '../../xpath/convert.js';
import { childrenAmong, requiredName } from '../attributes.js';
import { readBinding } from '../body.js';
import type { StyleElement } from '../element.js';
import { emitBinding, emitCall, enter, NOTHING } from '../emit.js';
import type { Reading } from '../expressions.js';
import type { Binding, BodyContext, Instruction } from '../model.js';
import { Tolerance } from '../problems.js';
import { Uses } from '../usage.js';

/** The xsl:with-param elements among some children. */
export function readArguments(children: readonly StyleElement[], reading: Reading): readonly Binding[] {
  let bindings: readonly Binding[] = EMPTY_LIST;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (!child.is('with-param')) continue;
    const binding = readBinding(child, reading);
    if (bindings.some(({ name }) => name === binding.name)) {
      reading.problems.tolerate(Tolerance.Any, child, `the parameter "${binding.name}" is passed twice`);
    }
    bindings = appended(bindings, binding);
  }
  return bindings;
}

/** Evaluates the arguments, and gives their values by name. */
export function emitArguments(bindings: readonly Binding[], context: BodyContext): Map<string, Code> {
  return new Map(
    bindings.map((binding) => [binding.name, context.unit.hold(asAny(emitBinding(binding, context), context))]),
  );
}

export function callTemplate(element: StyleElement, reading: Reading): Instruction {
  const { stylesheet, problems } = reading;
  const name = requiredName(element, problems);
  const bindings = readArguments(childrenAmong(element, ['with-param'], problems), reading);
  const template = stylesheet.namedTemplates.get(name);
  if (template === undefined) {
    if (name === '') return NOTHING;
    const hint = stylesheet.suggestions.find(name, stylesheet.namedTemplates.keys());
    const error = new XsltError('UNKNOWN_TEMPLATE', `there is no template named "${name}"`, { hint });
    problems.invalidate(Tolerance.Habitual, element, error, { attribute: 'name' });
    return NOTHING;
  }
  reading.usage.calls(template.usage);
  return {
    textOnly: false,
    emit(context) {
      const { unit, out, node, position, size, tail, deep } = context;
      const passed = emitArguments(bindings, context);
      const values = template.parameters.map((parameter) => passed.get(parameter));
      if (template.usage.has(Uses.Rule)) values.unshift(context.rule);
      enter(element, context);
      if (tail?.template === template && stylesheet.optimize) tail.repeat([node, position, size, ...values]);
      else {
        const callee = unit.link(['template', deep, template.index]);
        const given = values.slice(0, values.findLastIndex(Boolean) + 1);
        emitCall((depth) => js`${callee}(${[out, node, position, size, depth, ...given]})`, context);
      }
    },
  };
}
