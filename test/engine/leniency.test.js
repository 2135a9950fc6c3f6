import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { makeFolder } from '../library/cache/folder.js';
import { lacks } from '../programs.js';
import { failureOf, load, root, stylesheet } from './helpers.js';

const SOURCE = '<r><i>b</i><i>a</i><i>c</i></r>';
const ATTRIBUTES =
  'version="1.0" xmlns:func="http://exslt.org/functions" extension-element-prefixes="func" exclude-result-prefixes="exsl"';
const COMMON = `<xsl:output omit-xml-declaration="yes"/><xsl:variable name="g" select="5"/>
<xsl:template name="p" match="r" mode="p"><xsl:param name="a" select="0"/><xsl:value-of select="$a"/></xsl:template>`;

const declaring = (declarations) => stylesheet(COMMON + declarations, ATTRIBUTES);
const running = (instructions) => declaring(root(instructions));
const guarded = (instructions, test) => running(`[<xsl:if test="${test}">${instructions}</xsl:if>]`);
const value = (select) => `<xsl:value-of select="${select}"/>`;
const passing = (number) => `<xsl:with-param name="a" select="${number}"/>`;
const eachItem = (content) => `<xsl:for-each select="r/i">${content}</xsl:for-each>`;
const rule = (content, attributes = '') => `<xsl:template match="i" ${attributes}>${content}</xsl:template>`;

async function run(style, options) {
  const warnings = [];
  const processor = await load(style, { lenient: true, onMessage: ({ text }) => warnings.push(text), ...options });
  return { result: (await processor.transformToXML(SOURCE)).trim(), warnings };
}

function xsltproc(style) {
  const path = makeFolder({ 'style.xsl': style, 'source.xml': SOURCE });
  const { status, stdout } = spawnSync('xsltproc', [path('style.xsl'), path('source.xml')], { encoding: 'utf8' });
  return { status, result: stdout.trim() };
}

const hasXsltproc = !lacks('xsltproc');

/** `peer` gave the result: xsltproc 1.1.35, or else Xalan 2.7. */
async function expectTolerated(style, result, peer) {
  expect((await failureOf(load(style))).hint).toContain('lenient: true');
  expect(await run(style)).toEqual({ result, warnings: [expect.stringContaining('xsltkit check')] });
  if (peer !== 'xsltproc') return;
  expect((await run(style, { compat: 'libxslt' })).result).toBe(result);
  if (hasXsltproc) expect(xsltproc(style)).toEqual({ status: 0, result });
}

