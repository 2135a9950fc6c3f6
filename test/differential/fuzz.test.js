// The first seeds of `npm run fuzz`.
import { expect, test } from 'vitest';
import { attempt } from '../../scripts/fuzz/attempt.ts';
import { checkHostileText } from '../../scripts/fuzz/hostile.ts';
import { TARGETS } from '../../scripts/fuzz/targets.ts';
import { countOutcomes } from './seeds.js';

test.each(Object.keys(TARGETS))('damaged %s input gives a result or an XsltError', (name) => {
  // Inputs that were all refused would leave everything after the first check untried.
  expect(countOutcomes(400, (seed) => attempt(TARGETS[name], seed)).accepted).toBeGreaterThan(10);
});

test('hostile text stays data', () => {
  expect(countOutcomes(100, checkHostileText)).toEqual({ 'stayed data': 100 });
});

test('a crash is reported', () => {
  const crashing = { generate: () => ({ 'source.xml': '<a/>' }), run: (files) => files.none.length };
  expect(attempt(crashing, 7).report).toMatch(/^seed 7: TypeError.*<a\/>/s);
});
