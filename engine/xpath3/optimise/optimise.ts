import type { Expression } from '../expressions/expression.js';
import { placeVariables } from './variables.js';

/** Rewrites the body of a unit, in place where it can. Where variables go decides which errors arise, so it is always done. */
export function optimise(expression: Expression, _isPlain: boolean): Expression {
  return placeVariables(expression);
}
