import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { type Call, CONTEXT, type Comparison, type Expression, isCall } from './ast.js';
import { MIRRORED } from './comparison.js';
import type { Context } from './context.js';
import { asString } from './convert.js';
import { emitBoolean, emitScalar } from './emit.js';
import { mayStopEarly } from './search.js';
import { isNodeSet, typeOf } from './types.js';

/* Stylesheets often make a string or count nodes only to see if there are any. These tests look at no more of it than they must. */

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

/** The boolean of `string(…)`, `normalize-space(…)`, `string-length(…)` or `count(…)`; nothing for any other. */
export function emitTruthOfText(expression: Expression, context: Context): Code | undefined {
  const nodes = isUnary(expression, 'count') ? expression.operands[0] : undefined;
  if (isUnary(expression, 'string-length')) return emitIsFilled(argumentOf(expression), context);
  if (isText(expression)) return emitIsFilled(expression, context);
  const searches = nodes && isNodeSet(typeOf(nodes, context)) && mayStopEarly(nodes, context);
  return searches ? emitBoolean(nodes, context) : undefined;
}

/** For each way to compare a length or a count with 0 or 1 that asks no more, whether it asks for any. */
const ASKS_FOR_ANY: Record<string, boolean> = {
  '=0': false,
  '<=0': false,
  '<1': false,
  '!=0': true,
  '>0': true,
  '>=1': true,
};

/** A comparison of such a string with '', or of such a number with 0; nothing for any other. */
export function emitEmptinessTest({ operator, left, right }: Comparison, context: Context): Code | undefined {
  const isSwapped = left.kind === 'string' || left.kind === 'number';
  const [subject, relation, other] = isSwapped ? [right, MIRRORED[operator], left] : [left, operator, right];
  const withEmpty = other.kind === 'string' && other.value === '' && (relation === '=' || relation === '!=');
  const bound = isText(subject) ? withEmpty && 0 : other.kind === 'number' && other.value;
  const wantsAny = ASKS_FOR_ANY[`${relation}${bound}`];
  const filled = wantsAny === undefined ? undefined : emitTruthOfText(subject, context);
  return filled && !wantsAny ? js`(!${filled})` : filled;
}
