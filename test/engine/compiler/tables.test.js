// A search that is repeated gets a table, which must not show in a result.
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { IDIOMS, stylesheetOf } from '../../../bench/idioms/cases.ts';
import { RECORDS } from '../../../bench/shared/documents.ts';
import { Memo } from '../../../engine/runtime/indexes/memo.ts';
import { View } from '../../../engine/runtime/indexes/view.ts';
import { compileInMemory } from '../../../scripts/fuzz/engine.ts';
import { failureOf, root, stylesheet, textOf } from '../helpers.js';

afterEach(() => vi.restoreAllMocks());

const forEach = (select, value) =>
  root(`<xsl:for-each select="${select}"><xsl:value-of select="${value}"/>,</xsl:for-each>`);
const listOf = (length, item) => `<r>${Array.from({ length }, (_, index) => item(index)).join('')}</r>`;
const sum = (rows) => rows.reduce((total, { v }) => total + Number(v), 0);

const row = (value) => fc.record({ k: fc.constantFrom('a', 'b'), v: value });
const tables = fc
  .constantFrom(
    fc.integer({ min: -5, max: 40 }).map(String),
    fc.constantFrom('0.1', '0.2', '0.7', '100.01', '-3.3'),
    fc.constantFrom('9007199254740992', '1', '-9007199254740991'),
    fc.constantFrom('1', '2', '3', '4', '5', '6', '7', 'none'),
  )
  .chain((value) => fc.array(row(value), { minLength: 70, maxLength: 150, size: 'max' }));

test.each([
  ['sum(preceding-sibling::i/@v)', ({ before }) => sum(before)],
  ['sum(following::i/@v)', ({ after }) => sum(after)],
  ['sum((. | preceding::i)/@v)', ({ before, own }) => sum([...before, own])],
  ['sum(following-sibling::i/@v | @v)', ({ after, own }) => sum([own, ...after])],
  ['sum(preceding::i[@k = current()/@k]/@v)', ({ before, own }) => sum(before.filter(({ k }) => k === own.k))],
  ['sum(../i[@v >= current()/@v]/@v)', ({ all, own }) => sum(all.filter(({ v }) => +v >= +own.v))],
  ['count(following::i[current()/@v > @v])', ({ after, own }) => after.filter(({ v }) => +v < +own.v).length],
  ['count(preceding::*)', ({ before }) => before.length],
  ['number(@v = following-sibling::i/@v)', ({ after, own }) => +after.some(({ v }) => v === own.v)],
  ['number(preceding::i/@v > @v)', ({ before, own }) => +before.some(({ v }) => +v > +own.v)],
  ['number(preceding::i[@v > current()/@v][1]/@v)', ({ before, own }) => +before.findLast(({ v }) => +v > +own.v)?.v],
])('%s is what a walk in document order gives, to the last digit', async (expression, expected) => {
  await fc.assert(
    fc.asyncProperty(tables, async (all) => {
      const source = listOf(all.length, (index) => `<i k="${all[index].k}" v="${all[index].v}"/>`);
      const printed = (await textOf(forEach('r/i', expression), source)).split(',').slice(0, -1);
      const around = (own, index) => ({ all, own, before: all.slice(0, index), after: all.slice(index + 1) });
      expect(printed.map(Number)).toEqual(all.map(around).map(expected));
    }),
    { seed: 15, numRuns: 12 },
  );
});

/** These are answered by a memo or by the summary of a node-set. */
const WITHOUT_TABLE = [
  'referred',
  'member',
  'maximum',
  'maximum-from-field',
  'total-of-key',
  'row-by-position',
  'in-an-inner-loop',
];

