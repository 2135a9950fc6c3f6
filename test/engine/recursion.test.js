import { describe, expect, test } from 'vitest';
import { failureOf, load, root, stylesheet, textOf } from './helpers.js';

const call = (name, n, total = '0') =>
  `<xsl:call-template name="${name}"><xsl:with-param name="n" select="${n}"/><xsl:with-param name="total" select="${total}"/></xsl:call-template>`;

const apply = (mode, n, total = '0') =>
  `<xsl:apply-templates select="." mode="${mode}"><xsl:with-param name="n" select="${n}"/><xsl:with-param name="total" select="${total}"/></xsl:apply-templates>`;

/** A template that takes `step` until $n is 0, and then writes $total. It can be called or applied. */
const countdown = (name, step) => `<xsl:template name="${name}" match="/" mode="${name}">
  <xsl:param name="n"/><xsl:param name="total"/>
  <xsl:choose>
    <xsl:when test="$n = 0"><xsl:value-of select="$total"/></xsl:when>
    <xsl:otherwise>${step}</xsl:otherwise>
  </xsl:choose>
</xsl:template>`;

const FUNCTIONS =
  'version="1.0" xmlns:func="http://exslt.org/functions" xmlns:f="urn:f" extension-element-prefixes="func"';

describe('10,000 nested calls', () => {
  const around = `${'('.repeat(10_000)}0${')'.repeat(10_000)}`;
  const addOne = (inner) => `<xsl:variable name="rest">${inner}</xsl:variable><xsl:value-of select="$rest + 1"/>`;
  const locals = Array.from({ length: 60 }, (_, index) => `<xsl:variable name="v${index}" select="$n + ${index}"/>`);
  const allLocals = locals.map((_, index) => `$v${index}`).join(' + ');

  test.each([
    ['by name', `(${call('t', '$n - 1')})`, around],
    ['by rule', `(${apply('t', '$n - 1')})`, around],
    ['in xsl:for-each', `<xsl:for-each select="*/..">(${call('t', '$n - 1')})</xsl:for-each>`, around],
    ['in a sorted loop', `<xsl:for-each select=". | none"><xsl:sort/>(${call('t', '$n - 1')})</xsl:for-each>`, around],
    ['in elements', `<a>(<b>${call('t', '$n - 1')}</b>)</a>`, around],
    ['in a variable', addOne(call('t', '$n - 1')), '10000'],
    ['with many variables', `${locals.join('')}(${call('t', '$n - 1')}<xsl:if test="${allLocals}">)</xsl:if>`, around],
    [
      'in the content of a parameter',
      `<xsl:call-template name="t"><xsl:with-param name="n" select="0"/><xsl:with-param name="total">(${call('t', '$n - 1')})</xsl:with-param></xsl:call-template>`,
      around,
    ],
  ])('%s', async (_, step, expected) => {
    expect(await textOf(root(call('t', 10_000)) + countdown('t', step))).toBe(expected);
  });

  test('through two templates', async () => {
    const templates = countdown('a', `(${call('b', '$n - 1')})`) + countdown('b', `(${apply('a', '$n - 1')})`);
    expect(await textOf(root(call('a', 10_000)) + templates)).toBe(around);
  });

  test('through func:function', async () => {
    const depth = `<func:function name="f:depth"><xsl:param name="n"/><xsl:choose>
      <xsl:when test="$n = 0"><func:result select="0"/></xsl:when>
      <xsl:otherwise><func:result select="1 + f:depth($n - 1)"/></xsl:otherwise></xsl:choose></func:function>`;
    const processor = await load(stylesheet(depth + root('<a b="{f:depth(10000)}"/>'), FUNCTIONS));
    expect(await processor.transformToXML('<doc/>')).toContain('b="10000"');
  });

  test('report each message once', async () => {
    const texts = [];
    const step = `<xsl:message><xsl:value-of select="$n"/></xsl:message>${call('t', '$n - 1')}.`;
    await textOf(root(call('t', 10_000)) + countdown('t', step), '<doc/>', {
      onMessage: ({ text }) => texts.push(text),
    });
    expect(texts).toEqual(Array.from({ length: 10_000 }, (_, index) => `${10_000 - index}`));
  });

  test('end with the error of the innermost', async () => {
    const step = `<xsl:if test="$n = 1"><xsl:message terminate="yes">deep</xsl:message></xsl:if>${call('t', '$n - 1')}.`;
    const error = await failureOf(textOf(root(call('t', 10_000)) + countdown('t', step)));
    expect(error.code).toBe('TERMINATED');
    expect(error.templates[0].label).toContain('name="t"');
  });
});

