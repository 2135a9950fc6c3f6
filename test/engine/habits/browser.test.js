import { expect, test } from 'vitest';
import { root } from '../../browser/site.js';
import { transform } from '../../library/helpers.js';

const TEXT = '<xsl:output method="text"/>';
const run = (style, source = '<l/>') => transform(style, source, { compat: 'browser' });

// Each result is that of Chromium 156 with its own XSLT.
test.each([
  ['<xsl:sort/>', 'b A é a Z B _ 10 9 ä z', '_109AaäBbéZz'],
  ['<xsl:sort order="descending"/>', 'b A a B', 'bBaA'],
  ['<xsl:sort case-order="lower-first"/>', 'b A a B', 'aAbB'],
  ['<xsl:sort lang="sv"/>', 'z ä a A', 'Aazä'],
  ['<xsl:sort select="1"/><xsl:sort lang="sv" case-order="lower-first"/>', 'z ä A a', 'Aaäz'],
])('%s collates', async (keys, words, expected) => {
  const style = root(`<xsl:for-each select="//i">${keys}<xsl:value-of select="."/></xsl:for-each>`, TEXT);
  expect(await run(style, `<l><i>${words.replaceAll(' ', '</i><i>')}</i></l>`)).toBe(expected);
});

test.each([
  ["function-available('exsl:node-set')", 'true'],
  ["function-available('exsl:object-type')", 'false'],
  ["function-available('str:split')", 'false'],
  ["element-available('exsl:document')", 'false'],
  ["element-available('xsl:document')", 'false'],
  ["element-available('xsl:sort')", 'true'],
  ["number('-')", 'NaN'],
  ['1 div 3', '0.333333333333333'],
])('%s is %s', async (expression, expected) => {
  const prefixes = 'xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings"';
  expect(await run(root(`<xsl:value-of ${prefixes} select="${expression}"/>`, TEXT))).toBe(expected);
});

test.each([
  ['<html><head/></html>', '<html><head><meta charset="UTF-8"></head></html>'],
  ['<html><head><meta charset="latin1"/></head></html>', '<html><head><meta charset="UTF-8"></head></html>'],
  ['<a href=" é x[1]|" title="&amp;{{x}}"/>', '<a href=" %C3%A9%20x[1]|" title="&amp;{x}"></a>'],
  ['<b><wbr/><embed/><li/></b>', '<b><wbr>\n<embed><li></li></b>'],
  ['<xmp>&lt;</xmp>', '<xmp><</xmp>'],
])('%s is written in HTML as %j', async (body, expected) => {
  expect(await run(root(body, '<xsl:output method="html"/>'))).toBe(expected);
});

test('a stylesheet runs as 1.0 whatever its label, and what libxslt tolerates needs no option', async () => {
  const body = `a<xsl:param name="p"/><xsl:value-of select="'1' + 1"/>`;
  for (const version of ['1.0', '2.0']) expect(await run(root(body, TEXT).replace('1.0', version))).toBe('2');
});
