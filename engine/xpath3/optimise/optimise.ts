import type { Expression } from '../expressions/expression.js';
import { keepInvariants } from './invariants.js';
import { placeVariables } from './variables.js';

/**
 * Rewrites the body of a unit, in place where it can. Where variables go decides which errors arise, so that is done
 * even if the code is to be plain. `isOnce` says that a run evaluates the unit once.
 */
export function optimise(expression: Expression, isPlain: boolean, isOnce = false): Expression {
  const placed = placeVariables(expression);
  return isPlain ? placed : keepInvariants(placed, isOnce);
}