describe('a document 10,000 elements deep', () => {
  const deep = `${'<a>'.repeat(10_000)}x${'</a>'.repeat(10_000)}`;
  const IDENTITY = '<xsl:template match="node()"><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>';

  test.each([
    ['the built-in rules', '', 'x'],
    ['the identity template', IDENTITY, deep],
    ['xsl:copy-of', root('<xsl:copy-of select="."/>'), deep],
    [
      'a copy in a variable',
      root('<xsl:variable name="v"><xsl:copy-of select="."/></xsl:variable><xsl:copy-of select="$v"/>'),
      deep,
    ],
    ['a pattern with //', '<xsl:template match="b//a//text()">wrong</xsl:template>', 'x'],
    ['the ancestor axis', root('<xsl:value-of select="count(//text()/ancestor::a)"/>'), '10000'],
  ])('passes through %s', async (_, templates, expected) => {
    const processor = await load(stylesheet(`<xsl:output omit-xml-declaration="yes"/>${templates}`));
    expect((await processor.transformToXML(deep)).trim()).toBe(expected);
  });
});

describe('1,000,000 tail calls', () => {
  test.each([
    ['by name', countdown('a', call('a', '$n - 1', '$total + 2'))],
    ['by rule', countdown('a', apply('a', '$n - 1', '$total + 2'))],
    ['inside xsl:if', countdown('a', `<xsl:if test="$n">${call('a', '$n - 1', '$total + 2')}</xsl:if>`)],
    [
      'that are mutual',
      countdown('a', call('b', '$n - 1', '$total + 1')) + countdown('b', call('a', '$n - 1', '$total + 3')),
    ],
  ])('%s', async (_, templates) => {
    expect(await textOf(root(call('a', 1_000_000)) + templates)).toBe('2000000');
  });

  test('along the siblings of a list', async () => {
    const walk = '<xsl:template match="i">.<xsl:apply-templates select="following-sibling::i[1]"/></xsl:template>';
    const result = await textOf(root('<xsl:apply-templates select="*/i[1]"/>') + walk, `<l>${'<i/>'.repeat(1e6)}</l>`);
    expect(result).toHaveLength(1e6);
  });
});

describe('endless recursion names its template and place', () => {
  test.each([
    ['nested', `${call('loop', 1)}.`, 'templateDepth'],
    ['nested, by rule', `${apply('loop', 1)}.`, 'templateDepth'],
    [
      'in a variable',
      `<xsl:variable name="v">${call('loop', 1)}</xsl:variable><xsl:value-of select="$v"/>`,
      'templateDepth',
    ],
    ['in a tail call', call('loop', 1), 'tailCalls'],
    ['in a tail call, by rule', apply('loop', 1), 'tailCalls'],
  ])('%s', async (_, step, limit) => {
    const error = await failureOf(textOf(root(call('loop', 1)) + countdown('loop', step)));
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', limit });
    // The template starts on line 2, and its call stands on line 6.
    expect([2, 6]).toContain(error.line);
    expect(error.templates[0].label).toContain('loop');
    expect(error.templates.length).toBeLessThan(100);
  });

  test('through a built-in rule', async () => {
    const error = await failureOf(
      textOf('<xsl:template match="doc"><xsl:apply-templates select=".."/>.</xsl:template>'),
    );
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', line: 2 });
  });

  test('in func:function', async () => {
    const endless = '<func:function name="f:f"><func:result select="1 + f:f()"/></func:function>';
    const processor = await load(stylesheet(endless + root('<a b="{f:f()}"/>'), FUNCTIONS));
    const error = await failureOf(processor.transformToXML('<doc/>'));
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', line: 2 });
    expect(error.templates[0].label).toContain('f:f');
  });
});
