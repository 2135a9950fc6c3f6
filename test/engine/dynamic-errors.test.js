import { describe, expect, test } from 'vitest';
import { failureOf, load, root, stylesheet, textOf } from './helpers.js';

const PARAMETERS = '<xsl:param name="text" select="\'a\'"/><xsl:variable name="fragment"><a/></xsl:variable>';

describe('an error while transforming has its place', () => {
  test.each([
    ['<xsl:for-each select="$text">x</xsl:for-each>', 'XPATH_TYPE'],
    ['<xsl:apply-templates select="$text"/>', 'XPATH_TYPE'],
    ['<xsl:value-of select="$text/a"/>', 'XPATH_TYPE'],
    ['<xsl:value-of select="$text[1]"/>', 'XPATH_TYPE'],
    ['<xsl:value-of select="$text | a"/>', 'XPATH_TYPE'],
    ['<xsl:value-of select="count($text)"/>', 'XPATH_TYPE'],
    ['<xsl:value-of select="name($text)"/>', 'XPATH_TYPE'],
    ['<xsl:value-of select="$fragment/a"/>', 'XPATH_TYPE'],
    ['<xsl:value-of select="exsl:none()"/>', 'UNKNOWN_FUNCTION'],
    ['<xsl:value-of select="key($text, 1)"/>', 'TRANSFORM_FAILED'],
    ['<xsl:value-of select="format-number(1, \'0\', $text)"/>', 'TRANSFORM_FAILED'],
    ['<xsl:for-each select="*"><xsl:apply-imports/></xsl:for-each>', 'TRANSFORM_FAILED'],
    ['<e:none xmlns:e="urn:e" xsl:extension-element-prefixes="e"/>', 'TRANSFORM_FAILED'],
    ['<xsl:message terminate="yes">stop</xsl:message>', 'TERMINATED'],
  ])('%s', async (instruction, code) => {
    const error = await failureOf(textOf(PARAMETERS + root(`\n<out>\n${instruction}</out>`)));
    expect(error).toMatchObject({ code, line: 4 });
    expect(error.excerpt).toContain(instruction);
  });
});

test('a fragment that is used as a node-set gets a hint', async () => {
  const error = await failureOf(textOf(PARAMETERS + root('<xsl:value-of select="count($fragment/a)"/>')));
  expect(error.hint).toContain('node-set(');
});

test('the chain of templates is given innermost first, each with the place that it had reached', async () => {
  const error = await failureOf(
    textOf(
      `<xsl:template match="/">
        <a><xsl:apply-templates select="//item" mode="list"/></a></xsl:template>
      <xsl:template match="item" mode="list">
        <b><xsl:call-template name="check"/></b></xsl:template>
      <xsl:template name="check">
        <xsl:if test="@bad"><xsl:message terminate="yes">bad item <xsl:number/></xsl:message></xsl:if></xsl:template>`,
      '<doc><item/><item bad=""/></doc>',
    ),
  );
  expect(error).toMatchObject({ code: 'TERMINATED', phase: 'transform', line: 7 });
  expect(error.message).toContain('bad item 2');
  expect(error.templates).toMatchObject([
    { label: 'template name="check"', line: 7 },
    { label: 'template match="item" mode="list"', line: 5 },
    { label: 'template match="/"', line: 3 },
  ]);
});

describe('a cycle is reported', () => {
  const USE = root('<xsl:value-of select="$a"/>');
  test.each([
    ['a variable and itself', '<xsl:variable name="a" select="$a"/>'],
    ['two variables', '<xsl:variable name="a" select="$b"/><xsl:param name="b"><xsl:copy-of select="$a"/></xsl:param>'],
    [
      'a variable and a template',
      '<xsl:variable name="a"><xsl:call-template name="t"/></xsl:variable><xsl:template name="t"><b c="{$a}"/></xsl:template>',
    ],
    [
      'a key and itself',
      `<xsl:key name="k" match="*" use="key('k', 1)"/><xsl:variable name="a" select="key('k', 1)"/>`,
    ],
  ])('between %s', async (_, declarations) => {
    expect(await failureOf(textOf(declarations + USE))).toMatchObject({ code: 'CIRCULAR_REFERENCE', line: 2 });
  });
});

test('what is not evaluated does not fail', async () => {
  const unreached = [
    'false() and $text/a',
    'true() or exsl:none()',
    'count(none[$text/a])',
    'count(none[. = $text/a])',
  ];
  const instructions = unreached.map((expression) => `<xsl:value-of select="${expression}"/>`).join(',');
  const emptyLoop = '<xsl:for-each select="none"><xsl:value-of select="count($text//a)"/></xsl:for-each>';
  expect(await textOf(PARAMETERS + root(instructions + emptyLoop))).toBe('false,true,0,0');
});

test('a processor is as good as new after a failure in the middle of a variable', async () => {
  const processor = await load(
    stylesheet(`<xsl:output method="text"/>
      <xsl:variable name="v"><a b="c">(<xsl:if test="/bad"><xsl:message terminate="yes"/></xsl:if>)</a></xsl:variable>
      ${root('[<xsl:value-of select="$v"/>]')}`),
  );
  expect((await failureOf(processor.transformToXML('<bad/>'))).code).toBe('TERMINATED');
  expect(await processor.transformToXML('<good/>')).toBe('[()]');
});

test('a warning has the place of the instruction that was recovered from', async () => {
  const reported = [];
  const late = root('<out><child/>\n<xsl:attribute name="late"/></out>');
  const processor = await load(stylesheet(late), { onMessage: (message) => reported.push(message) });
  expect(await processor.transformToXML('<doc/>')).toMatch(/<out( xmlns:exsl="[^"]*")?><child\/><\/out>/);
  expect(reported).toMatchObject([{ kind: 'warning', line: 3 }]);
});
