import { type Code, js, literal } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { Kind } from '../../tree/kind.js';
import type { Unit } from '../unit.js';
import { CONTEXT, type Expression, type NodeTest, type Step } from './ast.js';
import { emitNodeTest, kindOf } from './axis.js';
import { type Context, visiting } from './context.js';
import { dependenciesOf } from './dependencies.js';
import { emitBoolean, emitFirst, emitNodes } from './emit.js';
import { emitMemo } from './memo.js';
import { DOUBLE_SLASH } from './parser.js';
import { UNUSED } from './predicate.js';
import { isPositional, picksLast, wantedPosition } from './types.js';

/** Up to this position, counting from the first sibling again for each node is cheaper than remembering. */
const NEAR_POSITION = 16;

export function alternativesOf(pattern: Expression): readonly Expression[] {
  return pattern.kind === 'union' ? pattern.operands : [pattern];
}

/** XSLT 1.0, section 5.5. */
export function defaultPriority(alternative: Expression): number {
  if (alternative.kind !== 'path' || alternative.start !== CONTEXT || alternative.steps.length > 1) return 0.5;
  const [{ test, predicates }] = alternative.steps;
  if (predicates.length > 0) return 0.5;
  return test.local !== undefined ? 0 : test.uri !== undefined ? -0.25 : -0.5;
}

/** A test that every node that matches must pass. */
export function finalTest(alternative: Expression): NodeTest {
  if (alternative.kind === 'path') return alternative.steps[alternative.steps.length - 1].test;
  return { kind: alternative.kind === 'root' ? Kind.Root : Kind.None, uri: undefined, local: undefined };
}

/** For a pattern that is only node tests joined by `/`: a condition for each step, the last step first. */
export function plainConditions(alternative: Expression, last: Code, unit: Unit): Code[] | undefined {
  if (alternative.kind === 'root') return [js`tree.type[${last}]===${Kind.Root}`];
  if (alternative.kind !== 'path' || alternative.start !== CONTEXT) return undefined;
  const { steps } = alternative;
  if (steps.some((step) => step === DOUBLE_SLASH || step.predicates.length > 0)) return undefined;
  const conditions: Code[] = [];
  for (let index = steps.length - 1, node = last; index >= 0; index--, node = js`tree.parent[${node}]`) {
    conditions.push(emitStepTest(steps[index], node, unit));
  }
  return conditions;
}

function emitStepTest({ axis, test }: Step, node: Code, unit: Unit): Code {
  if (axis === 'attribute' && test.kind !== Kind.None && test.kind !== Kind.Attribute) return literal(false);
  const passes = emitNodeTest(test, node, unit);
  if (passes !== undefined) return passes;
  const kind = kindOf(node);
  return axis === 'attribute' ? js`${kind}===${Kind.Attribute}` : js`${kind}>${Kind.Root}&&${kind}<${Kind.Attribute}`;
}

/** Emits `onMatch` so that it runs if the node matches one alternative of a pattern. */
export function emitMatch(alternative: Expression, node: Code, outer: Context, onMatch: () => void): void {
  const { unit } = outer;
  const context = visiting(outer, node, UNUSED, UNUSED);
  const start = alternative.kind === 'path' ? alternative.start : alternative;
  const runs: Step[][] = [[]];
  for (const step of alternative.kind === 'path' ? alternative.steps : []) {
    if (step === DOUBLE_SLASH) runs.push([]);
    else runs[runs.length - 1].push(step);
  }
  // Every node is below a root, so a leading // says nothing.
  const anywhere = start.kind === 'root' && runs.length > 1 && runs[0].length === 0;
  if (anywhere) runs.shift();
  const anchorOf = (index: number): Expression => (index === 0 && !anywhere ? start : CONTEXT);

  unit.escapable((fail) => {
    let above = emitRun(runs[runs.length - 1], anchorOf(runs.length - 1), node, context, fail);
    // The nearest ancestor that matches a run leaves the most ancestors for the runs before it: no backtracking.
    for (let index = runs.length - 2; index >= 0; index--) {
      const ancestor = unit.fresh();
      const next = unit.variable(-1);
      unit.block(
        js`for(var ${ancestor}=${above};${ancestor}!==0&&${next}<0;${ancestor}=tree.parent[${ancestor}])`,
        () => {
          unit.escapable((skip) =>
            unit.emit(js`${next}=${emitRun(runs[index], anchorOf(index), ancestor, context, skip)};`),
          );
        },
      );
      unit.emit(js`if(${next}<0)${fail}`);
      above = next;
    }
    onMatch();
  });
}

/** Tests steps joined by `/`, from the last to the first, and returns the node above them. */
function emitRun(steps: readonly Step[], anchor: Expression, last: Code, context: Context, fail: Code): Code {
  const { unit } = context;
  const nodes: Code[] = [];
  let above = last;
  for (let index = steps.length - 1; index >= 0; index--) {
    const node = unit.hold(above);
    unit.emit(js`if(!(${emitStepTest(steps[index], node, unit)}))${fail}`);
    nodes[index] = node;
    above = js`tree.parent[${node}]`;
  }
  if (anchor.kind === 'root') unit.emit(js`if(tree.type[${above}]!==${Kind.Root})${fail}`);
  else if (anchor !== CONTEXT) {
    const members = emitNodes(anchor, context.with({ node: last }));
    unit.emit(js`if(!${unit.call('includesNode', TREE, members, above)})${fail}`);
  }
  for (let index = steps.length - 1; index >= 0; index--) emitPredicates(steps[index], nodes[index], context, fail);
  return above;
}

function emitPredicates(step: Step, node: Code, context: Context, fail: Code): void {
  const counted = step.predicates.findLastIndex((predicate) => isPositional(predicate, context)) + 1;
  if (counted > 0) {
    const selected = emitIsSelected({ ...step, predicates: step.predicates.slice(0, counted) }, node, context);
    context.unit.emit(js`if(!${selected})${fail}`);
  }
  for (const predicate of step.predicates.slice(counted)) {
    context.unit.emit(js`if(!${emitBoolean(predicate, context.with({ node }))})${fail}`);
  }
}

/** Whether a step with positional predicates selects the node from its parent. */
function emitIsSelected(step: Step, node: Code, outer: Context): Code {
  const { unit, declarations } = outer;
  const path: Expression = { kind: 'path', start: CONTEXT, steps: [step] };
  const context = outer.with({ node: unit.variable(js`tree.parent[${node}]`) });
  const wanted = step.predicates.length === 1 ? wantedPosition(step.predicates[0], context) : undefined;
  if (wanted !== undefined && (wanted.kind === 'number' ? wanted.value <= NEAR_POSITION : picksLast(wanted, context))) {
    return js`(${emitFirst(path, context)}===${node})`;
  }
  const { current, variables, impure } = dependenciesOf(path, context);
  if (current || impure || variables.length > 0 || !declarations.optimize) {
    return unit.call('includesNode', TREE, emitNodes(path, context), node);
  }
  return unit.call(
    'includesNode',
    TREE,
    emitMemo([context.node], context, (inner) => emitNodes(path, inner)),
    node,
  );
}
