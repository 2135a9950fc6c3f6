import { Kind } from '../tree/kind.js';
import { commonBase, derivesFrom, hasSubtypes, Type, typeName } from './atomic-types.js';

/** What is absent is not tested. */
export interface NodeType {
  readonly is: 'node';
  /** `Kind.None` stands for any. */
  readonly kind: Kind;
  readonly uri?: string;
  readonly local?: string;
  /** For a document, the type of its one element. */
  readonly element?: ItemType;
}

export interface AtomicType {
  readonly is: 'atomic';
  readonly type: Type;
  /** No value has a type that derives from it. Only an inferred type can say so. */
  readonly isExact?: boolean;
}

export interface Signature {
  readonly parameters: readonly SequenceType[];
  readonly result: SequenceType;
}

/** Types are plain data, so generated code can hold them. `none` has no items. */
export type ItemType =
  | { readonly is: 'item' | 'none' }
  | NodeType
  | AtomicType
  | { readonly is: 'function'; readonly signature?: Signature }
  | { readonly is: 'map'; readonly key: Type; readonly value: SequenceType }
  | { readonly is: 'array'; readonly member: SequenceType };

export const MANY = 2;

export interface SequenceType {
  readonly item: ItemType;
  /** 0 or 1. */
  readonly least: number;
  /** 0, 1 or `MANY`. */
  readonly most: number;
}

export const one = (item: ItemType): SequenceType => ({ item, least: 1, most: 1 });
export const optional = (item: ItemType): SequenceType => ({ item, least: 0, most: 1 });
export const many = (item: ItemType): SequenceType => ({ item, least: 0, most: MANY });
export const atomic = (type: Type): AtomicType => ({ is: 'atomic', type, isExact: !hasSubtypes(type) });
export const exactly = (type: Type): AtomicType => ({ is: 'atomic', type, isExact: true });
export const nodeOfKind = (kind: Kind): NodeType => ({ is: 'node', kind });

export const ITEM: ItemType = { is: 'item' };
export const NONE: ItemType = { is: 'none' };
export const NODE: NodeType = nodeOfKind(Kind.None);
export const ANY_ATOMIC: AtomicType = atomic(Type.AnyAtomic);
export const ANYTHING: SequenceType = many(ITEM);
export const NOTHING: SequenceType = { item: NONE, least: 0, most: 0 };
/** The type of an expression that always fails. */
export const NEVER: SequenceType = one(NONE);
export const ANY_MAP: ItemType = { is: 'map', key: Type.AnyAtomic, value: ANYTHING };
export const ANY_ARRAY: ItemType = { is: 'array', member: ANYTHING };
export const BOOLEAN: SequenceType = one(exactly(Type.Boolean));
export const STRING: SequenceType = one(exactly(Type.String));
export const INTEGER: SequenceType = one(exactly(Type.Integer));
export const DOUBLE: SequenceType = one(exactly(Type.Double));

/** The signature that every function item of a type has. */
export function signatureOf(type: ItemType): Signature | undefined {
  if (type.is === 'map') return { parameters: [one(ANY_ATOMIC)], result: { ...type.value, least: 0 } };
  if (type.is === 'array') return { parameters: [one(atomic(Type.Integer))], result: type.member };
  return type.is === 'function' ? type.signature : undefined;
}

export const isFunctionType = ({ is }: ItemType): boolean => is === 'function' || is === 'map' || is === 'array';

export function isSubSignature(sub: Signature, base: Signature): boolean {
  return (
    sub.parameters.length === base.parameters.length &&
    isSubtype(sub.result, base.result) &&
    base.parameters.every((parameter, index) => isSubtype(parameter, sub.parameters[index]))
  );
}

