// The first seeds of `npm run fuzz -- optimiser xsltproc`.
import { expect, test } from 'vitest';
import { AGAINST_ITSELF, AGAINST_XSLTPROC, LATER_AGAINST_ITSELF, runTrial } from '../../scripts/fuzz/differential.ts';
import { textSheet } from '../library/helpers.js';
import { lacks } from '../programs.js';
import { countOutcomes } from './seeds.js';

test('generated stylesheets give one result however they are compiled and run', () => {
  expect(countOutcomes(60, (seed) => runTrial(AGAINST_ITSELF, seed)).agreed).toBeGreaterThan(45);
});

test('generated stylesheets of XSLT 3.0 give one result however they are compiled and run', () => {
  expect(countOutcomes(20, (seed) => runTrial(LATER_AGAINST_ITSELF, seed)).agreed).toBeGreaterThan(14);
});

test.skipIf(lacks('xsltproc'))("generated stylesheets give xsltproc's result", () => {
  expect(countOutcomes(90, (seed) => runTrial(AGAINST_XSLTPROC, seed)).agreed).toBeGreaterThan(70);
});

test.skipIf(lacks('xsltproc'))("a wrong result is not put down to one of libxslt's faults", () => {
  const { xsltkit, xsltproc } = AGAINST_XSLTPROC.ways;
  const ways = { xsltkit: (files) => xsltkit(files).replace('<out', '<out wrong=""'), xsltproc };
  expect(runTrial({ ...AGAINST_XSLTPROC, ways }, 739, 'patterns').report).toMatch(/xsltproc differs/);
});

test.skipIf(lacks('xsltproc')).each([
  [
    'positions in patterns',
    '<xsl:template match="b[1] | b[not(*)]/b/*[last()]" priority="1">B</xsl:template>',
    '<xsl:apply-templates select="/r/a/*"/>',
    'B',
  ],
  [
    "an absolute path in a key's union",
    '<xsl:key name="k" match="x | /*/b" use="1"/>',
    `<xsl:value-of select="count(key('k', 1))"/>`,
    '0',
  ],
  [
    'an empty text node from xsl:number',
    '',
    '<xsl:variable name="v"><xsl:number count="x"/></xsl:variable><xsl:value-of select="count(exsl:node-set($v)/node())"/>',
    '0',
  ],
])('the rewriting for %s keeps the meaning, and gets xsltproc to the right result', (kind, top, body, right) => {
  const original = textSheet(body, top);
  const filesWith = (stylesheet) => ({ 'style.xsl': stylesheet, 'source.xml': '<r><a><c/><b/></a></r>' });
  const { xsltkit, xsltproc } = AGAINST_XSLTPROC.ways;
  const rewritten = AGAINST_XSLTPROC.faults[kind](original);
  expect(rewritten).not.toBe(original);
  expect([xsltkit(filesWith(original)), xsltkit(filesWith(rewritten)), xsltproc(filesWith(rewritten))]).toEqual([
    right,
    right,
    right,
  ]);
});
