import { type Expression, isCall, type Path, type Step } from './ast.js';
import { isSideways } from './axis.js';
import { findVariable, type Variable } from './context.js';
import { resolveCall } from './functions/resolve.js';
import { type Statics, typeOf } from './types.js';

/** How much of the context node an expression needs: the value is the same for all nodes that share that much. */
export enum Reach {
  None,
  Root,
  Parent,
  Node,
}

/** What the value of an expression depends on, apart from global variables, which never change. */
export interface Dependencies {
  reach: Reach;
  position: boolean;
  size: boolean;
  current: boolean;
  variables: Variable[];
  /** If they were asked for: the turning points of paths, which stand for all that leads to them. See `pivotOf`. */
  pivots: Expression[] | undefined;
  /** It may differ between two evaluations, or do something. */
  impure: boolean;
  /** It shows later whether and when it was evaluated: it loads a document, or hands out the next id. */
  observable: boolean;
  /** How deeply its predicates nest. */
  nesting: number;
  /** Its cost grows with the size of a document or of a node-set. */
  costly: boolean;
}

export function isFocusFree({ reach, position, size, impure }: Dependencies): boolean {
  return reach === Reach.None && !position && !size && !impure;
}

export function dependenciesOf(expression: Expression, statics: Statics, withPivots = false): Dependencies {
  const found: Dependencies = {
    reach: Reach.None,
    position: false,
    size: false,
    current: false,
    variables: [],
    pivots: withPivots ? [] : undefined,
    impure: false,
    observable: false,
    nesting: 0,
    costly: false,
  };
  collect(expression, statics, found);
  return found;
}

function reachTo(reach: Reach, found: Dependencies): void {
  if (reach > found.reach) found.reach = reach;
}

function collect(expression: Expression, statics: Statics, found: Dependencies): void {
  switch (expression.kind) {
    case 'context':
    case 'root':
      reachTo(expression.kind === 'root' ? Reach.Root : Reach.Node, found);
      break;
    case 'variable': {
      const variable = findVariable(expression.name, statics);
      if (variable?.path !== undefined) collect(variable.path, statics, found);
      else if (variable !== undefined && !found.variables.includes(variable)) found.variables.push(variable);
      break;
    }
    case 'call': {
      const { needs = {} } = resolveCall(expression, statics.declarations);
      reachTo(
        expression.operands.length === 0 && needs.nodeByDefault ? Reach.Node : (needs.reach ?? Reach.None),
        found,
      );
      found.position ||= needs.position === true;
      found.size ||= needs.size === true;
      found.current ||= needs.current === true;
      found.impure ||= needs.impure === true;
      found.observable ||=
        isCall(expression, 'document') || (isCall(expression, 'generate-id') && statics.declarations.habits.serialIds);
      found.costly ||= needs.costly === true;
      for (const operand of expression.operands) collect(operand, statics, found);
      break;
    }
    case 'and':
    case 'or':
    case 'union':
      for (const operand of expression.operands) collect(operand, statics, found);
      break;
    case 'comparison':
    case 'arithmetic':
      collect(expression.left, statics, found);
      collect(expression.right, statics, found);
      break;
    case 'negation':
      collect(expression.operand, statics, found);
      break;
    case 'path':
      collectPath(expression, statics, found);
      break;
    case 'filter':
      found.costly ||= expression.predicates.some((predicate) => predicate.kind !== 'number');
      collect(expression.base, statics, found);
      collectPredicates(expression.predicates, statics, found);
      break;
    case 'failure':
      found.impure = true;
      break;
    case 'computed':
      found.variables.push({ name: '', value: expression.value, loops: Number.POSITIVE_INFINITY, outer: undefined });
      break;
  }
}

/**
 * A path such as `../../row` or `current()/ancestor::table/row` climbs to a node that many others share, and goes on
 * from there. This gives the climb, if it is short and cannot fail, and `Reach.Parent` does not say as much.
 */
function pivotOf({ start, steps }: Path, statics: Statics): Path | undefined {
  const top = steps.findLastIndex(({ axis }) => axis === 'parent' || axis.startsWith('ancestor'));
  if (top < 0 || !steps.some(({ axis }, index) => index > top && axis !== 'self' && axis !== 'attribute'))
    return undefined;
  const [before, last] = [steps.slice(0, top), steps[top]];
  if (
    start.kind === 'context'
      ? top === 0 && last.axis === 'parent'
      : !isCall(start, 'current') && start.kind !== 'variable'
  )
    return undefined;
  const isShort = ({ axis, predicates }: Step): boolean =>
    !isSideways(axis) && !axis.startsWith('descendant') && predicates.every(({ kind }) => kind === 'number');
  if (typeOf(start, statics) !== 'node' || !before.every(isShort) || !isShort(last)) return undefined;
  // A path such as `a/..` only comes back to its start.
  const rise = ({ axis }: Step): number =>
    axis === 'parent' ? 1 : axis === 'self' ? 0 : axis.startsWith('ancestor') ? steps.length : -1;
  if (before.reduce((height, step) => height + rise(step), rise(last)) <= 0) return undefined;
  // The nearest of one node's ancestors settles the others.
  const fromOne = typeOf({ kind: 'path', start, steps: before }, statics) === 'node';
  const nearest: Step =
    fromOne && last.predicates.length === 0 ? { ...last, predicates: [{ kind: 'number', value: 1 }] } : last;
  return { kind: 'path', start, steps: [...before, nearest] };
}

function collectPath(path: Path, statics: Statics, found: Dependencies): void {
  const { start, steps } = path;
  const upwards = steps[0].axis === 'parent' || steps[0].axis === 'ancestor';
  const pivot = found.pivots && pivotOf(path, statics);
  if (pivot !== undefined) found.pivots?.push(pivot);
  else if (start.kind === 'context' && upwards) reachTo(Reach.Parent, found);
  else collect(start, statics, found);
  for (const { axis, predicates } of steps) {
    found.costly ||= axis !== 'self' && axis !== 'parent' && axis !== 'attribute' && axis !== 'ancestor';
    collectPredicates(predicates, statics, found);
  }
}

/** A predicate has a focus of its own. */
function collectPredicates(predicates: readonly Expression[], statics: Statics, found: Dependencies): void {
  if (predicates.length === 0) return;
  const { reach, position, size, nesting, pivots } = found;
  found.pivots = undefined;
  found.nesting = 0;
  for (const predicate of predicates) collect(predicate, statics, found);
  found.nesting = Math.max(nesting, found.nesting + 1);
  found.pivots = pivots;
  found.reach = reach;
  found.position = position;
  found.size = size;
}