/** XPath 3.1, section 2.5.6.2. */
export function isItemSubtype(sub: ItemType, base: ItemType): boolean {
  if (sub.is === 'none' || (sub.is === 'atomic' && sub.type === Type.Error)) return true;
  switch (base.is) {
    case 'atomic':
      return sub.is === 'atomic' && derivesFrom(sub.type, base.type);
    case 'node':
      return (
        sub.is === 'node' &&
        (base.kind === Kind.None || base.kind === sub.kind) &&
        (base.uri ?? sub.uri) === sub.uri &&
        (base.local ?? sub.local) === sub.local &&
        (base.element === undefined || (sub.element !== undefined && isItemSubtype(sub.element, base.element)))
      );
    case 'map':
      return sub.is === 'map' && derivesFrom(sub.key, base.key) && isSubtype(sub.value, base.value);
    case 'array':
      return sub.is === 'array' && isSubtype(sub.member, base.member);
    case 'function': {
      if (base.signature === undefined) return isFunctionType(sub);
      const signature = signatureOf(sub);
      return signature !== undefined && isSubSignature(signature, base.signature);
    }
    default:
      return base.is === 'item';
  }
}

export function isSubtype(sub: SequenceType, base: SequenceType): boolean {
  return sub.least >= base.least && sub.most <= base.most && (sub.most === 0 || isItemSubtype(sub.item, base.item));
}

/** A type that has the items of both. */
export function eitherItem(left: ItemType, right: ItemType): ItemType {
  if (left.is === 'atomic' && right.is === 'atomic') {
    const isExact = left.type === right.type && left.isExact && right.isExact;
    return isExact ? left : atomic(commonBase(left.type, right.type));
  }
  if (isItemSubtype(left, right)) return right;
  if (isItemSubtype(right, left)) return left;
  if (left.is === 'node' && right.is === 'node') return left.kind === right.kind ? nodeOfKind(left.kind) : NODE;
  if (left.is === right.is && left.is !== 'function') return left.is === 'map' ? ANY_MAP : ANY_ARRAY;
  return isFunctionType(left) && isFunctionType(right) ? { is: 'function' } : ITEM;
}

/** The type of a value that is one or the other. */
export function either(left: SequenceType, right: SequenceType): SequenceType {
  const item = eitherItem(left.item, right.item);
  return { item, least: Math.min(left.least, right.least), most: Math.max(left.most, right.most) };
}

/** The type of one sequence followed by another. */
export function both(left: SequenceType, right: SequenceType): SequenceType {
  const item = eitherItem(left.item, right.item);
  return { item, least: Math.max(left.least, right.least), most: Math.min(MANY, left.most + right.most) };
}

/** The type of `inner` for each item of `outer`. */
export function repeated(outer: SequenceType, inner: SequenceType): SequenceType {
  return { item: inner.item, least: outer.least * inner.least, most: Math.min(MANY, outer.most * inner.most) };
}

/** The names of the kind tests, by `Kind`. */
export const KIND_TESTS: readonly string[] =
  'node document-node element text comment processing-instruction attribute namespace-node'.split(' ');

export function showItemType(type: ItemType): string {
  switch (type.is) {
    case 'atomic':
      return typeName(type.type);
    case 'node': {
      const name = type.uri ? `Q{${type.uri}}${type.local ?? '*'}` : (type.local ?? '');
      return `${KIND_TESTS[type.kind]}(${type.element ? showItemType(type.element) : name})`;
    }
    case 'map':
      return type === ANY_MAP ? 'map(*)' : `map(${typeName(type.key)}, ${showType(type.value)})`;
    case 'array':
      return type === ANY_ARRAY ? 'array(*)' : `array(${showType(type.member)})`;
    case 'function': {
      if (type.signature === undefined) return 'function(*)';
      return `function(${type.signature.parameters.map(showType).join(', ')}) as ${showType(type.signature.result)}`;
    }
    default:
      return type.is === 'item' ? 'item()' : 'xs:error';
  }
}

export function showType({ item, least, most }: SequenceType): string {
  if (most === 0) return 'empty-sequence()';
  return showItemType(item) + (most === 1 ? (least === 1 ? '' : '?') : least === 1 ? '+' : '*');
}
