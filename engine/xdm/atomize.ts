import { Kind } from '../tree/kind.js';
import type { Tree } from '../tree/tree.js';
import { XdmArray } from './array.js';
import { isIntegerType, isTextType, Type, typeName } from './atomic-types.js';
import { raise } from './errors.js';
import { Atomic, type AtomicValue, FunctionItem, type Item, type Sequence, typeOf, untyped } from './items.js';
import { KIND_TESTS } from './sequence-type.js';
import { isList, itemAt, itemsOf, lengthOf } from './sequences.js';

/** What kind of item it is, for a message. */
export function describeItem(tree: Tree, item: Item): string {
  if (typeof item === 'number') return `${KIND_TESTS[tree.kind(item)]}(${tree.name(item).text})`;
  if (!(item instanceof FunctionItem)) return typeName(typeOf(item));
  return item instanceof XdmArray ? 'an array' : 'size' in item ? 'a map' : 'a function';
}

export function typedValue(tree: Tree, node: number): AtomicValue {
  const kind = tree.kind(node);
  const text = tree.stringValue(node);
  return kind <= Kind.Text || kind === Kind.Attribute ? untyped(text) : text;
}

function atomizeInto(tree: Tree, sequence: Sequence, values: AtomicValue[]): AtomicValue[] {
  for (const item of itemsOf(sequence)) {
    if (typeof item === 'number') values.push(typedValue(tree, item));
    else if (!(item instanceof FunctionItem)) values.push(item);
    else if (item instanceof XdmArray) for (const member of item.members()) atomizeInto(tree, member, values);
    else raise('FOTY0013', `${describeItem(tree, item)} has no value to use here`);
  }
  return values;
}

/** fn:data(). The result holds only atomic values. */
export function atomize(tree: Tree, sequence: Sequence): Sequence {
  if (typeof sequence === 'number') return typedValue(tree, sequence);
  return typeof sequence !== 'object' || sequence instanceof Atomic ? sequence : atomizeInto(tree, sequence, []);
}

export const atomizeAll = (tree: Tree, sequence: Sequence): AtomicValue[] => atomizeInto(tree, sequence, []);

/** The effective boolean value (XPath 3.1, section 2.4.3). */
export function effectiveBoolean(sequence: Sequence): boolean {
  if (typeof sequence !== 'object') return !!sequence;
  if (sequence instanceof Atomic) {
    const { type, value } = sequence;
    if (isTextType(type) || isIntegerType(type) || type === Type.Double || type === Type.Float) return !!value;
    if (type === Type.Decimal) return !!(value as { units: unknown }).units;
    raise('FORG0006', `${typeName(type)} is neither true nor false`, 'test it with exists(), or compare it');
  }
  if (sequence instanceof FunctionItem) raise('FORG0006', 'a map, an array or a function is neither true nor false');
  if (isList(sequence) && sequence.length === 0) return false;
  const first = itemAt(sequence, 0) as Item;
  if (typeof first === 'number') return true;
  if (lengthOf(sequence) === 1) return effectiveBoolean(first);
  raise('FORG0006', 'several values are neither true nor false', 'use exists(), some or every');
}
