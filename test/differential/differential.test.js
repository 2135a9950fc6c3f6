// The first seeds of `npm run fuzz -- optimiser xsltproc`.
import { expect, test } from 'vitest';
import { AGAINST_ITSELF, AGAINST_XSLTPROC, runTrial } from '../../scripts/fuzz/differential.ts';
import { lacks } from '../programs.js';
import { countOutcomes } from './seeds.js';

test('generated stylesheets give one result however they are compiled and run', () => {
  expect(countOutcomes(60, (seed) => runTrial(AGAINST_ITSELF, seed)).agreed).toBeGreaterThan(45);
});

test.skipIf(lacks('xsltproc'))("generated stylesheets give xsltproc's result", () => {
  expect(countOutcomes(90, (seed) => runTrial(AGAINST_XSLTPROC, seed)).agreed).toBeGreaterThan(70);
});
