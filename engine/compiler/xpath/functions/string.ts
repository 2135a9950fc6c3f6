import { type Code, join, js } from '../../../codegen/code.js';
import { MACHINE } from '../../../codegen/unit.js';
import type { Helper } from '../../unit.js';
import type { Expression, StaticType } from '../ast.js';
import type { Context } from '../context.js';
import { emitNumber, emitString } from '../emit.js';
import type { CompiledFunction, FunctionTable } from './definition.js';

/** Joins strings. Only a join of two or more computed strings can double a length, so only that is checked. */
export function emitConcatenation(parts: readonly Expression[], context: Context): Code {
  const strings = parts.map((part) => emitString(part, context));
  if (strings.length === 1) return strings[0];
  const joined = js`(${join(strings, js`+`)})`;
  const computed = parts.filter((part) => part.kind !== 'string').length;
  return computed > 1 ? context.unit.call('withinLimit', MACHINE, joined) : joined;
}

function ofOneString(returns: StaticType, helper: Helper): CompiledFunction {
  return {
    arity: [0, 1],
    returns,
    needs: { nodeByDefault: true },
    emit: ([text], context) => context.unit.call(helper, emitString(text, context)),
  };
}

function ofTwoStrings(returns: StaticType, emit: (text: Code, part: Code, context: Context) => Code): CompiledFunction {
  return {
    arity: [2, 2],
    returns,
    emit: ([text, part], context) => emit(emitString(text, context), emitString(part, context), context),
  };
}

/** XPath 1.0, section 4.2. */
export const stringFunctions = (): FunctionTable => ({
  string: {
    arity: [0, 1],
    returns: 'string',
    needs: { nodeByDefault: true },
    emit: ([value], context) => emitString(value, context),
  },
  concat: { arity: [2, Number.POSITIVE_INFINITY], returns: 'string', emit: emitConcatenation },
  'starts-with': ofTwoStrings('boolean', (text, part) => js`${text}.startsWith(${part})`),
  contains: ofTwoStrings('boolean', (text, part) => js`${text}.includes(${part})`),
  'substring-before': ofTwoStrings('string', (text, part, { unit }) => unit.call('substringBefore', text, part)),
  'substring-after': ofTwoStrings('string', (text, part, { unit }) => unit.call('substringAfter', text, part)),
  substring: {
    arity: [2, 3],
    returns: 'string',
    emit: ([text, ...range], context) =>
      context.unit.call(
        range.length === 1 ? 'substringFrom' : 'substring',
        emitString(text, context),
        range.map((operand) => emitNumber(operand, context)),
      ),
  },
  'string-length': ofOneString('number', 'stringLength'),
  'normalize-space': ofOneString('string', 'normalizeSpace'),
  translate: {
    arity: [3, 3],
    returns: 'string',
    emit: (operands, context) => {
      const translator = context.unit.own(js`new ${context.unit.helper('Translator')}()`);
      return js`${translator}.translate(${operands.map((operand) => emitString(operand, context))})`;
    },
  },
});
