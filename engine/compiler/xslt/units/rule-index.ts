/* Generated stylesheets have thousands of rules such as a[@id='1']. These are looked up by the value that they ask for. */

import { addToGroup } from '../../../base/lists.js';
import { type Code, data, js } from '../../../codegen/code.js';
import { CONTEXT, type Expression } from '../../xpath/ast.js';
import type { Context } from '../../xpath/context.js';
import { emitNumber, emitSequence, emitString } from '../../xpath/emit.js';
import { DOUBLE_SLASH } from '../../xpath/parser.js';
import { eachItem } from '../../xpath/sequence.js';
import type { Rule, RuleRun } from '../model.js';

/** Below this many different values, it is as quick to try the rules in turn. */
const FEWEST_VALUES = 32;
/** The same, for the rules that stand together in the order of priority. */
const SHORTEST_RUN = 8;
const NEAR_AXES = ['child', 'attribute', 'self', 'parent'];
const TEXT_FUNCTIONS = ['name', 'local-name', 'string', 'normalize-space'];
const LOCAL_NAME: Expression = { kind: 'call', uri: '', local: 'local-name', written: 'local-name', operands: [] };

/** A rule can match only if the operand has one of the values. */
interface Demand {
  /** The same for all the demands that evaluate one operand in one way. */
  readonly id: string;
  readonly operand: Expression;
  /** How far above the matched node the operand is evaluated; -1 for at every ancestor. */
  readonly levels: number;
  readonly values: readonly (string | number)[];
}

/** Whether it depends on the context node alone, and cannot fail. */
function isPlain(operand: Expression): boolean {
  if (operand.kind === 'call') {
    const { uri, local, operands } = operand;
    const takesNodes = operands.length <= 1 && operands.every((each) => each.kind !== 'call' && isPlain(each));
    return uri === '' && TEXT_FUNCTIONS.includes(local) && takesNodes;
  }
  if (operand.kind !== 'path') return operand.kind === 'context';
  const isNear = operand.steps.every(({ axis, predicates }) => NEAR_AXES.includes(axis) && predicates.length === 0);
  return isNear && operand.start === CONTEXT;
}

function demandOf(operand: Expression, levels: number, value: string | number): Demand {
  return { id: JSON.stringify([operand, levels, typeof value]), operand, levels, values: [value] };
}

function demandsIn(predicate: Expression, levels: number): Demand[] {
  if (predicate.kind === 'and') return predicate.operands.flatMap((each) => demandsIn(each, levels));
  if (predicate.kind === 'or') {
    const branches = predicate.operands.map((each): Demand | undefined => demandsIn(each, levels)[0]);
    const [first] = branches;
    if (first === undefined || branches.some((each) => each?.id !== first.id)) return [];
    return [{ ...first, values: branches.flatMap((each) => each?.values ?? []) }];
  }
  if (predicate.kind !== 'comparison' || predicate.operator !== '=') return [];
  const { left, right } = predicate;
  const [operand, fixed] = isPlain(left) ? [left, right] : [right, left];
  const isFixed = fixed.kind === 'string' || (fixed.kind === 'number' && Number.isFinite(fixed.value));
  return isFixed && isPlain(operand) ? [demandOf(operand, levels, fixed.value)] : [];
}

function demandsOf({ pattern }: Rule): Demand[] {
  const demands: Demand[] = [];
  let levels = 0;
  for (const step of pattern.kind === 'path' ? pattern.steps.toReversed() : []) {
    if (step === DOUBLE_SLASH) levels = -1;
    if (levels !== 0 && step.test.local !== undefined) demands.push(demandOf(LOCAL_NAME, levels, step.test.local));
    for (const predicate of step.predicates) demands.push(...demandsIn(predicate, levels));
    if (levels >= 0) levels++;
  }
  return demands;
}

/** Divides rules that are in the order of priority. Of a rule's demands, the one that tells most rules apart is used. */
export function indexRules(rules: readonly Rule[]): readonly (Rule | RuleRun)[] {
  if (rules.length < FEWEST_VALUES) return rules;
  const demands = rules.map(demandsOf);
  const asked = new Map<string, Set<string | number>>();
  for (const { id, values } of demands.flat()) asked.set(id, (asked.get(id) ?? new Set()).add(values[0]));
  const variety = (demand?: Demand): number => (demand && asked.get(demand.id)?.size) ?? 0;
  const best = demands.map((each) => each.sort((left, right) => variety(right) - variety(left))[0]);
  const runs: (Rule | RuleRun)[] = [];
  for (let start = 0; start < rules.length; ) {
    let end = start;
    while (variety(best[end]) >= FEWEST_VALUES) end++;
    if (end - start < SHORTEST_RUN) runs.push(rules[start++]);
    else {
      const ofRun = best.slice(start, end);
      runs.push({ rules: rules.slice(start, end), eachCandidate: (...rest) => eachCandidate(ofRun, ...rest) });
      start = end;
    }
  }
  return runs;
}

function emitValues({ operand, levels, values }: Demand, outer: Context, use: (value: Code) => void): void {
  const { unit } = outer;
  const convert = typeof values[0] === 'number' ? emitNumber : emitString;
  const emitAt = (node: Code): void => {
    const context = outer.with({ node });
    if (operand.kind !== 'path') use(convert(operand, context));
    else emitSequence(operand, context).each((each) => use(convert(CONTEXT, context.with({ node: each }))));
  };
  const above = unit.variable(outer.node);
  const climb = js`${above}=tree.parent[${above}]`;
  for (let level = 0; level < levels; level++) unit.emit(js`${climb};`);
  if (levels < 0) unit.block(js`while((${climb})!==0)`, () => emitAt(above));
  else unit.block(js`if(${above}!==0)`, () => emitAt(above));
}

function eachCandidate(demands: readonly Demand[], context: Context, body: (index: Code) => void): void {
  const { unit } = context;
  const found = unit.variable(js`[]`);
  const byOperand = new Map<string, number[]>();
  for (const [index, { id }] of demands.entries()) addToGroup(byOperand, id, index);
  for (const indexes of byOperand.values()) {
    const byValue = new Map<string | number, number[]>();
    for (const index of indexes) for (const value of demands[index].values) addToGroup(byValue, value, index);
    const table = unit.own(js`new Map(${data([...byValue])})`);
    emitValues(demands[indexes[0]], context, (value) =>
      unit.emit(js`${unit.call('addCandidates', found, js`${table}.get(${value})`)};`),
    );
  }
  eachItem(unit.hold(unit.call('bestCandidatesFirst', found)), context, body);
}
