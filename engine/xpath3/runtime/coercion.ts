import { shown } from '../../base/characters.js';
import type { Machine } from '../../core/machine/machine.js';
import { derivesFrom, isNumericType, Type } from '../../xdm/atomic-types.js';
import { atomize, describeItem, typedValue } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { castText, toDouble, toFloat } from '../../xdm/cast.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import {
  Atomic,
  type AtomicValue,
  double,
  EMPTY,
  FunctionItem,
  type Item,
  isAtomic,
  type QName,
  type Sequence,
  typeOf,
} from '../../xdm/items.js';
import { type SequenceType, type Signature, showType } from '../../xdm/sequence-type.js';
import { itemAt, itemsOf, lengthOf, Range } from '../../xdm/sequences.js';
import { hasCount, matchesItem } from './matching.js';

/** What a value must be. It is plain data. */
export interface Requirement {
  readonly type: SequenceType;
  /** Names the value in an error. */
  readonly what: string;
  readonly code: string;
  /** Nothing is converted. */
  readonly isStrict?: boolean;
}

export function miscounted(length: number, { type, what, code }: Requirement): never {
  const found = length === 0 ? 'is empty' : type.most === 0 ? 'is not empty' : 'has more than one item';
  const hint = length > 1 && type.most === 1 ? 'choose one with [1], or join them with string-join()' : undefined;
  raise(code, `${what} must be ${showType(type)}, but it ${found}`, hint);
}

export function counted(sequence: Sequence, requirement: Requirement): Sequence {
  const length = lengthOf(sequence);
  return hasCount(length, requirement.type) ? sequence : miscounted(length, requirement);
}

/** The function conversion rules, for a value whose type was not known. */
export class Coercion {
  /** The atomic type that values are converted to, if they are. */
  private readonly target: Type | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly requirement: Requirement,
  ) {
    const { item } = requirement.type;
    this.target = item.is === 'atomic' && !requirement.isStrict ? item.type : undefined;
  }

  /** For a type of at most one item. */
  item(sequence: Sequence): Item | undefined {
    const { requirement, target } = this;
    if (sequence instanceof FunctionItem && target === undefined && requirement.type.most > 0)
      return this.convert(sequence);
    if ((typeof sequence !== 'object' || sequence instanceof Atomic) && requirement.type.most > 0)
      return this.convert(sequence);
    const items = counted(target === undefined ? sequence : atomize(this.machine.tree, sequence), requirement);
    const item = itemAt(items, 0);
    return item === undefined ? undefined : this.convert(item);
  }

  sequence(sequence: Sequence): Sequence {
    const { requirement, target } = this;
    if (requirement.type.item.is === 'item') return counted(sequence, requirement);
    if (requirement.type.most === 1) return this.item(sequence) ?? EMPTY;
    if (sequence instanceof Range && matchesItem(this.machine.tree, sequence.at(0), requirement.type.item))
      return counted(sequence, requirement);
    const items = itemsOf(sequence);
    if (target !== undefined && !items.every(isAtomic)) return this.sequence(atomize(this.machine.tree, items));
    let converted: Item[] | undefined;
    for (let index = 0; index < items.length; index++) {
      const item = this.convert(items[index]);
      if (item === items[index]) continue;
      converted ??= items.slice();
      converted[index] = item;
    }
    return counted(converted ?? sequence, requirement);
  }

  private convert(item: Item): Item {
    const { machine, target, requirement } = this;
    if (target !== undefined) {
      if (typeof item !== 'number') return this.convertValue(item as AtomicValue, target);
      return target === Type.String
        ? machine.tree.stringValue(item)
        : this.convertValue(typedValue(machine.tree, item), target);
    }
    const type = requirement.type.item;
    if (
      type.is === 'function' &&
      type.signature !== undefined &&
      item instanceof FunctionItem &&
      !requirement.isStrict
    ) {
      if (item.arity === type.signature.parameters.length) return new CoercedFunction(machine, item, type.signature);
    } else if (matchesItem(machine.tree, item, type)) return item;
    return this.refuse(item);
  }

  private convertValue(value: AtomicValue, target: Type): AtomicValue {
    const type = typeOf(value);
    if (derivesFrom(type, target)) return value;
    const atom = value as Atomic<string>;
    if (type === Type.Untyped) return this.castUntyped(atom, target);
    if (target === Type.Double && isNumericType(type)) return double(toDouble(atom));
    if (target === Type.Float && derivesFrom(type, Type.Decimal)) return toFloat(atom);
    return target === Type.String && type === Type.AnyUri ? atom.value : this.refuse(value);
  }

  private castUntyped(value: Atomic<string>, target: Type): AtomicValue {
    const { what, code } = this.requirement;
    if (target === Type.QName || target === Type.Notation)
      raise(code === 'XPTY0004' ? 'XPTY0117' : code, `${what} must be a QName, and text is not converted to one`);
    try {
      return castText(value.value, target);
    } catch (error) {
      if (!isCatchable(error)) throw error;
      raise(code === 'XPTY0004' ? (error.standardCode as string) : code, `${what}: ${error.message}`);
    }
  }

  private refuse(item: Item): never {
    const { type, what, code } = this.requirement;
    const value = isAtomic(item) ? ` "${shown(stringOf(item))}"` : '';
    raise(code, `${what} must be ${showType(type)}, but it is ${describeItem(this.machine.tree, item)}${value}`);
  }
}

const coercions = new WeakMap<Machine, WeakMap<Signature, Coercion[]>>();

/** For the parameters of a signature, and last for its result. */
function coercionsOf(machine: Machine, signature: Signature): Coercion[] {
  const known = coercions.get(machine) ?? new WeakMap<Signature, Coercion[]>();
  coercions.set(machine, known);
  let list = known.get(signature);
  if (list === undefined) {
    list = [...signature.parameters, signature.result].map((type, index) => {
      const what =
        index < signature.parameters.length ? `argument ${index + 1} of a function` : 'the result of a function';
      return new Coercion(machine, { type, what, code: 'XPTY0004' });
    });
    known.set(signature, list);
  }
  return list;
}

/** A function that is used with another signature than its own (XPath 3.1, section 3.1.5.3). */
class CoercedFunction extends FunctionItem {
  private readonly coercions: Coercion[];
  private readonly target: Caller;

  constructor(
    machine: Machine,
    private readonly item: FunctionItem,
    readonly signature: Signature,
  ) {
    super();
    this.coercions = coercionsOf(machine, signature);
    this.target = callerOf(machine, item, item.arity);
  }

  get name(): QName | undefined {
    return this.item.name;
  }

  call(...values: Sequence[]): Sequence {
    const { coercions } = this;
    for (let index = 0; index < values.length; index++) values[index] = coercions[index].sequence(values[index]);
    return coercions[values.length].sequence(this.target.call(...values));
  }
}

type Caller = Pick<FunctionItem, 'call'>;

/** What calls a function item with this many arguments of any form. */
export function callerOf(machine: Machine, item: FunctionItem, arity: number): Caller {
  if (item.arity !== arity)
    raise('XPTY0004', `a function of ${item.arity} parameters is called with ${arity} arguments`);
  if (!('size' in item)) return item;
  return { call: (key) => item.call(coercionsOf(machine, item.signature)[0].item(key) as Item) };
}

/** Converts one argument of a function item. */
export const convertArgument = (
  machine: Machine,
  { signature }: FunctionItem,
  index: number,
  value: Sequence,
): Sequence => coercionsOf(machine, signature)[index].sequence(value);