describe('a fault with a meaning', () => {
  test.each([
    ['xalan', `<xsl:variable name="a" select="1"/><xsl:variable name="a" select="$a + 1"/>${value('$a')}`, '2'],
    ['xsltproc', `<xsl:call-template name="p">${passing(1)}${passing(2)}</xsl:call-template>`, '2'],
    ['xsltproc', `<xsl:apply-templates mode="p">${passing(1)}${passing(2)}</xsl:apply-templates>`, '2'],
    ['xsltproc', `<xsl:call-template name="p">text<b/>${passing(1)}</xsl:call-template>`, '1'],
    ['xsltproc', '<xsl:call-template name="p"><xsl:param name="a" select="1"/></xsl:call-template>', '0'],
    [
      'xsltproc',
      '<xsl:call-template name="p"><xsl:with-param name="a" select="1">x</xsl:with-param></xsl:call-template>',
      '1',
    ],
    ['xsltproc', '<xsl:choose><xsl:when test="1">w</xsl:when><b/></xsl:choose>', 'w'],
    ['xalan', '<xsl:choose><xsl:when test="0"/>text<xsl:otherwise>o</xsl:otherwise></xsl:choose>', 'o'],
    ['xalan', '<xsl:choose><xsl:otherwise>o</xsl:otherwise></xsl:choose>', 'o'],
    [
      'xsltproc',
      '<xsl:choose><xsl:when test="0"/><xsl:otherwise>o</xsl:otherwise><xsl:when test="1"/></xsl:choose>',
      'o',
    ],
    ['xsltproc', '<xsl:value-of select="1" unknown="x">text</xsl:value-of>', '1'],
    ['xsltproc', '<xsl:text disable-output-escaping="true">&lt;</xsl:text>', '&lt;'],
    ['xsltproc', eachItem('<xsl:number level="all"/>'), '123'],
    ['xsltproc', eachItem(`<xsl:sort order="desc"/>${value('.')}`), 'abc'],
    ['xalan', eachItem(`-<xsl:sort/>${value('.')}`), '-a-b-c'],
    ['xsltproc', '<xsl:unknown><xsl:fallback>f</xsl:fallback></xsl:unknown>', 'f'],
    ['xsltproc', '<xsl:processing-instruction>x</xsl:processing-instruction>y', 'y'],
    ['xsltproc', '<a xsl:use-attribute-sets="none"/>', '<a/>'],
    ['xsltproc', value('r/i |'), 'b'],
    ['xsltproc', value('count(r/exsl :i)'), '0'],
    ['xalan', value("concat(1 ! = 2, $ g, r/ /i, '! =')"), 'true5b! ='],
    ['xsltproc', '<a b="{1}}"/>', '<a b="1"/>'],
    ['xsltproc', '<a b="x{}y"/>', '<a b="xy"/>'],
    ['xsltproc', value('1e3'), '1000'],
    ['xsltproc', value('1 div2'), '0.5'],
  ])('as in %s: %s', (peer, instructions, result) => expectTolerated(running(instructions), result, peer));

  const shown = (select) => root(value(select));
  test.each([
    ['xalan', rule(`t<xsl:param name="p" select="1"/>${value('$p')}`), 't1t1t1'],
    ['xalan', rule(`<xsl:param name="p" select="1"/><xsl:variable name="p" select="2"/>${value('$p')}`), '222'],
    ['xsltproc', rule(`<xsl:param name="p" select="1">x</xsl:param>${value('$p')}`), '111'],
    ['xsltproc', rule('A', 'priority="high"') + rule('B', 'priority="-0.1"'), 'AAA'],
    ['xsltproc', rule('A', 'mode="#all"'), 'bac'],
    ['xsltproc', rule('A', 'mode=""'), 'bac'],
    ['xalan', rule('A', 'name="a b"'), 'AAA'],
    ['xsltproc', '<xsl:template match="i|">A</xsl:template>', 'AAA'],
    ['xsltproc', '<xsl:template match="z||i">A</xsl:template>', 'bac'],
    ['xsltproc', '<xsl:template match="z[none:x]"/><xsl:template match="z[none()]"/>', 'bac'],
    ['xalan', `<xsl:variable name="g" select="6"/>${shown('$g')}`, '6'],
    ['xsltproc', `<xsl:key name="k" match="i/." use="."/>${shown("key('k', 'a')")}`, 'a'],
    ['xsltproc', '<xsl:key name="a k" match="none:a" use="."/>', 'bac'],
    ['xalan', '<xsl:key name="k" match="a"/><xsl:key use="a" match="a"/>', 'bac'],
    ['xsltproc', '<xsl:strip-space/><xsl:strip-space elements="a,b none:a"/>', 'bac'],
    ['xsltproc', '<xsl:output method="unknown" unknown="x"/>', 'bac'],
    [
      'xsltproc',
      `<xsl:decimal-format NaN="a"/><xsl:decimal-format digit="!"/>${shown("format-number('x', '0')")}`,
      'a',
    ],
    [
      'xsltproc',
      `<xsl:decimal-format name="f" NaN="a"/><xsl:decimal-format name="f" NaN="b"/>${shown("format-number('x', '0', 'f')")}`,
      'a',
    ],
    ['xsltproc', '<xsl:decimal-format name="none:f" digit="##"/>', 'bac'],
    ['xsltproc', '<xsl:attribute-set><b/></xsl:attribute-set>', 'bac'],
    ['xalan', '<xsl:attribute-set name="s" use-attribute-sets="s"/>', 'bac'],
    ['xsltproc', '<xsl:namespace-alias result-prefix="none"/>', 'bac'],
    ['xsltproc', '<func:function name="f"><func:result select="1">x</func:result></func:function>', 'bac'],
    ['xalan', 'text<unqualified/><xsl:unknown/><xsl:if test="1"/>', 'bac'],
  ])('as in %s: %s', (peer, declarations, result) => expectTolerated(declaring(declarations), result, peer));

  test.each(['', 'version="1.0" exclude-result-prefixes="#all"', 'version="1.0" unknown="x"'])(
    'on the root: %s',
    (attributes) => expectTolerated(stylesheet(COMMON, attributes), 'bac', 'xsltproc'),
  );

  test('a simplified stylesheet with no version, as in Xalan', () =>
    expectTolerated(
      `<html xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${value('1')}</html>`,
      '<html>1</html>',
      'xalan',
    ));
});

