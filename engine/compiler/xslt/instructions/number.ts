import { type Code, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import type { Expression, Typed } from '../../xpath/ast.js';
import { dependenciesOf } from '../../xpath/dependencies.js';
import { emitNumber } from '../../xpath/emit.js';
import { alternativesOf, emitMatch } from '../../xpath/pattern.js';
import { childrenAmong } from '../attributes.js';
import type { StyleElement } from '../element.js';
import { emitOptionalString, emitText, enter } from '../emit.js';
import {
  constantOf,
  optionalExpression,
  optionalPattern,
  optionalValueTemplate,
  type Reading,
} from '../expressions.js';
import type { BodyContext, Instruction } from '../model.js';
import { Tolerance } from '../problems.js';

const FORMATTING = ['format', 'lang', 'letter-value', 'grouping-separator', 'grouping-size'];
const LEVELS = ['single', 'multiple', 'any'];

/** A pattern as a function from a node to a boolean. */
function emitMatcher(pattern: Expression, context: BodyContext): Code {
  const { unit } = context;
  const node = unit.fresh();
  const tests = unit.body(() => {
    for (const alternative of alternativesOf(pattern)) {
      emitMatch(alternative, node, context.with({ deep: false }), () => unit.emit(js`return true;`));
    }
  });
  return js`(${node})=>{${tests}return false;}`;
}

function emitCount(level: string, patterns: readonly (Expression | undefined)[], context: BodyContext): Code {
  const stable = patterns.every((pattern) => {
    const dependencies = pattern && dependenciesOf(pattern, context);
    return dependencies === undefined || (!dependencies.impure && dependencies.variables.length === 0);
  });
  const counter = context.unit.instance('Counter', MACHINE, stable && context.declarations.optimize);
  const operands = [context.node, ...patterns.map((pattern) => pattern && emitMatcher(pattern, context))];
  return level === 'any'
    ? js`${counter}.any(${operands})`
    : js`${counter}.ancestors(${operands},${level === 'multiple'})`;
}

/** XSLT 1.0, section 7.7. */
export function number(element: StyleElement, reading: Reading): Instruction {
  const { problems } = reading;
  childrenAmong(element, [], problems);
  const level = element.attribute('level')?.trim() ?? 'single';
  if (!LEVELS.includes(level)) {
    problems.tolerate(Tolerance.Any, element, `level must be "single", "multiple" or "any", not "${level}"`, {
      attribute: 'level',
    });
  }
  const given = optionalExpression(element, 'value', reading);
  const patterns = ['count', 'from'].map((attribute) => optionalPattern(element, attribute, reading));
  const formatting = FORMATTING.map((attribute) => optionalValueTemplate(element, attribute, reading));
  formatting[0] ??= [{ kind: 'string', value: '1' }];
  const value = (outer: BodyContext): Typed => {
    const context = enter(element, outer);
    const { unit } = context;
    const numbers = unit.variable(given ? emitNumber(given, context) : emitCount(level, patterns, context));
    const listed = js`[${formatting.map((template) => emitOptionalString(template, context))}]`;
    const fixed = formatting.every((template) => template === undefined || constantOf(template) !== undefined);
    const code = js`${unit.instance('Numbering', MACHINE)}.${given ? js`formatValue` : js`format`}(${numbers},${fixed ? unit.own(listed) : listed})`;
    return { type: 'string', code };
  };
  return { textOnly: true, value, emit: (context) => void emitText(value(context), context) };
}
