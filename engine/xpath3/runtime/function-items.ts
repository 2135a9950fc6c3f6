import { XsltError } from '../../base/errors.js';
import type { Machine } from '../../core/machine/machine.js';
import type { ExpressionSite } from '../../core/machine/program.js';
import { XdmArray } from '../../xdm/array.js';
import { describeItem } from '../../xdm/atomize.js';
import { stringOf } from '../../xdm/canonical.js';
import { Closure } from '../../xdm/closure.js';
import { isCatchable, raise } from '../../xdm/errors.js';
import {
  type Atomic,
  type AtomicValue,
  EMPTY,
  type FunctionItem,
  type Integer,
  type Item,
  isAtomic,
  QName,
  type Sequence,
} from '../../xdm/items.js';
import { MapBuilder, XdmMap } from '../../xdm/map.js';
import { ANY_ATOMIC, optional, STRING } from '../../xdm/sequence-type.js';
import { appendTo, itemsOf } from '../../xdm/sequences.js';
import type { CallSite } from '../functions/call-site.js';
import { FUNCTION_NAMESPACE } from '../functions/definition.js';
import { callerOf, convertArgument } from './coercion.js';
import { joinItems } from './values.js';

/** `concat#N`, whose code would otherwise grow with N. */
export function concatItem(machine: Machine, arity: number): Closure {
  const signature = { parameters: new Array(arity).fill(optional(ANY_ATOMIC)), result: STRING };
  const item: Closure = new Closure(new QName('fn', 'concat', FUNCTION_NAMESPACE), signature, (...values) =>
    joinItems(
      machine,
      values.flatMap((value) => itemsOf(convertArgument(machine, item, 0, value))),
      '',
      false,
    ),
  );
  return item;
}

/** A dynamic call with one argument, which is most often a look-up in a map. */
export const callWithOne = (machine: Machine, item: FunctionItem, value: Sequence): Sequence =>
  item instanceof XdmMap && isAtomic(value) ? (item.get(value) ?? EMPTY) : callerOf(machine, item, 1).call(value);

/** Function items call one another on the native stack. Where that is large, filling it would take a long time. */
const DEEPEST_CALL = 10_000;

class Calls {
  depth = 0;

  enter(): void {
    if (this.depth === DEEPEST_CALL) {
      const hint = 'look for a recursion that never ends, or recurse through an xsl:function';
      throw new XsltError('LIMIT_EXCEEDED', `calls of function items are nested more than ${DEEPEST_CALL} deep`, {
        hint,
      });
    }
    this.depth++;
  }
}

export const callsOf = (machine: Machine): Calls => machine.declaration('calls', () => new Calls());

/** fn:apply() */
export function applyFunction(machine: Machine, item: FunctionItem, values: XdmArray): Sequence {
  if (item.arity !== values.size)
    raise('FOAP0001', `a function of ${item.arity} parameters is applied to an array of ${values.size}`);
  return callerOf(machine, item, item.arity).call(...values.members());
}

export const withoutName = ({ signature, call }: Closure): Closure => new Closure(undefined, signature, call);

/** `$f(1, ?)`. `gaps` says which arguments are left open, and `given` has the others. */
export function applyPartly(
  machine: Machine,
  item: FunctionItem,
  gaps: readonly boolean[],
  given: Sequence[],
): Closure {
  const caller = callerOf(machine, item, gaps.length);
  const fixed = gaps.map((isOpen, index) =>
    isOpen ? undefined : convertArgument(machine, item, index, given.shift() as Sequence),
  );
  const { parameters, result } = item.signature;
  return new Closure(undefined, { parameters: parameters.filter((_, index) => gaps[index]), result }, (...values) =>
    caller.call(...fixed.map((value) => value ?? (values.shift() as Sequence))),
  );
}

/** fn:function-lookup() compiles a reference to the function, at the place of its own call. */
export function lookUpFunction(
  { machine, data }: CallSite,
  depth: number,
  { value: { uri, local } }: Atomic<QName>,
  arity: Integer,
  ...focus: unknown[]
): Item | undefined {
  if (/[{}]/.test(uri) || arity < 0) return undefined;
  try {
    return machine.expression(`Q{${uri}}${local}#${arity}`, data as unknown as ExpressionSite)(...focus, depth);
  } catch (error) {
    if (isCatchable(error) && error.standardCode === 'XPST0017') return undefined;
    throw error;
  }
}

/** A map from keys and values by turns. */
export function mapOf(entries: readonly Sequence[]): XdmMap {
  const builder = new MapBuilder();
  for (let index = 0; index < entries.length; index += 2) {
    const key = entries[index] as AtomicValue;
    if (builder.has(key)) raise('XQDY0137', `a map cannot have the key "${stringOf(key)}" twice`);
    builder.set(key, entries[index + 1]);
  }
  return builder.finish();
}

/** The `?` operator. With no keys, it is `?*`. */
export function lookUp(machine: Machine, bases: Sequence, keys?: Sequence): Sequence {
  if (bases instanceof XdmMap && typeof keys === 'string') return bases.get(keys) ?? EMPTY;
  const found: Sequence[] = [];
  for (const base of itemsOf(bases)) {
    if (!(base instanceof XdmMap) && !(base instanceof XdmArray)) {
      raise('XPTY0004', `"?" looks into a map or an array, but it is given ${describeItem(machine.tree, base)}`);
    }
    if (keys !== undefined) for (const key of itemsOf(keys)) found.push(callWithOne(machine, base, key));
    else if (base instanceof XdmArray) for (const member of base.members()) found.push(member);
    else for (const [, value] of base.entries()) found.push(value);
  }
  if (found.length === 1) return found[0];
  const items: Item[] = [];
  for (const value of found) appendTo(machine.limits, items, value);
  return items;
}
