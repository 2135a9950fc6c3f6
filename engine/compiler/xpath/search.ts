import { type Code, js } from '../../codegen/code.js';
import { CONTEXT, type ComparisonOperator, type Expression, type Step } from './ast.js';
import { isSideways } from './axis.js';
import { MIRRORED } from './comparison.js';
import type { Context } from './context.js';
import { dependenciesOf } from './dependencies.js';
import { emitBoolean, emitValue } from './emit.js';
import { isGroup, joinOf } from './join.js';
import { branchesOf, partsOf, pathOf } from './rewrites.js';
import { isPositional } from './types.js';

/* Brings the many ways to ask whether some node exists to one, `NODES[KEY = PROBE]`, which a table can answer. */

/** The steps after the last sideways step or join, if that counts no positions. */
function tailOf(start: Expression, steps: readonly Step[], context: Context): readonly Step[] | undefined {
  const index = steps.findLastIndex(({ axis }) => isSideways(axis));
  const found = index < 0 ? joinOf(start, steps, context) : { ...steps[index], rest: steps.slice(index + 1) };
  return found?.predicates.some((predicate) => isPositional(predicate, context)) ? undefined : found?.rest;
}

/** `SEARCH/TAIL = PROBE` is true if `SEARCH[TAIL = PROBE]` has a node. */
function asExistence(nodes: Expression, operator: ComparisonOperator, right: Expression, context: Context): Expression {
  const [start, steps] = partsOf(nodes, context);
  const tail = tailOf(start, steps, context) ?? (isGroup(start, context) ? steps : []);
  const test: Expression = { kind: 'comparison', operator, left: pathOf(CONTEXT, tail), right };
  const head = steps.slice(0, steps.length - tail.length);
  const last = head.pop();
  if (last !== undefined) return pathOf(start, [...head, { ...last, predicates: [...last.predicates, test] }]);
  if (start.kind === 'filter') return { ...start, predicates: [...start.predicates, test] };
  return { kind: 'filter', base: start, predicates: [test] };
}

function isSearch(nodes: Expression, operator: ComparisonOperator, context: Context): boolean {
  if (nodes.kind !== 'path' && nodes.kind !== 'filter' && nodes.kind !== 'union' && nodes.kind !== 'variable')
    return false;
  return branchesOf(nodes, context).some((branch) => {
    const [start, steps] = partsOf(branch, context);
    const ranksGroup = operator !== '=' && operator !== '!=' && steps.length > 0 && isGroup(start, context);
    return ranksGroup || tailOf(start, steps, context) !== undefined;
  });
}

/** Whether nothing shows if the evaluation of some nodes stops at the first. */
export function mayStopEarly(nodes: Expression, context: Context): boolean {
  const { impure, observable } = dependenciesOf(nodes, context);
  return !impure && !observable;
}

/** A comparison with a sideways path, a join or the fields of a group, as a search for one node; nothing for any other. */
export function emitAsSearch(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  context: Context,
): Code | undefined {
  const { unit } = context;
  const swapped = !isSearch(left, operator, context);
  if (swapped && !isSearch(right, operator, context)) return undefined;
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
