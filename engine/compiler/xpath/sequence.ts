import { type Code, js } from '../../codegen/code.js';
import { TREE } from '../../codegen/unit.js';
import { AHEAD } from '../../core/nodes/read-ahead.js';
import type { Context } from './context.js';

/** What is known of the order in which a loop meets its nodes, from most to least. */
export enum Order {
  /** At most one node. */
  Single,
  /** In document order, and no node is inside another. */
  Flat,
  Ordered,
  /** No node comes twice. */
  Distinct,
  Unknown,
}

/** Emits a loop, and the body once inside it. */
export type Loop = (body: (node: Code) => void) => void;

/** Nodes that can be emitted in one of several forms. Nothing is emitted until one is chosen, and only one may be. */
export interface Sequence {
  readonly order: Order;
  readonly each: Loop;
  /** The first node or 0, where that takes no loop. */
  readonly first?: () => Code;
  /** The nodes in document order, where they are in an array already. */
  readonly array?: () => Code;
  /** They may lie far apart, as those of a group or a sorted list do. */
  readonly isScattered?: boolean;
}

/** A node that may be 0, unless it is `certain`. */
export function singleton(first: () => Code, { unit }: Context, certain = false): Sequence {
  const each: Loop = (body) => {
    const node = unit.hold(first());
    if (certain) body(node);
    else unit.block(js`if(${node}!==0)`, () => body(node));
  };
  return { order: Order.Single, each, first };
}

/** Emits a loop over an array. The body is given the node, its position and the length. */
export function eachItem(
  array: Code,
  { unit }: Context,
  body: (node: Code, position: Code, size: Code) => void,
  skip: Code | number = 0,
  isScattered = false,
): void {
  const items = unit.hold(array);
  const position = unit.fresh();
  unit.block(js`for(var ${position}=${skip};${position}<${items}.length;)`, () => {
    if (isScattered) unit.emit(js`if(${position}%${AHEAD}===0)${unit.call('readAhead', TREE, items, position)};`);
    body(unit.variable(js`${items}[${position}++]`), position, js`${items}.length`);
  });
}

export function fromArray(array: () => Code, context: Context, isScattered = false): Sequence {
  return {
    order: Order.Ordered,
    each: (body) => eachItem(array(), context, body, 0, isScattered),
    first: () => context.unit.call('firstNode', array()),
    array,
    isScattered,
  };
}

/** The nodes as the loop meets them. */
export function collect(each: Loop, { unit }: Context): Code {
  const list = unit.variable(js`[]`);
  each((node) => unit.emit(js`${list}.push(${node});`));
  return list;
}

export function arrayOf(sequence: Sequence, context: Context): Code {
  const { unit, declarations } = context;
  if (sequence.array !== undefined) return sequence.array();
  if (sequence.order === Order.Single) return unit.call('nodeSetOf', firstOf(sequence, context));
  if (sequence.order <= Order.Ordered && declarations.optimize) return collect(sequence.each, context);
  if (sequence.order <= Order.Distinct) return unit.call('inDocumentOrder', TREE, collect(sequence.each, context));
  const list = unit.variable(js`[]`);
  sequence.each((node) => unit.emit(js`${unit.call('gather', TREE, list, node)};`));
  return unit.call('inDocumentOrder', TREE, list);
}

export function inOrder(sequence: Sequence, context: Context): Sequence {
  return fromArray(() => arrayOf(sequence, context), context);
}

/** The first node that the loop meets and `accept` allows, or 0. */
function search(each: Loop, { unit }: Context, accept?: (node: Code) => Code): Code {
  const found = unit.variable(0);
  unit.escapable((leave) => {
    each((node) => {
      const stop = js`${found}=${node};${leave}`;
      unit.emit(accept === undefined ? stop : js`if(${accept(node)}){${stop}}`);
    });
  });
  return found;
}

export function firstOf(sequence: Sequence, context: Context): Code {
  if (sequence.first !== undefined) return sequence.first();
  if (sequence.order <= Order.Ordered) return search(sequence.each, context);
  return context.unit.call('firstNode', arrayOf(sequence, context));
}

/** Whether there is a node, or one that `accept` allows. */
export function anyOf(sequence: Sequence, context: Context, accept?: (node: Code) => Code): Code {
  if (sequence.first !== undefined && accept === undefined) return js`(${sequence.first()}!==0)`;
  return js`(${search(sequence.each, context, accept)}!==0)`;
}

export function countOf(sequence: Sequence, context: Context): Code {
  if (sequence.array !== undefined || sequence.order === Order.Unknown) return js`${arrayOf(sequence, context)}.length`;
  const count = context.unit.variable(0);
  sequence.each(() => context.unit.emit(js`${count}++;`));
  return count;
}