describe('a fault with no meaning', () => {
  async function expectStaticError(style) {
    const { code, message, line, column, excerpt, hint, phase } = await failureOf(load(style, { lenient: false }));
    const processor = await load(style, { lenient: true });
    expect(await failureOf(processor.transformToXML(SOURCE))).toMatchObject({
      code,
      message,
      line,
      column,
      excerpt,
      hint,
      phase,
    });
  }

  describe.each([
    ...['$gg', '1 + none()', 'count()', 'none:a', 'r[none:f()]', '$none:v'].map((select) => [
      'xsltproc',
      value(select),
    ]),
    ...['r/', '1 eq 1', 'r/string()', 'concat(1, 2,)'].map((select) => ['xalan', value(select)]),
    ['xsltproc', '<xsl:call-template name="pp"/>'],
    ['xsltproc', '<xsl:param name="late"/>'],
    ['xsltproc', eachItem('<b/><xsl:sort/>')],
    ['xsltproc', '<xsl:for-each-group select="r" group-by="."/>'],
    ['xsltproc', '<a xsl:use-attribute-sets="none:s"/>'],
    ['xsltproc', '<a b="1}y"/>'],
    ['xalan', '<a b="x{1"/>'],
    ['xalan', '<xsl:value-of selcet="1"/>'],
    ['xalan', '<xsl:choose><xsl:when/></xsl:choose>'],
    ['xalan', '<xsl:variable name="a b"/>'],
    ['xalan', '<xsl:apply-templates mode="#current"/>'],
    ['xalan', '<xsl:number count="."/>'],
    ['xalan', '<xsl:when test="1"/>'],
    ['xalan', '<xsl:text><b/></xsl:text>'],
    ['xalan', '<func:result select="1"/>'],
  ])('that %s runs: %s', (peer, instructions) => {
    test('does no harm unless it is reached', () => expectTolerated(guarded(instructions, 'z'), '[]', peer));
    test('then gives the error of a strict reading', () => expectStaticError(guarded(instructions, 'r')));
  });

  test.each(['false() and $none', 'false() and none:f()', 'boolean(z[@a = $none])', "function-available('f') and f()"])(
    'is not reached in %s',
    (select) => expectTolerated(running(value(select)), 'false', 'xsltproc'),
  );

  test.each([
    `<xsl:key name="k" match="none:a" use="."/>${root(value("key('k', 'a')"))}`,
    `<xsl:attribute-set name="s" use-attribute-sets="s"/>${root('<a xsl:use-attribute-sets="s"/>')}`,
    '<xsl:template match="i[$none]"/>',
    `<xsl:variable name="v" select="none()"/>${root(`<xsl:value-of xmlns:d="http://exslt.org/dynamic" select="d:evaluate('$v')"/>`)}`,
  ])('is reached in a declaration: %s', (declarations) => expectStaticError(declaring(declarations)));
});

test.each([
  guarded(value('1 +'), 'z'),
  guarded(value('r[]'), 'z'),
  guarded('<xsl:variable name="a" select="1">x</xsl:variable>', 'z'),
  declaring('<xsl:template name="p"/>'),
  declaring('<xsl:template match="none:i"/>'),
  declaring('<xsl:variable select="1"/>'),
  `<page>${stylesheet('')}</page>`,
])('what neither peer runs is still refused: %#', async (style) => {
  const { code, message, hint } = await failureOf(load(style));
  expect(await failureOf(load(style, { lenient: true }))).toMatchObject({ code, message, hint, phase: 'stylesheet' });
  expect(hint ?? '').not.toContain('lenient');
});

test('the hint keeps its suggestion, and names the option only to those who have not chosen', async () => {
  const style = running(value('$gg'));
  expect((await failureOf(load(style))).hint).toMatch(/\$g\b.*lenient: true/);
  expect((await failureOf(load(style, { lenient: false }))).hint).not.toContain('lenient');
});

describe('under compat', () => {
  const compat = 'libxslt';

  test('lenient adds what xsltproc runs, in silence', async () => {
    const style = guarded('<xsl:param name="late"/>', 'z');
    expect(await run(style, { compat })).toEqual({ result: '[]', warnings: [] });
    expect((await failureOf(load(style, { compat }))).code).toBe('STYLESHEET_INVALID');
  });

  test('what only Xalan runs is refused', async () => {
    const error = await failureOf(run(guarded('<xsl:value-of/>', 'z'), { compat }));
    expect(error).toMatchObject({ code: 'STYLESHEET_INVALID', phase: 'stylesheet' });
  });

  test.each([
    [running('[<xsl:choose><xsl:when test="0"/><b/><xsl:otherwise>o</xsl:otherwise></xsl:choose>]'), '[]'],
    [declaring(rule(`t<xsl:param name="p" select="1"/>${value('$p')}`)), '111'],
    [declaring(`<xsl:param name="g" select="6"/>${root(value('$g'))}`), '5'],
  ])("the meaning is xsltproc's: %#", async (style, result) => {
    expect((await run(style, { compat })).result).toBe(result);
    if (hasXsltproc) expect(xsltproc(style)).toEqual({ status: 0, result });
  });
});

test.each(['1.0', '4.0', '4.01', '5.0', 'other'])('the html method takes the version %s', async (version) => {
  const style = declaring(`<xsl:output method="html" version="${version}"/>${root('<p><br/></p>')}`);
  expect(await run(style, { lenient: false })).toEqual({ result: '<p><br></p>', warnings: [] });
});
