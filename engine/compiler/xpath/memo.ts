import { type Code, js } from '../../codegen/code.js';
import { MACHINE } from '../../codegen/unit.js';
import type { Expression } from './ast.js';
import type { Context } from './context.js';
import { type Dependencies, dependenciesOf, Reach } from './dependencies.js';
import { emitValue } from './emit.js';

/** A `Memo` compares this many anchors. */
const MOST_ANCHORS = 3;

/** Whether the values that an expression depends on are few enough, and can be compared. */
export function hasAnchors({ reach, position, size, current, variables, pivots = [], impure }: Dependencies): boolean {
  const count = Math.sign(reach) + Number(current) + variables.length + pivots.length;
  return !impure && !position && !size && reach !== Reach.Node && count <= MOST_ANCHORS;
}

/** The values that an expression depends on, if it `hasAnchors`. */
export function emitAnchors({ reach, current, variables, pivots = [] }: Dependencies, context: Context): Code[] {
  const anchors = pivots.map((pivot) => context.unit.hold(emitValue(pivot, context).code));
  // A root has no parent, and must not pass for the root of another document.
  if (reach === Reach.Parent) anchors.push(js`(tree.parent[${context.node}]||-${context.node})`);
  if (reach === Reach.Root) anchors.push(js`tree.root(${context.node})`);
  if (current) anchors.push(context.current);
  for (const { value } of variables) anchors.push(value.code);
  return anchors;
}

/** A part of an expression never varies more than the whole. */
function variabilityOf({ reach, current, variables, pivots = [] }: Dependencies): number {
  return reach + Reach.Node * (variables.length + pivots.length + Number(current));
}

/** The dependencies of an expression that is costly, and likely to be evaluated again with the same anchors. */
function stableDependencies(expression: Expression, context: Context): Dependencies | undefined {
  if (context.variability === 0 || !context.declarations.optimize) return undefined;
  const found = dependenciesOf(expression, context, true);
  if (!found.costly || (found.current && context.currentLoops === context.loops)) return undefined;
  if (found.variables.some(({ loops }) => loops >= context.loops)) return undefined;
  return variabilityOf(found) < context.variability && hasAnchors(found) ? found : undefined;
}

export function isWorthRemembering(expression: Expression, context: Context): boolean {
  return stableDependencies(expression, context) !== undefined;
}

/** Emits `compute` so that it runs only when an anchor has changed, and returns its value. */
export function emitMemo(
  anchors: readonly Code[],
  context: Context,
  compute: (context: Context) => Code,
  variability = 0,
): Code {
  const { unit } = context;
  const memo = unit.instance('Memo', MACHINE);
  const held = anchors.map((anchor) => unit.hold(anchor));
  unit.block(js`if(!${memo}.holds(${held}))`, () => {
    unit.emit(js`${memo}.keep(${[compute(context.with({ variability })), ...held]});`);
  });
  return unit.variable(js`${memo}.value`);
}

/** Evaluates an expression that does not depend on the loops around it only once. */
export function remembered(expression: Expression, context: Context, compute: (context: Context) => Code): Code {
  const found = stableDependencies(expression, context);
  return found ? emitMemo(emitAnchors(found, context), context, compute, variabilityOf(found)) : compute(context);
}
