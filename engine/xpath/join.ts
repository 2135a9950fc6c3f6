import { type Code, js } from '../codegen/code.js';
import type { Expression, Step } from './ast.js';
import { type Context, focusOn } from './context.js';
import { dependenciesOf, isFocusFree, Reach } from './dependencies.js';
import { emitAny, emitNodes, emitString } from './emit.js';
import { anchorsOf, emitMemo } from './memo.js';
import { applyFilters, sequenceOf } from './path.js';
import { UNUSED } from './predicate.js';
import { eachItem, fromArray, type Sequence } from './sequence.js';
import { isNodeSet, isPositional, selectsAtMostOne, typeOf } from './types.js';

/*
 * A join is `TABLE[KEY = PROBE]`, where TABLE stays the same from one evaluation to the next, KEY depends only on the
 * candidate, and PROBE does not depend on it. Once it has been evaluated a few times, TABLE gets an index by KEY. The
 * index only narrows the candidates: the predicate is still applied to them.
 */

interface Equality {
  readonly key: Expression;
  readonly probe: Expression;
}

const TABLE_AXES = new Set(['child', 'descendant', 'descendant-or-self', 'attribute', 'self', 'parent', 'ancestor']);

function asEquality(key: Expression, probe: Expression, context: Context): Equality | undefined {
  const wanted = dependenciesOf(probe, context);
  if (!isFocusFree(wanted) || (!wanted.current && wanted.variables.length === 0)) return undefined;
  const { reach, position, size, current, variables, impure } = dependenciesOf(key, context);
  if (reach === Reach.None || position || size || current || impure || variables.length > 0) return undefined;
  const type = typeOf(key, context);
  return isNodeSet(type) || type === 'string' ? { key, probe } : undefined;
}

/** An equality that must be true for the predicate to hold. */
function equalityIn(predicate: Expression, context: Context): Equality | undefined {
  if (predicate.kind === 'and') return predicate.operands.map((operand) => equalityIn(operand, context)).find(Boolean);
  if (predicate.kind !== 'comparison' || predicate.operator !== '=') return undefined;
  return asEquality(predicate.left, predicate.right, context) ?? asEquality(predicate.right, predicate.left, context);
}

function emitCandidates(table: Expression, anchors: Code[], { key, probe }: Equality, context: Context): Code {
  const { unit } = context;
  const joined = emitMemo(
    anchors,
    context,
    (inner) => js`new ${unit.helper('JoinTable')}(machine,${emitNodes(table, inner)})`,
  );
  unit.block(js`if(${joined}.startIndex())`, () => {
    eachItem(js`${joined}.nodes`, context, (node) => {
      const inner = focusOn(context, node, UNUSED, UNUSED);
      if (typeOf(key, inner) === 'string') unit.emit(js`${joined}.index.add(${emitString(key, inner)},${node});`);
      else sequenceOf(key, inner, false).each((holder) => unit.emit(js`${joined}.index.addByNode(${holder},${node});`));
    });
    unit.emit(js`${joined}.indexed=true;`);
  });
  const candidates = unit.variable(js`${joined}.nodes`);
  unit.block(js`if(${joined}.indexed)`, () => unit.emit(js`${candidates}=${joined}.find(${emitAny(probe, context)});`));
  return candidates;
}

/** `tableWith` gives the table that has the predicates before the join. */
function joinAmong(
  predicates: readonly Expression[],
  tableWith: (predicates: readonly Expression[]) => Expression,
  context: Context,
): Sequence | undefined {
  if (!context.declarations.optimize) return undefined;
  for (const [index, predicate] of predicates.entries()) {
    const equality = equalityIn(predicate, context);
    if (equality === undefined || isPositional(predicate, context)) continue;
    const table = tableWith(predicates.slice(0, index));
    const dependencies = dependenciesOf(table, context);
    const anchors = dependencies.current ? undefined : anchorsOf(dependencies, context);
    if (anchors === undefined) return undefined;
    const candidates = fromArray(() => emitCandidates(table, anchors, equality, context), context);
    return applyFilters(candidates, predicates.slice(index), context);
  }
  return undefined;
}

export function joinedFilter(
  base: Expression,
  predicates: readonly Expression[],
  context: Context,
): Sequence | undefined {
  if (typeOf(base, context) === 'node') return undefined;
  return joinAmong(predicates, (before) => ({ kind: 'filter', base, predicates: before }), context);
}

/** The nodes up to the first step that is a join, and the steps that remain. */
export function joinedPath(
  start: Expression,
  steps: readonly Step[],
  context: Context,
): { sequence: Sequence; rest: readonly Step[] } | undefined {
  if (steps.every(({ predicates }) => predicates.length === 0)) return undefined;
  let fromOneNode = typeOf(start, context) === 'node';
  for (const [index, step] of steps.entries()) {
    if (!TABLE_AXES.has(step.axis)) return undefined;
    // A step counts positions from each origin, and a table counts all its nodes: they agree only for one origin.
    const usable = fromOneNode
      ? step.axis === 'child' || step.axis.startsWith('descendant')
      : !step.predicates.some((predicate) => isPositional(predicate, context));
    const tableWith = (predicates: readonly Expression[]): Expression => ({
      kind: 'path',
      start,
      steps: [...steps.slice(0, index), { ...step, predicates }],
    });
    const sequence = usable ? joinAmong(step.predicates, tableWith, context) : undefined;
    if (sequence !== undefined) return { sequence, rest: steps.slice(index + 1) };
    fromOneNode &&= selectsAtMostOne(step, context);
  }
  return undefined;
}
