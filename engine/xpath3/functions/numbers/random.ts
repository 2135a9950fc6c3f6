import { callOnce } from '../../../base/environment.js';
import type { Machine } from '../../../core/machine/machine.js';
import { Type } from '../../../xdm/atomic-types.js';
import { stringOf } from '../../../xdm/canonical.js';
import { Closure } from '../../../xdm/closure.js';
import { type AtomicValue, double, type Item, type Sequence } from '../../../xdm/items.js';
import { MapBuilder, type XdmMap } from '../../../xdm/map.js';
import { ANYTHING, ITEM, one, type Signature } from '../../../xdm/sequence-type.js';
import { itemsOf } from '../../../xdm/sequences.js';
import { type BuiltIn, fnAt } from '../definition.js';

/** Spreads each bit of a 32-bit number over all of them, one to one. The constants are MurmurHash3's. */
function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** A state is 64 bits, in two halves. Each step can be undone, so no two states lead to the same one. */
class State {
  constructor(
    private readonly high: number,
    private readonly low: number,
  ) {}

  next(input = 0): State {
    const high = scramble((this.high + this.low + input + 0x9e3779b9) | 0);
    return new State(high, scramble(this.low ^ high));
  }

  /** At least 0, and less than 1. */
  get fraction(): number {
    return (this.high * 2 ** 21 + (this.low >>> 11)) / 2 ** 53;
  }
}

function stateOf(seed: string): State {
  let state = new State(0, 0);
  for (let index = 0; index < seed.length; index++) state = state.next(seed.charCodeAt(index));
  return state.next();
}

function permute(start: State, sequence: Sequence): Item[] {
  const items = itemsOf(sequence).slice();
  // The input keeps the order apart from the numbers that follow.
  for (let last = items.length - 1, state = start.next(1); last > 0; last--, state = state.next()) {
    const chosen = Math.floor(state.fraction * (last + 1));
    [items[last], items[chosen]] = [items[chosen], items[last]];
  }
  return items;
}

const NEXT: Signature = { parameters: [], result: one({ is: 'map', key: Type.String, value: one(ITEM) }) };
const PERMUTE: Signature = { parameters: [ANYTHING], result: ANYTHING };

function generator(state: State): XdmMap {
  const map = new MapBuilder();
  map.set('number', double(state.fraction));
  map.set('next', new Closure(undefined, NEXT, () => generator(state.next())));
  map.set('permute', new Closure(undefined, PERMUTE, (sequence) => permute(state, sequence)));
  return map.finish();
}

/** The seed of the calls that give none. It is the same throughout a run. */
class DefaultSeed {
  readonly text: string;

  constructor(machine: Machine) {
    this.text = callOnce(machine.job.environment, 'seed', () => `${Math.random()}`);
  }
}

export const RANDOM_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('random-number-generator(xs:anyAtomicType? = ()) as map(xs:string, item())', (site, seed?: AtomicValue) =>
    generator(stateOf(seed === undefined ? site.machine.part(DefaultSeed).text : stringOf(seed))),
  ),
];
