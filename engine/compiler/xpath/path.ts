import { type Code, join, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import type { Expression, Step } from './ast.js';
import { emitNodeTest, kindOf } from './axis.js';
import type { Context } from './context.js';
import { asNodes } from './convert.js';
import { emitNodes, emitValue } from './emit.js';
import { isGroup, joinOf } from './join.js';
import { isWorthRemembering } from './memo.js';
import { filterLoop, firstOnly } from './predicate.js';
import { partsOf, unaliased } from './rewrites.js';
import { arrayOf, fromArray, inOrder, type Loop, Order, type Sequence, singleton } from './sequence.js';
import { takeSteps } from './step.js';
import { isPositional, picksFirst, picksLast, picksOne, typeOf } from './types.js';

/**
 * The nodes of an expression. `wantsOrder` says that they will be put in document order, and `wantsAll` that the loop
 * will not be left early.
 */
export function sequenceOf(given: Expression, context: Context, wantsOrder: boolean, wantsAll = false): Sequence {
  const expression = unaliased(given, context);
  if (wantsAll && isWorthRemembering(expression, context)) {
    if (typeOf(expression, context) === 'node') return singleton(() => emitValue(expression, context).code, context);
    return fromArray(() => emitNodes(expression, context), context);
  }
  switch (expression.kind) {
    case 'path':
    case 'filter':
      return pathSequence(expression, context, wantsOrder);
    case 'union':
      return unionSequence(expression.operands, context);
    default: {
      if (typeOf(expression, context) !== 'node') {
        return fromArray(() => asNodes(emitValue(expression, context), context), context, isGroup(expression, context));
      }
      const certain = expression.kind === 'context' || expression.kind === 'root';
      return singleton(() => emitValue(expression, context).code, context, certain);
    }
  }
}

function pathSequence(nodes: Expression, context: Context, wantsOrder: boolean): Sequence {
  const [start, steps] = partsOf(nodes, context);
  const join = joinOf(start, steps, context);
  if (join !== undefined) return takeSteps(join.sequence(), join.rest, context, wantsOrder);
  const origins =
    start.kind === 'filter'
      ? applyFilters(sequenceOf(start.base, context, true), start.predicates, context)
      : sequenceOf(start, context, wantsOrder);
  return takeSteps(origins, steps, context, wantsOrder);
}

/** Applies predicates that count in document order. */
export function applyFilters(nodes: Sequence, predicates: readonly Expression[], context: Context): Sequence {
  const { unit, declarations } = context;
  return predicates.reduce((unsorted: Sequence, predicate): Sequence => {
    const mustSort =
      unsorted.order === Order.Unknown || (unsorted.order === Order.Distinct && isPositional(predicate, context));
    const sequence = mustSort ? inOrder(unsorted, context) : unsorted;
    const { first, array, each } = sequence;
    if (declarations.optimize && picksFirst(predicate, context)) {
      return first === undefined ? { order: Order.Single, each: firstOnly(each, context) } : singleton(first, context);
    }
    if (declarations.optimize && picksLast(predicate, context)) {
      return singleton(() => unit.call('lastNode', arrayOf(sequence, context)), context);
    }
    const order = declarations.optimize && picksOne(predicate, context) ? Order.Single : sequence.order;
    return { order, each: filterLoop(each, predicate, context, array) };
  }, nodes);
}

/** The one step of an operand such as `@*` or `text()`. */
export function simpleStep(operand: Expression): Step | undefined {
  if (operand.kind !== 'path' || operand.start.kind !== 'context' || operand.steps.length !== 1) return undefined;
  const [step] = operand.steps;
  if (step.predicates.length > 0) return undefined;
  return step.axis === 'child' || (step.axis === 'attribute' && step.test.kind === Kind.Attribute) ? step : undefined;
}

function unionSequence(operands: readonly Expression[], context: Context): Sequence {
  const { unit, node: parent } = context;
  const steps = operands.flatMap((operand) => simpleStep(operand) ?? []);
  if (steps.length < operands.length || !context.declarations.optimize) {
    const merge = (): Code => {
      const merged = unit.variable(emitNodes(operands[0], context));
      for (const operand of operands.slice(1)) {
        unit.emit(js`${merged}=${unit.call('union', TREE, merged, emitNodes(operand, context))};`);
      }
      return merged;
    };
    return fromArray(merge, context);
  }
  // Attributes stand before children, and each ends where the next node starts, so one walk meets them all in order.
  const each: Loop = (body) => {
    const [node, end] = [unit.fresh(), unit.fresh()];
    const tests = steps.map(({ test }) => emitNodeTest(test, node, unit) ?? js`${kindOf(node)}!==${Kind.Attribute}`);
    const head = js`for(var ${node}=${parent}+1,${end}=tree.end[${parent}];${node}<${end};${node}=tree.end[${node}])`;
    unit.block(js`${head}if(${join(tests, js`||`)})`, () => body(node));
  };
  return { order: Order.Flat, each };
}