test.each(Object.keys(IDIOMS))("the benchmark's %s gives the unoptimised result", (name) => {
  const records = Array.from({ length: 600 }, (_, index) => RECORDS.part(index, 600)).join('');
  const files = { 'style.xsl': stylesheetOf(IDIOMS[name]), 'source.xml': RECORDS.open + records + RECORDS.close };
  const expected = compileInMemory(files, { optimize: false })();
  const uses = ['take', 'total'].map((method) => vi.spyOn(View.prototype, method));
  expect(compileInMemory(files)()).toBe(expected);
  expect(uses.some(({ mock }) => mock.calls.length > 0)).toBe(!WITHOUT_TABLE.includes(name));
});

test('an error counts only where the search itself meets it', async () => {
  const source = listOf(60, (index) => (index === 59 ? '<i bad="1"/>' : '<i/>'));
  const style = (axis) =>
    `<xsl:param name="text" select="'t'"/>${forEach('r/i', `count(${axis}::i[not(@bad and $text/x)])`)}`;
  expect(await textOf(style('preceding'), source)).toBe(Array.from({ length: 60 }, (_, index) => `${index},`).join(''));
  expect(await failureOf(textOf(style('following'), source))).toMatchObject({ code: 'XPATH_TYPE' });
});

test('a guard keeps a probe from failing', async () => {
  const style = `<xsl:param name="other"/><xsl:template match="i"><xsl:param name="p" select="$other"/>
    <xsl:value-of select="count(../i[$p and @k = $p/@k])"/></xsl:template>`;
  expect(
    await textOf(
      style,
      listOf(60, () => '<i k="1"/>'),
    ),
  ).toBe('0'.repeat(60));
});

test("libxslt's ids are handed out in the order of a scan", () => {
  const value = "concat(count(preceding-sibling::i[generate-id(@k) = 'id3']), generate-id())";
  const files = { 'style.xsl': stylesheet(forEach('r/i', value)), 'source.xml': listOf(60, () => '<i k="1"/>') };
  const run = (optimize) => compileInMemory(files, { compat: 'libxslt', optimize })();
  expect(run(true)).toBe(run(false));
});

test('a variable for a sideways path keeps its origin, in a loop and in a dynamic expression', async () => {
  const style = root(`<xsl:for-each select="r/i[3]"><xsl:variable name="before" select="preceding-sibling::i"/>
    <xsl:for-each select="../i" xmlns:dyn="http://exslt.org/dynamic">
      <xsl:value-of select="concat($before[last()], $before[1], dyn:evaluate('count($before)'), ' ')"/>
    </xsl:for-each></xsl:for-each>`);
  expect(await textOf(style, '<r><i>a</i><i>b</i><i>c</i></r>')).toBe('ba2 ba2 ba2 ');
});

test.each([
  (inner) => `following::i[${inner}]`,
  (inner) => `@k = preceding::i[${inner}]/@k`,
  (inner) => `count(following::i[${inner}]/@k) > 1`,
  (inner) => `/r/i[@k = current()/self::*[${inner}]/@k]`,
  (inner) => `$p = following::i[${inner}]`,
  (inner) => `(preceding::i | following::i)[${inner}] = 1`,
])('code does not double with each level of predicates (%#)', async (wrap) => {
  let expression = 'false()';
  for (let level = 0; level < 24; level++) expression = wrap(expression);
  const style = `<xsl:param name="p"/>${forEach('r/i', `boolean(${expression})`)}`;
  expect(await textOf(style, '<r><i k="1"/><i k="1"/></r>')).toBe('false,false,');
});

test('a memo keeps the values of wide anchors, in room that the size of the tree bounds', () => {
  const tree = { count: 1000, end: new Int32Array(1000).fill(1000) };
  const memo = new Memo({ tree, resetLater() {} });
  const anchors = Array.from({ length: 100 }, (_, index) => index + 1);
  for (const anchor of anchors) memo.keep(new Array(500), anchor);
  const held = anchors.reverse().filter((anchor) => memo.holds(anchor));
  expect(held.length).toBeGreaterThan(1);
  expect(held.length).toBeLessThan(12);
});
