import { type Code, js } from '../../codegen/code.js';
import { MACHINE, TREE } from '../../codegen/unit.js';
import { WIDE } from '../../runtime/indexes/memo.js';
import { Kind } from '../../tree/kind.js';
import type { Step } from './ast.js';
import { axisLoop, axisRange, isSideways } from './axis.js';
import { type Condition, hasCondition, impliedBy, type Plan, planOf } from './conditions.js';
import { type Context, focusOn } from './context.js';
import { emitAny, emitNumber, emitString } from './emit.js';
import { sequenceOf } from './path.js';
import { filterLoop, UNUSED } from './predicate.js';
import { collect, eachItem, type Loop } from './sequence.js';
import { isNodeSet, typeOf } from './types.js';

/*
 * A search that is made again and again among the same nodes starts as a scan, which counts the nodes that it visits.
 * When they have cost enough, those that pass its steady tests go into a table, which gets an index for each of its
 * conditions. From then on the same loop jumps from one row of a view to the next, and still applies every predicate.
 */

/** Is given the table and the view, where the view holds just the nodes that the search selects. It may leave the loop. */
export type Shortcut = (table: Code, view: Code) => void;

export interface Search {
  readonly plan: Plan;
  /** Holds a `Scan`. */
  readonly scan: Code;
  /** All the nodes that the scan covers, unless it holds them. */
  readonly rows?: Loop;
  /** The part of them that this evaluation covers, as `View` takes it. */
  readonly range?: () => Code[];
  readonly shortcut: Shortcut | undefined;
}

/** Emits the making of one of a table's indexes, if it lacks it. `add` is given it and the context of each row. */
export function emitIndex(
  table: Code,
  field: Code,
  empty: Code,
  context: Context,
  add: (index: Code, row: Context) => void,
  finished = (index: Code): Code => index,
): void {
  const { unit } = context;
  unit.block(js`if(${table}.${field}===undefined&&${table}.isExact)`, () => {
    const index = unit.variable(empty);
    eachItem(js`${table}.nodes`, context, (node, position) => add(index, focusOn(context, node, position, UNUSED)));
    unit.emit(js`${table}.${field}=${finished(index)};`);
  });
}

function emitGroups(table: Code, { key }: Condition, context: Context): void {
  const { unit } = context;
  emitIndex(table, js`groups`, js`new ${unit.helper('Groups')}(machine)`, context, (groups, row) => {
    const type = typeOf(key, row);
    if (type === 'string') unit.emit(js`${groups}.add(${emitString(key, row)},${row.node});`);
    else if (type === 'number') unit.emit(js`${groups}.addNumber(${emitNumber(key, row)},${row.node});`);
    else sequenceOf(key, row, false).each((holder) => unit.emit(js`${groups}.addByNode(${holder},${row.node});`));
  });
}

function emitRanking(table: Code, { key, operator }: Condition, context: Context): void {
  const { unit } = context;
  const empty = js`new ${unit.helper('Ranking')}(${table}.nodes.length,${operator[0] === '>' ? 1 : -1},${operator.length === 1})`;
  const addRow = (ranking: Code, row: Context): void => {
    const add = (number: Code): void => unit.emit(js`${ranking}.add(${number},${row.position});`);
    if (!isNodeSet(typeOf(key, row))) add(emitNumber(key, row));
    else sequenceOf(key, row, false).each((holder) => add(unit.call('numberOfNode', MACHINE, holder)));
  };
  emitIndex(table, js`ranking`, empty, context, addRow, (ranking) => js`${ranking}.close()`);
}

/** Returns a variable that holds the view, or undefined while the search is a scan. */
export function emitView({ plan, scan, rows, range, shortcut }: Search, context: Context): Code {
  const { unit } = context;
  const { steady, equalities, ordering } = plan;
  const view = unit.variable(undefined);
  unit.block(js`if(${scan}.credit<0)try`, () => {
    const newTable = (nodes: Code): Code => js`new ${unit.helper('Table')}(machine,${nodes})`;
    if (rows !== undefined || steady.length > 0) {
      const all: Loop = rows ?? ((body) => eachItem(js`${scan}.nodes`, context, body));
      const passing = steady.length === 0 ? all : filterLoop(all, { kind: 'and', operands: steady }, context);
      unit.block(js`if(!${scan}.table)`, () => unit.emit(js`${scan}.table=${newTable(collect(passing, context))};`));
    } else unit.emit(js`${scan}.table??=${newTable(js`${scan}.nodes`)};`);
    const table = unit.variable(js`${scan}.table`);
    for (const equality of equalities) {
      emitGroups(table, equality, context);
      unit.emit(js`${table}=${table}.equalTo(${emitAny(equality.probe, context)},${range === undefined});`);
    }
    if (ordering !== undefined) emitRanking(table, ordering, context);
    unit.emit(js`${view}=new ${unit.helper('View')}(${[table, ...(range?.() ?? [])]});`);
    if (ordering !== undefined) unit.emit(js`${view}.restrict(${emitAny(ordering.probe, context)});`);
    if (plan.isExact) shortcut?.(table, view);
  });
  unit.emit(js`catch(error){${scan}.abandon(error);}`);
  return view;
}

/**
 * Emits the view, and returns what each round of the search's loop must start with. A walk along siblings `passesOver`
 * their content, which counts as visited.
 */
export function emitJump(
  search: Search,
  backwards: boolean,
  context: Context,
  passesOver = false,
): (node: Code) => void {
  const view = emitView(search, context);
  return (node) => {
    const cost = passesOver ? js`Math.min(tree.end[${node}]-${node},${WIDE})` : 1;
    const take = js`${node}=${view}.take(${backwards ? -1 : 1})`;
    context.unit.emit(js`if(${view}===undefined)${search.scan}.credit-=${cost};else if((${take})===0)break;`);
  };
}

/** As `axisLoop`, with a table if the step is sideways and one can help. `next` is the step after it. */
export function stepLoop(
  { axis, test, predicates }: Step,
  origin: Code,
  backwards: boolean,
  context: Context,
  next?: Step,
  shortcut?: Shortcut,
): Loop {
  const { unit, declarations } = context;
  const plain = axisLoop(axis, test, origin, backwards, context);
  if (!declarations.optimize || !isSideways(axis)) return plain;
  const plan = planOf(predicates, context, true);
  if (plan.isExact) plan.equalities.push(...impliedBy(next, context));
  const takesMost = test.kind === Kind.None || (test.kind === Kind.Element && test.uri === undefined);
  if (takesMost && plan.steady.length === 0 && !hasCondition(plan) && !(shortcut && plan.isExact)) return plain;
  return (body) => {
    const ofSiblings = axis.endsWith('-sibling');
    const scope = unit.variable(ofSiblings ? js`tree.parent[${origin}]` : js`tree.root(${origin})`);
    const anchors = [scope, ...plan.variables.map(({ value }) => value.code)];
    const scan = unit.variable(js`${unit.instance('AxisScans', MACHINE)}.within(${anchors})`);
    const rows = axisLoop(ofSiblings ? 'child' : 'descendant', test, scope, false, context);
    const range = (): Code[] => {
      if (axis !== 'preceding') return axisRange(axis, origin, context);
      const from = unit.variable(unit.call('standIn', TREE, origin));
      return [...axisRange(axis, from, context), from];
    };
    const jump = emitJump({ plan, scan, rows, range, shortcut }, backwards, context, ofSiblings);
    axisLoop(axis, test, origin, backwards, context, jump)(body);
  };
}
