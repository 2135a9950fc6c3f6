import fc from 'fast-check';
import { expect, test } from 'vitest';
import { xmlEvents } from '../../../scripts/conformance/xml-events.ts';
import { transform, xmlSheet } from '../../library/helpers.js';
import { root, textOf } from '../helpers.js';

const SEEDED = { seed: 20_261, numRuns: 150 };
const textFrom = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });

test('sorting on two keys is stable, by code point and with NaN first', async () => {
  const row = fc.tuple(textFrom('a', 'a', 'a', 'B', '\uff5e', '😀'), fc.constantFrom('x', '-1', '0', '2.5', '10'));
  const byText = (one, other) => Buffer.compare(Buffer.from(one), Buffer.from(other));
  const numberOf = (text) => (text === 'x' ? -99 : Number(text));
  const order = (sign) => (sign < 0 ? 'descending' : 'ascending');
  const sign = fc.constantFrom(1, -1);
  await fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 200, size: 'max' }), sign, sign, async (rows, first, second) => {
      const source = `<r>${rows.map(([t, n], index) => `<i t="${t}" n="${n}">${index},</i>`).join('')}</r>`;
      const sorts = `<xsl:sort select="@t" order="${order(first)}"/><xsl:sort select="@n" data-type="number" order="${order(second)}"/>`;
      const expected = [...rows.entries()].sort(
        ([, one], [, other]) => first * byText(one[0], other[0]) || second * (numberOf(one[1]) - numberOf(other[1])),
      );
      const result = await textOf(root(`<xsl:apply-templates select="r/i">${sorts}</xsl:apply-templates>`), source);
      expect(result).toBe(expected.map(([index]) => `${index},`).join(''));
    }),
    SEEDED,
  );
});

test('tests for emptiness and equality agree with the string-value', async () => {
  const tests = [
    ['boolean(normalize-space())', (text) => text.trim() !== ''],
    ["normalize-space(.) = ''", (text) => text.trim() === ''],
    ["normalize-space(concat(., '')) != ''", (text) => text.trim() !== ''],
    ['string-length(normalize-space(none)) = 0', () => true],
    ['string-length() > 0', (text) => text !== ''],
    ['not(string(.))', (text) => text === ''],
    [". = ''", (text) => text === ''],
    [". = 'é'", (text) => text === 'é'],
    [". != 'a '", (text) => text !== 'a '],
    ['. = string()', () => true],
    ['normalize-space()', (text) => text.split(/\s+/).filter(Boolean).join(' ')],
  ];
  const style = `<xsl:template match="r">${tests.map(([select]) => `<xsl:value-of select="${select}"/>|`).join('')}</xsl:template>`;
  await fc.assert(
    fc.asyncProperty(textFrom(' ', '\n', '\t', 'a', 'é', '<b x="y"/>', '<!--c-->', '<b> </b>'), async (content) => {
      const text = content.replace(/<[^>]*>/g, '');
      expect(await textOf(style, `<r>${content}</r>`)).toBe(tests.map(([, answer]) => `${answer(text)}|`).join(''));
    }),
    SEEDED,
  );
});

test.each([
  ['<w>', '<a n="1">é<b m="&lt;">x</b><!--c--><?p q?></a>'],
  ['<w xmlns="urn:w">', '<p:a xmlns:p="urn:p"><b p:m="1"/></p:a>'],
  ['<w xmlns:p="urn:w">', '<a xmlns:p="urn:p"><p:b/><b xmlns="urn:d"><c/></b></a>'],
  ['<w>', '<a xmlns="urn:d" xml:lang="en"><b/>t</a>'],
])('a copy in %s of %s is the same through a node-set', async (wrapper, source) => {
  const content = `${wrapper}[<xsl:copy-of select="/"/><xsl:copy-of select="*/*"/>]</w>`;
  const indirect = `<xsl:variable name="v">${content}</xsl:variable><xsl:copy-of select="exsl:node-set($v)/*"/>`;
  const eventsOf = async (body) => xmlEvents(await transform(xmlSheet(body), source));
  expect(await eventsOf(indirect)).toEqual(await eventsOf(content));
});
