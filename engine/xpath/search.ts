import { type Code, js } from '../codegen/code.js';
import { CONTEXT, type ComparisonOperator, type Expression, type Step } from './ast.js';
import { MIRRORED } from './comparison.js';
import type { Context } from './context.js';
import { dependenciesOf } from './dependencies.js';
import { emitBoolean, emitValue } from './emit.js';
import { joinOf } from './join.js';
import { simplifySteps } from './step.js';
import { isSideways } from './table.js';
import { isNodeSet, isPositional, typeOf } from './types.js';

/* Brings the many ways to ask whether some node exists to one, `NODES[KEY = PROBE]`, which a table can answer. */

export function pathOf(start: Expression, steps: readonly Step[]): Expression {
  return steps.length === 0 ? start : { kind: 'path', start, steps };
}

/** Any expression as a start and steps. */
export function partsOf(nodes: Expression, context: Context): [Expression, readonly Step[]] {
  if (nodes.kind !== 'path') return [nodes, []];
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

/** The steps after the last sideways step or join, if that counts no positions. */
function tailOf(start: Expression, steps: readonly Step[], context: Context): readonly Step[] | undefined {
  const index = steps.findLastIndex(({ axis }) => isSideways(axis));
  const found = index < 0 ? joinOf(start, steps, context) : { ...steps[index], rest: steps.slice(index + 1) };
  return found?.predicates.some((predicate) => isPositional(predicate, context)) ? undefined : found?.rest;
}

/** `SEARCH/TAIL = PROBE` is true if `SEARCH[TAIL = PROBE]` has a node. */
function asExistence(nodes: Expression, operator: ComparisonOperator, right: Expression, context: Context): Expression {
  const [start, steps] = partsOf(nodes, context);
  const tail = tailOf(start, steps, context) ?? [];
  const test: Expression = { kind: 'comparison', operator, left: pathOf(CONTEXT, tail), right };
  const head = steps.slice(0, steps.length - tail.length);
  const last = head.pop();
  if (last !== undefined) return pathOf(start, [...head, { ...last, predicates: [...last.predicates, test] }]);
  if (start.kind === 'filter') return { ...start, predicates: [...start.predicates, test] };
  return { kind: 'filter', base: start, predicates: [test] };
}

function isSearch(nodes: Expression, context: Context): boolean {
  return branchesOf(nodes, context).some((branch) => tailOf(...partsOf(branch, context), context) !== undefined);
}

/** Whether nothing shows if the evaluation of some nodes stops at the first. */
export function mayStopEarly(nodes: Expression, context: Context): boolean {
  const { impure, observable } = dependenciesOf(nodes, context);
  return !impure && !observable;
}

/** A comparison with a sideways path or a join, as a search for one node; nothing for any other. */
export function emitAsSearch(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  context: Context,
): Code | undefined {
  const { unit } = context;
  const swapped = !isSearch(left, context);
  if (swapped && !isSearch(right, context)) return undefined;
  const [nodes, relation, other] = swapped ? [right, MIRRORED[operator], left] : [left, operator, right];
  const { nesting } = dependenciesOf(nodes, context);
  if (nesting > 1 || !mayStopEarly(nodes, context) || dependenciesOf(other, context).impure) return undefined;
  const given = emitValue(other, context);
  const value = { ...given, code: unit.hold(given.code) };
  const probe: Expression = other.kind === 'string' || other.kind === 'number' ? other : { kind: 'computed', value };
  const operands = branchesOf(nodes, context).map((branch) => asExistence(branch, relation, probe, context));
  if (value.type !== 'any') return emitBoolean({ kind: 'or', operands }, context);
  // A boolean is compared with the node-set as a whole.
  const whole: Expression = {
    kind: 'comparison',
    operator: relation,
    left: { kind: 'or', operands: [nodes] },
    right: probe,
  };
  const result = unit.variable(false);
  const assign = (test: Expression) => (): void => unit.emit(js`${result}=${emitBoolean(test, context)};`);
  unit.block(js`if(typeof ${value.code}==="boolean")`, assign(whole));
  unit.block(js`else`, assign({ kind: 'or', operands }));
  return result;
}
