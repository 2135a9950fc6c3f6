/** The bridge between sequences and the four types of XPath 1.0, which extension functions take and give. */
import type { NodeSet, ResultFragment, Value } from '../../core/machine/function-definition.js';
import type { Machine } from '../../core/machine/machine.js';
import { inDocumentOrder } from '../../core/nodes/node-sets.js';
import { Kind } from '../../tree/kind.js';
import { isIntegerType, Type } from '../../xdm/atomic-types.js';
import { describeItem } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { toDouble } from '../../xdm/cast.js';
import { raise } from '../../xdm/errors.js';
import { Atomic, double, type Item, isAtomic, type Sequence } from '../../xdm/items.js';
import { Builder } from '../../xdm/nodes/builder.js';
import { itemsOf } from '../../xdm/sequences.js';
import { stringOfItem } from '../../xpath3/runtime/values.js';

export { ExtensionCall } from '../../core/calls/extension-call.js';

const isNode = (item: Item): item is number => typeof item === 'number';

const isNumber = (item: Item): item is Atomic =>
  item instanceof Atomic && (isIntegerType(item.type) || [Type.Decimal, Type.Float, Type.Double].includes(item.type));

/** A sequence that an extension function only hands on, as dyn:evaluate() does. It keeps its types and its order. */
class Passing implements ResultFragment {
  readonly string = '';

  constructor(readonly sequence: Sequence) {}

  root(): number {
    return 0;
  }
}

export const passing = (sequence: Sequence): Value => new Passing(sequence);

export const toNodes = ({ tree }: Machine, nodes: readonly Item[]): NodeSet =>
  inDocumentOrder(tree, nodes.slice() as number[]);

/** `what` says whose value it is. */
export function toValue(machine: Machine, sequence: Sequence, what: string): Value {
  const items = itemsOf(sequence);
  if (items.every(isNode)) return toNodes(machine, items);
  const [item] = items;
  if (items.length === 1 && isAtomic(item))
    return typeof item === 'boolean' ? item : isNumber(item) ? toDouble(item) : stringOf(item);
  const found = items.length > 1 ? 'several values' : describeItem(machine.tree, item);
  const hint = 'make a string of it with string-join() or serialize()';
  raise('XPTY0004', `${what} must be nodes or one atomic value, not ${found}`, hint);
}

/** A function may remember the nodes that it has seen, so their numbers must not be used again. */
export function keptValue({ tree }: Machine, value: Value): Value {
  for (const node of Array.isArray(value) ? value : []) {
    const { made } = tree.documentOf(node);
    if (made !== undefined) made.isKept = true;
  }
  return value;
}

export function fromValue(value: Value): Sequence {
  if (typeof value === 'number') return double(value);
  return value instanceof Passing ? value.sequence : (value as Sequence);
}

/** exsl:node-set(). A temporary tree is nodes already, and an atomic value becomes a text node. */
export const asNodeSet = (machine: Machine, items: readonly Item[]): Item[] =>
  items.map((item) =>
    isNode(item) ? item : machine.part(Builder).leaf(Kind.Text, 0, stringOfItem(machine.tree, item)),
  );

/** exsl:object-type() */
export function objectType(items: readonly Item[]): string {
  if (items.every(isNode)) return 'node-set';
  const [item] = items;
  if (items.length > 1 || !isAtomic(item)) return 'external';
  return typeof item === 'boolean' ? 'boolean' : isNumber(item) ? 'number' : 'string';
}

/** What func:result writes, so that an empty result differs from none. */
export class FunctionResult {
  constructor(readonly value: Sequence) {}
}

/** The value of a func:function, from all that its body has written. */
export function functionResult(written: readonly unknown[]): Sequence {
  const results = written.filter((each) => each instanceof FunctionResult);
  if (results.length > 1) raise('XTDE1420', 'the function has a result already');
  return results[0]?.value ?? '';
}
