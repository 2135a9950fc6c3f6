import type { Code } from '../../codegen/code.js';
import { isIntegerType, Type } from '../../xdm/atomic-types.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';

/**
 * How generated code holds a value. The empty sequence is 0 as a `node`, an empty list as a `sequence`, and undefined
 * in every other form.
 *
 * - `node` is a number. `string` and `untyped` are strings, `double` is a number and `integer` is an `Integer`.
 * - `some-integer` is an `Integer` for an xs:integer, and an `Atomic` for a type that derives from that.
 * - `item` is an `Item`, and `sequence` is a `Sequence`.
 */
export type Form =
  'node' | 'string' | 'untyped' | 'boolean' | 'double' | 'integer' | 'some-integer' | 'item' | 'sequence';

export interface Value {
  readonly code: Code;
  readonly form: Form;
  readonly mayBeEmpty?: boolean;
}

const BARE: Partial<Record<Type, Form>> = {
  [Type.String]: 'string',
  [Type.Untyped]: 'untyped',
  [Type.Boolean]: 'boolean',
  [Type.Double]: 'double',
  [Type.Integer]: 'integer',
};

export function formOfItem(item: ItemType): Form {
  if (item.is !== 'atomic') return item.is === 'node' ? 'node' : 'item';
  return (item.isExact ? BARE[item.type] : undefined) ?? (isIntegerType(item.type) ? 'some-integer' : 'item');
}

/** The cheapest form that loses nothing of a value of this type. */
export const formOf = ({ item, most }: SequenceType): Form => (most > 1 ? 'sequence' : formOfItem(item));

/** The form for a cell that is undefined until it has been filled, so that this cannot stand for the empty sequence. */
export function storedForm(type: SequenceType): Form {
  const form = formOf(type);
  return type.least > 0 || form === 'node' ? form : 'sequence';
}

/** The form for a reader that has no use for the difference between a type and those that derive from it. */
export function plainFormOf(type: SequenceType): Form {
  return type.most <= 1 && type.item.is === 'atomic' ? (BARE[type.item.type] ?? 'item') : formOf(type);
}

export const typed = (code: Code, type: SequenceType): Value => ({
  code,
  form: formOf(type),
  mayBeEmpty: type.least === 0,
});
