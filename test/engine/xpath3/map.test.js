import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findLeaf, leavesOf, withLeaf } from '../../../engine/xdm/hash-trie.ts';
import { double, integer, untyped } from '../../../engine/xdm/items.ts';
import { MapBuilder, XdmMap } from '../../../engine/xdm/map.ts';

const KEYS = [
  true,
  false,
  'true',
  '1',
  double(0.5),
  double(Number.NaN),
  ...Array.from({ length: 30 }, (_, n) => integer(n)),
];

test('every version of a map behaves as a copy of a native Map does, in the same order', () => {
  const step = fc.tuple(
    fc.constantFrom('put', 'put', 'put', 'remove', 'read', 'list'),
    fc.nat(3),
    fc.constantFrom(...KEYS),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 150, size: 'max' }), (steps) => {
      const versions = [[XdmMap.EMPTY, new Map()]];
      for (const [index, [action, age, key]] of steps.entries()) {
        const [map, model] = versions.at(-1 - (age % versions.length));
        const copy = new Map(model);
        if (action === 'put') versions.push([map.put(key, `${index}`), copy.set(key, `${index}`)]);
        else if (action === 'list') expect([...map.entries()]).toEqual([...model]);
        else if (action === 'read')
          expect(KEYS.map((each) => map.get(each))).toEqual(KEYS.map((each) => model.get(each)));
        else {
          copy.delete(key);
          versions.push([map.remove(key), copy]);
        }
      }
      for (const [map, model] of versions) expect([map.size, ...map.entries()]).toEqual([model.size, ...model]);
    }),
    { numRuns: 60 },
  );
});

test('a key is found by any value that is the same key, and the last one put is kept', () => {
  const builder = new MapBuilder();
  builder.set(integer(1), 'one');
  builder.set('a', 'letter');
  const map = builder.finish().put(double(1), 'double');
  expect([map.size, map.get(integer(1)), map.call(untyped('a')), map.call('b')]).toEqual([2, 'double', 'letter', []]);
  expect([...map.entries()][0][0]).toEqual(double(1));
});

test('thirty thousand versions stay usable, and each can be added to', () => {
  const versions = [XdmMap.EMPTY];
  for (let count = 0; count < 30_000; count++) versions.push(versions[count].put(`key ${count}`, count));
  const wrong = versions.filter((map, count) => {
    const branch = map.put('branch', count);
    return branch.size !== count + 1 || branch.get(`key ${count}`) !== undefined || branch.get('branch') !== count;
  });
  expect(wrong).toEqual([]);
});

test('ids that have the same hash stay apart', () => {
  const leaves = [{ id: 'true' }, { id: true }, { id: '0.5' }, { id: 0.5 }, { id: true, isLater: true }];
  const trie = leaves.reduce(withLeaf, undefined);
  expect(['true', true, 0.5, false].map((id) => findLeaf(trie, id))).toEqual([
    leaves[0],
    leaves[4],
    leaves[3],
    undefined,
  ]);
  expect(leavesOf(trie)).toHaveLength(4);
});
