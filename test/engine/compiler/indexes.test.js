import fc from 'fast-check';
import { expect, test } from 'vitest';
import { load, root, stylesheet, textOf } from '../helpers.js';

const SEEDED = { seed: 20_262, numRuns: 60 };
const value = fc.string({ unit: fc.constantFrom('a', 'b', '0', '1', '.', 'é', '😀'), maxLength: 3 });
/** One value as one text node, or as two. */
const row = fc.record({ text: value, isSplit: fc.boolean() });
const rows = fc.array(row, { minLength: 10, maxLength: 300, size: 'max' });

function sourceOf(items) {
  const content = ({ text, isSplit }) => (isSplit ? [...text].join('<!---->') : text);
  return `<r>${items.map((item, index) => `<i n="${index}">${content(item)}</i>`).join('')}</r>`;
}

const asNumber = (text) => (/^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : Number.NaN);

test.each([
  ["key('byNode', .)", Object.is],
  ["key('byNode', string())", Object.is],
  ["key('byText', .)", Object.is],
  ['/r/i[. = current()]', Object.is],
  ['/r/i[string() = string(current())]', Object.is],
  ['/r/i[. = number(current())]', (one, other) => asNumber(one) === asNumber(other)],
])('%s finds the equal values, however they are held', async (expression, isEqual) => {
  const keys = '<xsl:key name="byNode" match="i" use=". | ."/><xsl:key name="byText" match="i" use="string()"/>';
  const body = `<xsl:for-each select="r/i"><xsl:for-each select="${expression}"><xsl:value-of select="@n"/>,</xsl:for-each>;</xsl:for-each>`;
  await fc.assert(
    fc.asyncProperty(rows, async (items) => {
      const matches = ({ text }) =>
        items.map((other, index) => (isEqual(text, other.text) ? `${index},` : '')).join('');
      expect(await textOf(keys + root(body), sourceOf(items))).toBe(items.map((item) => `${matches(item)};`).join(''));
    }),
    SEEDED,
  );
});

test('values of every length come whole from a large source, run after run', async () => {
  const texts = Array.from({ length: 40 }, (_, length) => 'abcdefghijklmnopqrstuvwxyz0123456789ABCD'.slice(0, length));
  const body = `<xsl:for-each select="r/t"><xsl:value-of select="concat(translate(., '_', '-'), '|')"/></xsl:for-each>`;
  const processor = await load(stylesheet(`<xsl:output method="text"/>${root(body)}`));
  for (const filler of [1_200_000, 1_100_000, 0, 1_300_000]) {
    const source = `<r>${'<filler-of-a-file/>'.repeat(filler)}${texts.map((text) => `<t>${text}</t>`).join('')}</r>`;
    expect(await processor.transformToXML(source)).toBe(`${texts.join('|')}|`);
  }
});

test('groups and sorted lists come whole from a tree that is large enough to be read ahead', async () => {
  const items = Array.from({ length: 70_000 }, (_, index) => `<i k="${index % 1000}"><v>${index}</v></i>`);
  const body = `<xsl:for-each select="key('k', 999)"><xsl:sort select="v" data-type="number" order="descending"/>
    <xsl:value-of select="concat(v, ' ')"/></xsl:for-each><xsl:value-of select="sum(key('k', 0)/v)"/>`;
  const descending = Array.from({ length: 70 }, (_, index) => `${69_999 - 1000 * index} `).join('');
  const result = await textOf(`<xsl:key name="k" match="i" use="@k"/>${root(body)}`, `<r>${items.join('')}</r>`);
  expect(result).toBe(`${descending}${1000 * 69 * 35}`);
});
