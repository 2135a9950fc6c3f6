import { Kind } from '../../tree/kind.js';
import type { Tree } from '../../tree/tree.js';
import { XdmArray } from '../../xdm/array.js';
import { derivesFrom, Type } from '../../xdm/atomic-types.js';
import { FunctionItem, type Item, isAtomic, type Sequence, typeOf } from '../../xdm/items.js';
import { XdmMap } from '../../xdm/map.js';
import {
  type ItemType,
  isSubSignature,
  isSubtype,
  type NodeType,
  type SequenceType,
  type Signature,
} from '../../xdm/sequence-type.js';
import { itemsOf, lengthOf, Range } from '../../xdm/sequences.js';

function matchesNode(tree: Tree, node: number, { kind, uri, local, element }: NodeType): boolean {
  if (kind !== Kind.None && tree.kind(node) !== kind) return false;
  if (element === undefined) {
    const name = tree.name(node);
    return (uri ?? name.uri) === name.uri && (local ?? name.local) === name.local;
  }
  let found = 0;
  for (let child = node + 1; child < tree.end[node]; child = tree.end[child]) {
    const childKind = tree.kind(child);
    if (childKind === Kind.Text || (childKind === Kind.Element && found !== 0)) return false;
    if (childKind === Kind.Element) found = child;
  }
  return found !== 0 && matchesItem(tree, found, element);
}

/** A map or an array has the signature that its contents allow. */
function matchesFunction(tree: Tree, item: FunctionItem, signature: Signature): boolean {
  if (!(item instanceof XdmMap) && !(item instanceof XdmArray)) return isSubSignature(item.signature, signature);
  const { parameters, result } = signature;
  if (parameters.length !== 1 || !isSubtype(parameters[0], item.signature.parameters[0])) return false;
  if (item instanceof XdmArray) return item.members().every((member) => matches(tree, member, result));
  return result.least === 0 && [...item.entries()].every(([, value]) => matches(tree, value, result));
}

const isAnything = ({ item, least, most }: SequenceType): boolean => item.is === 'item' && least === 0 && most > 1;

export function matchesItem(tree: Tree, item: Item, type: ItemType): boolean {
  switch (type.is) {
    case 'node':
      return typeof item === 'number' && matchesNode(tree, item, type);
    case 'atomic':
      return isAtomic(item) && derivesFrom(typeOf(item), type.type);
    case 'map':
      if (!(item instanceof XdmMap)) return false;
      if (type.key === Type.AnyAtomic && isAnything(type.value)) return true;
      return [...item.entries()].every(
        ([key, value]) => derivesFrom(typeOf(key), type.key) && matches(tree, value, type.value),
      );
    case 'array':
      return (
        item instanceof XdmArray &&
        (isAnything(type.member) || item.members().every((member) => matches(tree, member, type.member)))
      );
    case 'function':
      return (
        item instanceof FunctionItem && (type.signature === undefined || matchesFunction(tree, item, type.signature))
      );
    default:
      return type.is === 'item';
  }
}

export const hasCount = (length: number, { least, most }: SequenceType): boolean =>
  length >= least && (length <= most || most > 1);

/** `instance of` */
export function matches(tree: Tree, sequence: Sequence, type: SequenceType): boolean {
  if (!hasCount(lengthOf(sequence), type)) return false;
  if (type.item.is === 'item') return true;
  if (sequence instanceof Range) return matchesItem(tree, sequence.at(0), type.item);
  return itemsOf(sequence).every((item) => matchesItem(tree, item, type.item));
}
