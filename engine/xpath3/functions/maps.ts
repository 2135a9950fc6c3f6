import { shown } from '../../base/characters.js';
import { XdmArray } from '../../xdm/array.js';
import { isTextType } from '../../xdm/atomic-types.js';
import { atomizeAll } from '../../xdm/atomize.js';
import { describeValue } from '../../xdm/canonical.js';
import { raise } from '../../xdm/errors.js';
import {
  type AtomicValue,
  EMPTY,
  type FunctionItem,
  type Item,
  type Sequence,
  Span,
  textOf,
  typeOf,
} from '../../xdm/items.js';
import { MapBuilder, XdmMap } from '../../xdm/map.js';
import { appendTo, concatenate, itemsOf } from '../../xdm/sequences.js';
import type { CallSite } from './call-site.js';
import { type BuiltIn, fn, fnAt } from './definition.js';
import { CALLS } from './higher-order.js';

/* F&O 3.1, section 17.1. */

const POLICIES = ['use-first', 'use-last', 'use-any', 'combine', 'reject'];
/** To put an entry into a map takes about this many times as long as to copy one. */
const COST_OF_PUT = 4;

function policyOf({ tree }: CallSite, options: XdmMap | undefined): string {
  const option = options?.get('duplicates');
  if (option === undefined) return 'use-first';
  const values = atomizeAll(tree, option);
  if (values.length !== 1 || !isTextType(typeOf(values[0]))) {
    raise('XPTY0004', 'the option "duplicates" of map:merge() must be one string');
  }
  const policy = textOf(values[0]);
  if (POLICIES.includes(policy)) return policy;
  raise('FOJS0005', `the option "duplicates" cannot be "${shown(policy)}"`, `use one of ${POLICIES.join(', ')}`);
}

/** The value for a key that has two, or undefined if the earlier entry stays as it is. */
function settle(
  site: CallSite,
  policy: string,
  key: AtomicValue,
  earlier: Sequence,
  later: Sequence,
): Sequence | undefined {
  if (policy === 'reject') raise('FOJS0003', `the key ${describeValue(key)} is in more than one of the maps`);
  return policy === 'combine' ? concatenate(site.limits, earlier, later) : policy === 'use-last' ? later : undefined;
}

function withinLimit({ machine }: CallSite, map: XdmMap): XdmMap {
  if (map.size > machine.limits.items) throw machine.exceeded('items');
  return map;
}

function mergeByCopying(site: CallSite, maps: readonly XdmMap[], policy: string): XdmMap {
  const merged = new MapBuilder();
  for (const map of maps) {
    for (const [key, value] of map.entries()) {
      const earlier = merged.get(key);
      const settled = earlier === undefined ? value : settle(site, policy, key, earlier, value);
      if (settled !== undefined) merged.set(key, settled);
    }
    if (merged.size > site.limits.items) throw site.machine.exceeded('items');
  }
  return merged.finish();
}

/** A map that is much larger than the rest is not copied, so its keys come first. */
function merge(site: CallSite, maps: readonly XdmMap[], options?: XdmMap): XdmMap {
  const policy = policyOf(site, options);
  let largest = 0;
  let total = 0;
  for (let index = 0; index < maps.length; index++) {
    total += maps[index].size;
    if (maps[index].size > maps[largest].size) largest = index;
  }
  let merged = maps[largest] ?? XdmMap.EMPTY;
  const isWorthKeeping = merged.size > (largest === 0 ? 1 : 16) * COST_OF_PUT * (total - merged.size);
  if (!isWorthKeeping) return mergeByCopying(site, maps, policy);
  for (const [key, value] of mergeByCopying(site, maps.slice(0, largest), policy).entries()) {
    const later = merged.get(key);
    const settled = later === undefined ? undefined : settle(site, policy, key, value, later);
    if (settled === undefined || policy === 'combine') merged = merged.put(key, settled ?? value);
  }
  for (let index = largest + 1; index < maps.length; index++) {
    for (const [key, value] of maps[index].entries()) {
      const earlier = merged.get(key);
      const settled = earlier === undefined ? value : settle(site, policy, key, earlier, value);
      if (settled !== undefined) merged = merged.put(key, settled);
    }
  }
  return withinLimit(site, merged);
}

function find({ machine }: CallSite, input: readonly Item[], key: AtomicValue): XdmArray {
  const found: Sequence[] = [];
  for (const pending: Sequence[] = [input]; pending.length > 0; ) {
    const next = pending.pop() as Sequence;
    let inner: readonly Sequence[] = EMPTY;
    if (next instanceof XdmArray) inner = next.members();
    else if (Array.isArray(next) || next instanceof Span) inner = itemsOf(next);
    else if (next instanceof XdmMap) {
      const value = next.get(key);
      if (value !== undefined && found.push(value) > machine.limits.items) throw machine.exceeded('items');
      inner = Array.from(next.entries(), (entry) => entry[1]);
    }
    for (let index = inner.length - 1; index >= 0; index--) pending.push(inner[index]);
  }
  return new XdmArray(found);
}

function forEach({ limits }: CallSite, map: XdmMap, action: FunctionItem): Sequence {
  const results: Item[] = [];
  for (const [key, value] of map.entries()) appendTo(limits, results, action.call(key, value));
  return results;
}

function keysOf(map: XdmMap): Sequence {
  const keys: Item[] = [];
  for (const entry of map.entries()) keys.push(entry[0]);
  return keys;
}

export const MAP_FUNCTIONS: readonly BuiltIn[] = [
  fnAt('map:merge(map(*)*) as map(*)', merge),
  fnAt('map:merge(map(*)*, map(*)) as map(*)', merge),
  fn('map:size(map(*)) as xs:integer', (map: XdmMap) => map.size),
  fn('map:keys(map(*)) as xs:anyAtomicType*', keysOf),
  fn('map:contains(map(*), xs:anyAtomicType) as xs:boolean', (map: XdmMap, key) => map.get(key) !== undefined),
  fn('map:get(map(*), xs:anyAtomicType) as item()*', (map: XdmMap, key) => map.get(key) ?? EMPTY),
  fnAt('map:find(item()*, xs:anyAtomicType) as array(*)', find),
  fnAt(
    'map:put(map(*), xs:anyAtomicType, item()*) as map(*)',
    (site, map: XdmMap, key, value) => withinLimit(site, map.put(key, value)),
    { lazy: true },
  ),
  fn('map:entry(xs:anyAtomicType, item()*) as map(*)', (key, value) => XdmMap.EMPTY.put(key, value), { lazy: true }),
  fn('map:remove(map(*), xs:anyAtomicType*) as map(*)', (map: XdmMap, keys: readonly AtomicValue[]) =>
    keys.reduce((rest, key) => rest.remove(key), map),
  ),
  fnAt('map:for-each(map(*), function(xs:anyAtomicType, item()*) as item()*) as item()*', forEach, CALLS),
];
