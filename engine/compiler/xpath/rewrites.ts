import type { Expression, Filter, Step } from './ast.js';
import { isReverse, isSideways } from './axis.js';
import { type Context, findVariable } from './context.js';
import { simplifySteps } from './step.js';
import { isNodeSet, isPositional, picksLast, type Statics, typeOf } from './types.js';

/* A node-set can be spelt in many ways. These functions bring them to the one that the rest of the compiler looks for. */

export function pathOf(start: Expression, steps: readonly Step[]): Expression {
  return steps.length === 0 ? start : { kind: 'path', start, steps };
}

/** The path that a variable stands for, if it is one that is evaluated where it is used; or else the expression. */
export function unaliased(expression: Expression, statics: Statics): Expression {
  return (expression.kind === 'variable' && findVariable(expression.name, statics)?.path) || expression;
}

/** `(preceding::x)[@y][last()]` is `preceding::x[@y][1]`. */
function withoutParentheses(filter: Filter, context: Context): Expression {
  const [start, steps] = partsOf(filter.base, context);
  const step = steps.at(-1);
  if (step === undefined || !isSideways(step.axis)) return filter;
  const [before, predicates] = [steps.slice(0, -1), [...filter.predicates]];
  const counted = predicates.findIndex((predicate) => isPositional(predicate, context));
  if (counted >= 0 && typeOf(pathOf(start, before), context) !== 'node') return filter;
  if (counted >= 0 && isReverse(step.axis)) {
    if (!picksLast(predicates[counted], context)) return filter;
    predicates[counted] = { kind: 'number', value: 1 };
  }
  return pathOf(start, [...before, { ...step, predicates: [...step.predicates, ...predicates] }]);
}

/** Any expression as a start and steps. */
export function partsOf(given: Expression, context: Context): [Expression, readonly Step[]] {
  const { optimize } = context.declarations;
  const nodes = given.kind === 'filter' && optimize ? withoutParentheses(given, context) : unaliased(given, context);
  if (nodes.kind !== 'path') return [nodes, []];
  if (nodes.start.kind === 'context' || !optimize) return [nodes.start, simplifySteps(nodes.steps, context)];
  const [start, steps] = partsOf(nodes.start, context);
  return [start, simplifySteps([...steps, ...nodes.steps], context)];
}

/** Paths whose union is the expression: `(a | b)/c` gives `a/c` and `b/c`. */
export function branchesOf(nodes: Expression, context: Context): Expression[] {
  const [start, steps] = partsOf(nodes, context);
  if (start.kind !== 'union' || !start.operands.every((operand) => isNodeSet(typeOf(operand, context)))) return [nodes];
  // Each branch repeats the steps, and predicates may hold further unions.
  if (steps.some(({ predicates }) => predicates.length > 0)) return [nodes];
  return start.operands.flatMap((operand) => branchesOf(pathOf(operand, steps), context));
}
