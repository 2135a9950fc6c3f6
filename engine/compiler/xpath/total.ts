import { type Code, js } from '../../codegen/code.js';
import { MACHINE, TREE } from '../../codegen/unit.js';
import { CONTEXT, type Expression, type Step } from './ast.js';
import { isSideways } from './axis.js';
import { isDownwards, isFixed } from './conditions.js';
import type { Context } from './context.js';
import { dependenciesOf } from './dependencies.js';
import { emitNodes, emitSequence } from './emit.js';
import { emitKeyed, isGroup, joinOf } from './join.js';
import { emitAnchors, emitMemo, hasAnchors } from './memo.js';
import { sequenceOf, simpleStep } from './path.js';
import { branchesOf, partsOf, pathOf } from './rewrites.js';
import { mayStopEarly } from './search.js';
import { countOf, fromArray, inOrder, Order, type Sequence } from './sequence.js';
import { takeStep, takeSteps } from './step.js';
import { emitIndex, type Shortcut } from './table.js';
import { typeOf } from './types.js';

/* count() and sum(). A sum is in document order, because its rounding depends on the order of its terms. */

type Measure = 'count' | 'sum';

/** Where nodes lie from the context node, as bits in document order. Ancestors have no one place in that order. */
enum Region {
  Before = 1,
  Inside = 2,
  After = 4,
  Above = 8,
  Any = 15,
}

function regionOf(nodes: Expression, measure: Measure, context: Context): number {
  const [start, [first, ...rest]] = partsOf(nodes, context);
  if (start.kind !== 'context' || !rest.every(({ axis }) => isDownwards(axis))) return Region.Any;
  if (first === undefined || isDownwards(first.axis)) return Region.Inside;
  if (isSideways(first.axis)) return first.axis.startsWith('preceding') ? Region.Before : Region.After;
  if (measure === 'sum' || rest.length > 0 || first.axis === 'namespace') return Region.Any;
  return first.axis === 'ancestor-or-self' ? Region.Above | Region.Inside : Region.Above;
}

/** The branches of a union in document order, if they can share no node and one is sideways; or else the whole. */
function separateParts(nodes: Expression, measure: Measure, context: Context): Expression[] {
  const parts = branchesOf(nodes, context).map((part) => ({ part, region: regionOf(part, measure, context) }));
  const names = new Set(parts.map(({ part }) => partsOf(part, context)[1].at(-1)?.test.local));
  const differInName = measure === 'count' && names.size === parts.length && !names.has(undefined);
  let taken = 0;
  for (const { region } of parts) {
    if (taken & region && !differInName) return [nodes];
    taken |= region;
  }
  const hasSideways = parts.some(({ region }) => region === Region.Before || region === Region.After);
  if (!hasSideways || !mayStopEarly(nodes, context)) return [nodes];
  return parts.sort((one, other) => one.region - other.region).map(({ part }) => part);
}

function emitTerm(node: Code, { unit }: Context): Code {
  return unit.call('numberOfNode', MACHINE, node);
}

/** The nodes of a sideways path or a join, where a view can give the `total` at once and `leave`. */
function withShortcut(nodes: Expression, measure: Measure, total: Code, leave: Code, context: Context): Sequence {
  const { unit } = context;
  const [start, steps] = partsOf(nodes, context);
  const shortcutFor = (tail: readonly Step[], mayNest: boolean, applies = js`true`): Shortcut | undefined => {
    // No node may be reached from two rows.
    const fits = ({ axis }: Step): boolean => isDownwards(axis) && !(mayNest && axis.startsWith('descendant'));
    if (!tail.every((step) => fits(step) && isFixed(step, context))) return undefined;
    const addRow = (terms: Code, row: Context): void => {
      emitSequence(pathOf(CONTEXT, tail), row).each((node) => {
        unit.emit(js`${terms}.add(${measure === 'sum' ? emitTerm(node, row) : 1},${node});`);
      });
      unit.emit(js`${terms}.endRow(${row.position});`);
    };
    return (table, view) => {
      if (measure === 'sum' || tail.length > 0) {
        emitIndex(table, js`terms`, js`new ${unit.helper('Terms')}(${table}.nodes.length)`, context, addRow);
      }
      const found = unit.variable(js`${applies}?${view}.total(${total}):undefined`);
      unit.emit(js`if(${found}!==undefined){${total}=${found};${leave}}`);
    };
  };
  const index = steps.findLastIndex(({ axis }) => isSideways(axis));
  if (index < 0) {
    const join = joinOf(start, steps, context);
    if (join === undefined) return sequenceOf(nodes, context, true);
    return takeSteps(join.sequence(shortcutFor(join.rest, true)), join.rest, context, true);
  }
  const [origins, tail] = [pathOf(start, steps.slice(0, index)), steps.slice(index + 1)];
  const array = typeOf(origins, context) === 'node' ? undefined : unit.hold(emitNodes(origins, context));
  const from = array ? fromArray(() => array, context) : sequenceOf(origins, context, true);
  const shortcut = shortcutFor(tail, !steps[index].axis.endsWith('-sibling'), array && js`${array}.length===1`);
  return takeSteps(takeStep(from, steps[index], context, true, tail[0], shortcut), tail, context, true);
}

function emitParts(parts: readonly Expression[], measure: Measure, context: Context): Code {
  const { unit, declarations } = context;
  const total = unit.variable(0);
  for (const part of parts) {
    unit.escapable((leave) => {
      const sequence = declarations.optimize
        ? withShortcut(part, measure, total, leave, context)
        : sequenceOf(part, context, true);
      if (measure === 'count') return unit.emit(js`${total}+=${countOf(sequence, context)};`);
      const ordered = sequence.order <= Order.Ordered ? sequence : inOrder(sequence, context);
      ordered.each((node) => unit.emit(js`${total}+=${emitTerm(node, context)};`));
    });
  }
  return total;
}

export function emitTotal(nodes: Expression, measure: Measure, context: Context): Code {
  const { unit, declarations } = context;
  if (!declarations.optimize) return emitParts([nodes], measure, context);
  const [start, steps] = partsOf(nodes, context);
  if (measure === 'count' && steps.length === 0 && start.kind !== 'filter' && start.kind !== 'union') {
    return countOf(sequenceOf(nodes, context, true), context);
  }
  const parts = separateParts(nodes, measure, context);
  if (measure === 'count' && parts[0] === nodes && nodes.kind === 'union' && nodes.operands.length === 2) {
    const emitOperand = (operand: Expression): Code => unit.hold(emitNodes(operand, context));
    if (!nodes.operands.every(simpleStep)) return unit.call('unionSize', TREE, nodes.operands.map(emitOperand));
  }
  // Each member of a group may ask for the group's total, and the group is the same array each time.
  if (context.variability === 0 || parts.length > 1 || !isGroup(start, context))
    return emitParts(parts, measure, context);
  const keyed = emitKeyed(nodes, context);
  const dependencies = dependenciesOf(keyed, context);
  const anchors = !dependencies.current && hasAnchors(dependencies) ? emitAnchors(dependencies, context) : undefined;
  const compute = (inner: Context): Code => emitParts([keyed], measure, inner);
  return anchors?.length === 1 ? emitMemo(anchors, context, compute) : compute(context);
}
