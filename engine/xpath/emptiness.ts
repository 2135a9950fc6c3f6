import { type Code, js } from '../codegen/code.js';
import { TREE } from '../codegen/unit.js';
import { type Call, CONTEXT, type Comparison, type Expression, isCall } from './ast.js';
import type { Context } from './context.js';
import { asString } from './convert.js';
import { emitScalar } from './emit.js';

/* Stylesheets often make a string only to see whether it is empty. These tests look at no more of it than they must. */

function argumentOf(call: Call): Expression {
  return call.operands[0] ?? CONTEXT;
}

function isUnary(expression: Expression, local: string): expression is Call {
  return isCall(expression, local) && expression.operands.length <= 1;
}

/** Whether the string of an expression has any character. */
function emitIsFilled(expression: Expression, context: Context): Code {
  const normalizes = isUnary(expression, 'normalize-space');
  const operand = normalizes || isUnary(expression, 'string') ? argumentOf(expression as Call) : expression;
  if (operand !== expression && !normalizes) return emitIsFilled(operand, context);
  const value = emitScalar(operand, context);
  if (value.type === 'node') return context.unit.call(normalizes ? 'nodeHasWords' : 'nodeHasText', TREE, value.code);
  const text = asString(value, context);
  return normalizes ? context.unit.call('hasWords', text) : js`(${text}!=="")`;
}

function isText(expression: Expression): boolean {
  return isUnary(expression, 'normalize-space') || isUnary(expression, 'string');
}

/** The boolean of `string(…)`, `normalize-space(…)` or `string-length(…)`; nothing for any other expression. */
export function emitTruthOfText(expression: Expression, context: Context): Code | undefined {
  if (isUnary(expression, 'string-length')) return emitIsFilled(argumentOf(expression), context);
  return isText(expression) ? emitIsFilled(expression, context) : undefined;
}

/** A comparison of such a string with '', or of such a length with 0; nothing for any other. */
export function emitEmptinessTest({ operator, left, right }: Comparison, context: Context): Code | undefined {
  const comparesText = right.kind === 'string' && right.value === '' && isText(left);
  const comparesLength = right.kind === 'number' && right.value === 0 && isUnary(left, 'string-length');
  const applies =
    operator === '=' || operator === '!=' ? comparesText || comparesLength : operator === '>' && comparesLength;
  const filled = applies ? emitTruthOfText(left, context) : undefined;
  return filled && operator === '=' ? js`(!${filled})` : filled;
}
