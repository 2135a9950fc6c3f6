import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import type { Step } from './ast.js';
import { canTurn, exactType, isReverse } from './axis.js';
import type { Context } from './context.js';
import { filterLoop, firstOnly } from './predicate.js';
import { firstOf, inOrder, type Loop, Order, type Sequence, singleton } from './sequence.js';
import { type Shortcut, stepLoop } from './table.js';
import { isPositional, picksFirst, picksLast, selectsAtMostOne } from './types.js';

/** The order after a step, given the order before it and the direction of the walk. */
function orderAfter(before: Order, step: Step, backwards: boolean, context: Context): Order {
  const { axis } = step;
  if (!context.declarations.optimize) return Order.Unknown;
  if (axis === 'self') return before;
  if (before === Order.Single) {
    if (selectsAtMostOne(step, context)) return Order.Single;
    if (backwards) return Order.Distinct;
    return axis.startsWith('descendant') || axis === 'following' || axis === 'preceding' ? Order.Ordered : Order.Flat;
  }
  if (axis === 'attribute' || axis === 'namespace') return before <= Order.Ordered ? Order.Flat : before;
  if (axis === 'child') return before === Order.Flat ? before : Order.Distinct;
  return before === Order.Flat && axis.startsWith('descendant') ? Order.Ordered : Order.Unknown;
}

/** The first node of a step as one call, from a node that may be 0. */
function asCall({ axis, test, predicates }: Step, context: Context): ((from: Code) => Code) | undefined {
  const { unit } = context;
  if (predicates.length > 1 || (predicates.length === 1 && !picksFirst(predicates[0], context))) return undefined;
  if (axis === 'parent' && test.kind === Kind.None) return (from) => js`tree.parent[${from}]`;
  const type = axis === 'child' || axis === 'attribute' ? exactType(test, unit) : undefined;
  return type && ((from) => unit.call(axis === 'child' ? 'childOfType' : 'attributeOfType', TREE, from, type));
}

/** Takes a step from each node of a sequence. `wantsOrder` says that the result will be put in document order. */
export function takeStep(
  sequence: Sequence,
  step: Step,
  context: Context,
  wantsOrder: boolean,
  next?: Step,
  shortcut?: Shortcut,
): Sequence {
  const { axis, predicates } = step;
  const { optimize } = context.declarations;
  const source = sequence.order === Order.Unknown ? inOrder(sequence, context) : sequence;

  // `[last()]` is the first node met from the far end, and a reverse axis without positions can be walked forwards.
  const firstPositional = predicates.findIndex((predicate) => isPositional(predicate, context));
  const turnable = optimize && canTurn(axis);
  const fromEnd = turnable && firstPositional >= 0 && picksLast(predicates[firstPositional], context);
  const turned = fromEnd || (turnable && isReverse(axis) && firstPositional < 0 && wantsOrder);
  const backwards = isReverse(axis) !== turned;

  const from = (origin: Code): Loop =>
    predicates.reduce(
      (loop, predicate, index) =>
        index === firstPositional && (fromEnd || (optimize && picksFirst(predicate, context)))
          ? firstOnly(loop, context)
          : filterLoop(loop, predicate, context),
      stepLoop(step, origin, backwards, context, next, shortcut),
    );
  const each: Loop = (body) => source.each((origin) => from(origin)(body));
  const order = orderAfter(source.order, step, backwards, context);
  const direct = optimize && source.order === Order.Single ? asCall(step, context) : undefined;
  if (direct === undefined) return { order, each };
  const first = (): Code => direct(firstOf(source, context));
  return order === Order.Single ? singleton(first, context) : { order, each, first };
}

export function takeSteps(start: Sequence, steps: readonly Step[], context: Context, wantsOrder: boolean): Sequence {
  return steps.reduce(
    (sequence, step, index) => takeStep(sequence, step, context, wantsOrder, steps[index + 1]),
    start,
  );
}

/** Drops `.` steps, and makes `//x` one scan where no predicate counts the children of each parent. */
export function simplifySteps(steps: readonly Step[], context: Context): readonly Step[] {
  if (!context.declarations.optimize || steps.length === 1) return steps;
  const simplified: Step[] = [];
  const isBare = (step: Step | undefined): boolean => step?.test.kind === Kind.None && step.predicates.length === 0;
  for (const step of steps) {
    const previous = simplified.at(-1);
    const afterDoubleSlash = previous?.axis === 'descendant-or-self' && isBare(previous);
    if (afterDoubleSlash && step.axis === 'child' && !step.predicates.some((each) => isPositional(each, context))) {
      simplified[simplified.length - 1] = { axis: 'descendant', test: step.test, predicates: step.predicates };
    } else if (step.axis !== 'self' || !isBare(step)) simplified.push(step);
  }
  return simplified;
}
