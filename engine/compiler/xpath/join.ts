import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { type Expression, isCall, type Step, type Typed } from './ast.js';
import { isSideways } from './axis.js';
import { conditionOf, hasCondition, type Plan, planOf, varies } from './conditions.js';
import { type Context, findVariable } from './context.js';
import { type Dependencies, dependenciesOf } from './dependencies.js';
import { emitNodes, emitValue } from './emit.js';
import { emitAnchors, emitMemo, hasAnchors, isWorthRemembering } from './memo.js';
import { applyFilters } from './path.js';
import { firstOnly, UNUSED } from './predicate.js';
import { arrayOf, eachItem, firstOf, fromArray, type Loop, Order, type Sequence } from './sequence.js';
import { emitJump, emitView, type Search, type Shortcut } from './table.js';
import { isPositional, picksFirst, picksLast, selectsAtMostOne, typeOf, wantedPosition } from './types.js';

/*
 * A join is `NODES[KEY = PROBE]` or the same with an ordering, where NODES stays the same from one evaluation to the
 * next. NODES is remembered, and searched as table.ts describes. The key may be the position.
 */

/** A part of a path that is a join, and the steps that remain. */
export interface Join {
  /** The last of those that it applies. */
  readonly predicates: readonly Expression[];
  readonly rest: readonly Step[];
  sequence(shortcut?: Shortcut): Sequence;
}

function replaceKey(nodes: Expression, value: (call: Expression) => Typed): Expression {
  if (nodes.kind === 'filter') return { ...nodes, base: replaceKey(nodes.base, value) };
  if (nodes.kind === 'path') return { ...nodes, start: replaceKey(nodes.start, value) };
  return isCall(nodes, 'key') ? { kind: 'computed', value: value(nodes) } : nodes;
}

/** Whether some nodes start from an array that is likely to be met again. */
export function isGroup(nodes: Expression, context: Context): boolean {
  if (nodes.kind === 'filter') return isGroup(nodes.base, context);
  if (nodes.kind === 'computed') return nodes.value.type === 'nodes';
  if (nodes.kind !== 'variable') return isCall(nodes, 'key');
  const variable = findVariable(nodes.name, context);
  return variable?.value.type === 'nodes' && variable.path === undefined;
}

/** Evaluates the key() that some nodes start from. A group is the same array each time, so it can be an anchor. */
export function emitKeyed(nodes: Expression, context: Context): Expression {
  return replaceKey(nodes, (call) => ({ type: 'nodes', code: context.unit.hold(emitValue(call, context).code) }));
}

/** What some nodes and the steady tests of a plan depend on. */
function dependenciesWith(nodes: Expression, { variables }: Plan, context: Context): Dependencies {
  const found = dependenciesOf(nodes, context, true);
  found.variables.push(...variables.filter((variable) => !found.variables.includes(variable)));
  return found;
}

function emitSearch(given: Expression, plan: Plan, shortcut: Shortcut | undefined, context: Context): Search {
  const nodes = emitKeyed(given, context);
  const scan = emitMemo(
    emitAnchors(dependenciesWith(nodes, plan, context), context),
    context,
    (inner) => js`new ${context.unit.helper('Scan')}(${emitNodes(nodes, inner)})`,
  );
  return { plan, scan, shortcut };
}

function byValue(search: () => Search, predicates: readonly Expression[], context: Context): Sequence {
  const { unit } = context;
  const counted = predicates.findIndex((predicate) => isPositional(predicate, context));
  const backwards = counted >= 0 && picksLast(predicates[counted], context);
  const each: Loop = (body) => {
    const opened = search();
    const jump = emitJump(opened, backwards, context);
    const nodes = js`${opened.scan}.nodes`;
    eachItem(nodes, context, (node, position, size) => {
      if (backwards) unit.emit(js`${node}=${nodes}[${size}-${position}];`);
      jump(node);
      body(node);
    });
  };
  const candidates: Sequence = { order: Order.Ordered, each };
  if (!backwards) return applyFilters(candidates, predicates, context);
  const last = firstOnly(applyFilters(candidates, predicates.slice(0, counted), context).each, context);
  return applyFilters({ order: Order.Single, each: last }, predicates.slice(counted + 1), context);
}

/** An array goes straight to a position, so the table serves only a shortcut. */
function byPosition(search: () => Search, predicates: readonly Expression[], context: Context): Sequence {
  const array = (): Code => {
    const opened = search();
    const { scan, plan, shortcut } = opened;
    if (shortcut !== undefined && plan.isExact) {
      context.unit.emit(js`if(${emitView(opened, context)}===undefined)${scan}.credit-=${scan}.length;`);
    }
    return js`${scan}.nodes`;
  };
  return applyFilters(fromArray(array, context), predicates, context);
}

