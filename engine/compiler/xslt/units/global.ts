import { XsltError } from '../../../base/errors.js';
import { suggestion } from '../../../base/likeness.js';
import { type Code, js, literal, word } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import type { ExpressionSite } from '../../../core/machine/program.js';
import { scopeOf } from '../../../core/values/qualified-names.js';
import { asAny } from '../../xpath/convert.js';
import { emitAny } from '../../xpath/emit.js';
import { parseExpression } from '../../xpath/parser.js';
import { bind, emitBinding } from '../emit.js';
import type { BodyContext } from '../model.js';
import type { Stylesheet } from '../stylesheet.js';
import { DEPTH, NODE, openUnit, POSITION, plainUnit, SIZE } from './frame.js';

const ONE = literal(1);

/** Takes the source's root and the depth, and returns the value in the form of its static type. */
export function globalUnit(stylesheet: Stylesheet, name: string): Code {
  const binding = stylesheet.globals.get(name)?.binding;
  if (binding === undefined) {
    const hint = suggestion(name, stylesheet.globals.keys(), '$');
    throw new XsltError('UNKNOWN_VARIABLE', `there is no variable $${name} here`, { hint });
  }
  const context = openUnit(stylesheet, binding.element, false).with({ position: ONE, size: ONE, variability: 0 });
  const { unit } = context;
  return plainUnit(context, [NODE, DEPTH], () => {
    if (binding.element.is('param')) {
      const supplied = unit.variable(unit.call('suppliedValue', MACHINE, name, DEPTH));
      unit.emit(js`if(${supplied}!==undefined)return ${supplied};`);
    }
    const value = emitBinding(binding, context);
    const type = stylesheet.globalType(name);
    const single = type === 'node' && value.type === 'node';
    unit.emit(js`return ${single ? value.code : asAny(value, context)};`);
  });
}

/** An expression that is only known at run time: see `Machine.expression`. */
export function expressionUnit(stylesheet: Stylesheet, text: string, where: ExpressionSite): Code {
  const { limits, habits } = stylesheet;
  const site = { ...where, scope: scopeOf(where.bindings) };
  const { expression } = parseExpression(text, { scope: site.scope, limits, lexer: habits.lexer }, 'expression');
  const current = word`current`;
  let context: BodyContext = openUnit(stylesheet, site, false).with({ current });
  const { unit } = context;
  const values = where.variables.map((name) => {
    const code = unit.fresh();
    context = bind(name, { type: 'any', code }, context);
    return code;
  });
  const statements = unit.body(() => unit.emit(js`return ${emitAny(expression, context)};`));
  return unit.finish(js`function(${[NODE, POSITION, SIZE, current, DEPTH, ...values]}){${statements}}`);
}
