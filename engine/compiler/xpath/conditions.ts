import { type Axis, CONTEXT, type ComparisonOperator, type Expression, type Step } from './ast.js';
import { MIRRORED } from './comparison.js';
import type { Context, Variable } from './context.js';
import { type Dependencies, dependenciesOf, isFocusFree, Reach } from './dependencies.js';
import { isNodeSet, isPositional, typeOf } from './types.js';

/* Sorts the predicates of a search by what a table can do for them: see table.ts. */

/** `KEY = PROBE` or an ordering, where KEY depends only on the candidate, and PROBE does not depend on it. */
export interface Condition {
  readonly key: Expression;
  readonly operator: ComparisonOperator;
  readonly probe: Expression;
}

export interface Plan {
  /** Tests that give the same for a node in each evaluation, as long as `variables` stay the same. */
  readonly steady: Expression[];
  readonly variables: Variable[];
  readonly equalities: Condition[];
  ordering: Condition | undefined;
  /** The predicates say no more than this. */
  isExact: boolean;
}

/** What a table evaluates is emitted twice, so the code would double with each level of predicates. */
const DEEPEST = 2;
/** A memo has room for these beside the nodes that are searched. */
const MOST_VARIABLES = 2;

export function varies({ current, variables }: Dependencies): boolean {
  return current || variables.length > 0;
}

/** Whether a step gives the same for a node whenever it is taken, and nothing shows that it has been. */
export function isFixed(step: Step, context: Context): boolean {
  const found = dependenciesOf({ kind: 'path', start: CONTEXT, steps: [step] }, context);
  return !varies(found) && !found.impure && !found.observable && found.nesting <= DEEPEST;
}

export function isDownwards(axis: Axis): boolean {
  return axis === 'child' || axis === 'attribute' || axis === 'self' || axis.startsWith('descendant');
}

export function conditionOf(test: Expression, context: Context): Condition | undefined {
  if (test.kind !== 'comparison' || test.operator === '!=') return undefined;
  const { left, operator, right } = test;
  return [
    { key: left, operator, probe: right },
    { key: right, operator: MIRRORED[operator], probe: left },
  ].find(({ key, probe }) => {
    const [ofKey, ofProbe] = [dependenciesOf(key, context), dependenciesOf(probe, context)];
    if (!isFocusFree(ofProbe) || !varies(ofProbe) || varies(ofKey) || ofKey.impure || ofKey.size) return false;
    const type = typeOf(key, context);
    return (
      (ofKey.reach !== Reach.None || ofKey.position) && (isNodeSet(type) || type === 'string' || type === 'number')
    );
  });
}

function conjunctsOf(test: Expression): readonly Expression[] {
  return test.kind === 'and' ? test.operands.flatMap(conjunctsOf) : [test];
}

/** `isPartial` says that a scan meets only some of the table's rows, so nothing may show that the others were tested. */
export function planOf(predicates: readonly Expression[], context: Context, isPartial: boolean): Plan {
  const plan: Plan = { steady: [], variables: [], equalities: [], ordering: undefined, isExact: true };
  for (const predicate of predicates) {
    if (isPositional(predicate, context)) return { ...plan, isExact: false };
    for (const test of conjunctsOf(predicate)) {
      const found = dependenciesOf(test, context);
      const shows = found.impure || found.observable;
      if ((shows && isPartial) || found.nesting > DEEPEST) return { ...plan, isExact: false };
      const condition = conditionOf(test, context);
      const added = found.variables.filter((variable) => !plan.variables.includes(variable));
      // A parameter of the template is often handed down unchanged; a variable of the innermost loop seldom stays.
      const stay = added.every(({ loops, value }) => loops < context.loops || (loops === 0 && value.type === 'any'));
      if (condition?.operator === '=') plan.equalities.push(condition);
      else if (condition !== undefined && plan.ordering === undefined) plan.ordering = condition;
      else if (!shows && !found.current && stay && plan.variables.length + added.length <= MOST_VARIABLES) {
        plan.steady.push(test);
        plan.variables.push(...added);
      } else plan.isExact = false;
    }
  }
  return plan;
}

export function hasCondition({ equalities, ordering }: Plan): boolean {
  return equalities.length > 0 || ordering !== undefined;
}

/** In `row/name[. = $x]`, only a row with `name = $x` can lead anywhere. This gives such tests of the next step. */
export function impliedBy(step: Step | undefined, context: Context): Condition[] {
  if (step === undefined || !isDownwards(step.axis)) return [];
  return planOf(step.predicates, context, true).equalities.flatMap(({ key, operator, probe }) => {
    const steps = key.kind === 'context' ? [] : key.kind === 'path' && key.start.kind === 'context' && key.steps;
    return steps
      ? { key: { kind: 'path', start: CONTEXT, steps: [{ ...step, predicates: [] }, ...steps] }, operator, probe }
      : [];
  });
}
