import { Reference } from '../expressions/basic.js';
import { Let } from '../expressions/control.js';
import { canFail, type Expression, located, Role, type Variable } from '../expressions/expression.js';

/*
 * A variable is evaluated only if it is needed, as in Saxon, and stylesheets rely on that. It is moved to the smallest
 * expression that holds all its uses. If it may still go unused there, an error in it waits until it is used.
 */

/** Counts the uses of a variable in each expression that has any. */
function countUses(expression: Expression, variable: Variable, counts: Map<Expression, number>): number {
  let count = expression instanceof Reference && expression.variable === variable ? 1 : 0;
  for (const operand of expression.operands) count += countUses(operand, variable, counts);
  if (count > 0) counts.set(expression, count);
  return count;
}

function isCertainlyUsed(expression: Expression, counts: Map<Expression, number>): boolean {
  if (expression instanceof Reference) return true;
  return expression.operands.some(
    (operand, index) => counts.has(operand) && expression.role(index) === Role.Once && isCertainlyUsed(operand, counts),
  );
}

function sink(variable: Variable, value: Expression, body: Expression, counts: Map<Expression, number>): Expression {
  if (body instanceof Reference) return value;
  const index = body.operands.findIndex((operand) => counts.get(operand) === counts.get(body));
  if (index >= 0 && body.role(index) <= Role.Maybe) {
    body.operands[index] = sink(variable, value, body.operands[index], counts);
    return body;
  }
  const binding = new Let(variable, value, body);
  // An xsl:try around a use must not catch the variable's error.
  binding.defersErrors =
    canFail(value) && !isCertainlyUsed(body, counts) && ![...counts.keys()].some((each) => each.catchesErrors);
  return binding;
}

export function placeVariables(expression: Expression): Expression {
  const { operands } = expression;
  for (let index = 0; index < operands.length; index++) operands[index] = placeVariables(operands[index]);
  if (!(expression instanceof Let) || expression.isEager) return expression;
  const [value, body] = operands;
  const counts = new Map<Expression, number>();
  const isUsed = countUses(body, expression.variable, counts) > 0;
  return located(expression.at, isUsed ? sink(expression.variable, located(expression.at, value), body, counts) : body);
}