/** For `[$n]`, `[position() < $n]` and the like. */
function planByPosition([first, ...others]: readonly Expression[], context: Context): Plan | undefined {
  const condition = conditionOf(first, context);
  const wanted = first.kind === 'variable' ? first : wantedPosition(first, context);
  if (condition === undefined && !(wanted && varies(dependenciesOf(wanted, context)))) return undefined;
  const ordering = condition?.operator === '=' ? undefined : condition;
  return { steady: [], variables: [], equalities: [], ordering, isExact: !!ordering && others.length === 0 };
}

/** `nodesWith` gives the nodes that pass the predicates before the join. */
function joinAmong(
  all: readonly Expression[],
  nodesWith: (predicates: readonly Expression[]) => Expression,
  rest: readonly Step[],
  context: Context,
): Join | undefined {
  if (!context.declarations.optimize) return undefined;
  for (const [index, predicate] of all.entries()) {
    if (!varies(dependenciesOf(predicate, context))) continue;
    const predicates = all.slice(index);
    const counts = isPositional(predicate, context);
    const plan = counts ? planByPosition(predicates, context) : planOf(predicates, context, false);
    if (plan === undefined || !(counts || hasCondition(plan))) continue;
    const nodes = nodesWith(all.slice(0, index));
    if (counts && !isWorthRemembering(nodes, context) && !(nodes.kind === 'variable' && plan.isExact)) continue;
    const keyed = replaceKey(nodes, () => ({ type: 'nodes', code: UNUSED }));
    const found = dependenciesWith(keyed, plan, context);
    if (found.current || !hasAnchors(found)) return undefined;
    const sequence = (shortcut?: Shortcut): Sequence =>
      (counts ? byPosition : byValue)(() => emitSearch(nodes, plan, shortcut, context), predicates, context);
    return { predicates, rest, sequence };
  }
  return undefined;
}

/** Applies predicates that count the children of each parent, as the second does in `//row[@id = $id][1]`. */
function forEachParent(join: Join, predicates: readonly Expression[], context: Context): Join {
  const sequence = (): Sequence => {
    const nodes = join.sequence();
    const each: Loop = (body) =>
      eachItem(context.unit.call('byParent', TREE, arrayOf(nodes, context)), context, (children) => {
        applyFilters(
          fromArray(() => children, context),
          predicates,
          context,
        ).each(body);
      });
    const keepsFirst = predicates.every((predicate) => picksFirst(predicate, context));
    return { order: Order.Distinct, each, first: keepsFirst ? () => firstOf(nodes, context) : undefined };
  };
  return { predicates, rest: join.rest, sequence };
}

/** The last join in a path, which may be its start. Any before it are among its nodes. */
export function joinOf(start: Expression, steps: readonly Step[], context: Context): Join | undefined {
  let found: Join | undefined;
  if (start.kind === 'filter' && typeOf(start.base, context) !== 'node') {
    const nodesWith = (predicates: readonly Expression[]): Expression =>
      predicates.length === 0 ? start.base : { ...start, predicates };
    found = joinAmong(start.predicates, nodesWith, steps, context);
  }
  if (steps.every(({ predicates }) => predicates.length === 0)) return found;
  let fromOneNode = typeOf(start, context) === 'node';
  for (const [index, step] of steps.entries()) {
    if (isSideways(step.axis) || step.axis === 'namespace') break;
    // A step counts positions from each origin, and a join counts all its nodes: they agree only for one origin.
    const counted = fromOneNode ? -1 : step.predicates.findIndex((predicate) => isPositional(predicate, context));
    const usable = step.axis === 'child' || (fromOneNode ? step.axis.startsWith('descendant') : counted < 0);
    const joined = counted < 0 ? step.predicates : step.predicates.slice(0, counted);
    const nodesWith = (predicates: readonly Expression[]): Expression => ({
      kind: 'path',
      start,
      steps: [...steps.slice(0, index), { ...step, predicates }],
    });
    const join = usable ? joinAmong(joined, nodesWith, steps.slice(index + 1), context) : undefined;
    if (join !== undefined) found = counted < 0 ? join : forEachParent(join, step.predicates.slice(counted), context);
    fromOneNode &&= selectsAtMostOne(step, context);
  }
  return found;
}
