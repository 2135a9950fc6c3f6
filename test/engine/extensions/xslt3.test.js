import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failureOf, load, root, stylesheet } from '../helpers.js';

const MODULES = {
  func: 'functions',
  dyn: 'dynamic',
  str: 'strings',
  math: 'math',
  set: 'sets',
  date: 'dates-and-times',
};
const TOP = `version="3.0" expand-text="yes" extension-element-prefixes="exsl func redirect" exclude-result-prefixes="#all"
  xmlns:my="urn:my" xmlns:saxon="http://icl.com/saxon" xmlns:redirect="http://xml.apache.org/xalan/redirect"
  xmlns:xs="http://www.w3.org/2001/XMLSchema"
  ${Object.entries(MODULES)
    .map(([prefix, name]) => `xmlns:${prefix}="http://exslt.org/${name}"`)
    .join(' ')}`;
const SOURCE = '<r>\n<i n="3">a</i><i n="10">b</i><i n="3">a</i></r>';

const compile = (body, top = '', options = {}) =>
  load(stylesheet(`<xsl:output method="text"/>${top}${root(body)}`, TOP), { xsltVersion: '3.0', ...options });
const run = async (...given) => (await compile(...given)).transformToXML(SOURCE);

describe('extensions in XSLT 3.0', () => {
  test.each([
    ["str:tokenize('a b c')[2]", 'b'],
    ["str:padding(3, 'ab'), str:padding('2', 7)", 'aba 77'],
    ['math:max(//@n), math:power(2, 3) instance of xs:double', '10 true'],
    ['set:distinct(reverse(//i)) ! count(preceding-sibling::i)', '0 1'],
    ["date:year(xs:date('2001-02-03'))", '2001'],
    ["exsl:node-set('a') instance of text(), count(exsl:node-set(//i))", 'true 3'],
    ["(1, 'a', true(), /, map{}) ! exsl:object-type(.)", 'number string boolean node-set external'],
    ["dyn:evaluate('1000000, reverse(//i/@n)[1]')", '1000000 3'],
    ["let $a := 2 return //i ! dyn:evaluate('$a * position() + count(current()/*)')", '3 5 7'],
    ["(5, 6) ! dyn:evaluate('. + 1')", '6 7'],
    ["dyn:sum(//i, '@n * 2'), dyn:map(//i, 'upper-case(.)')", '32 A B A'],
    ["count(dyn:evaluate('1 +'))", '0'],
    ["saxon:eval(saxon:expression('1 to 3')), //i[1]/saxon:line-number()", '1 2 3 2'],
    ["for-each(('a b', 'c'), str:tokenize#1) => count()", '3'],
    ["function-available('str:split'), function-available('str:split', 3)", 'true false'],
    ["('exsl:node-set', 'exsl:other') ! function-available(.)", 'true false'],
    ["('exsl:document', 'func:result', 'saxon:while') ! element-available(.)", 'true true false'],
  ])('%s', async (expression, expected) => {
    expect(await run(`<xsl:value-of select="${expression}"/>`)).toBe(expected);
  });

  test('use-when knows them', async () => {
    expect(await run(`<xsl:text use-when="function-available('exsl:node-set')">yes</xsl:text>`)).toBe('yes');
  });

  test("a func:function has its caller's focus, defaults and recursion", async () => {
    const top = `<func:function name="my:sum"><xsl:param name="n" select="xs:integer(@n)"/>
        <xsl:choose><xsl:when test="$n = 0"><func:result select="0"/></xsl:when>
        <xsl:otherwise><func:result select="$n + my:sum($n - 1)"/></xsl:otherwise></xsl:choose></func:function>
      <func:function name="my:tree"><func:result><a><b/></a></func:result></func:function>
      <func:function name="my:none"/>`;
    expect(await run("{//i/my:sum(), my:sum(2000), my:tree()/a/*/name(), my:none() = ''}", top)).toBe(
      '6 55 6 2001000 b true',
    );
  });

  test.each([
    ['<func:result select="1"/>', '', /only in func:function/],
    ['{my:f()}', '<func:function name="my:f"><func:result/><func:result/></func:function>', /a result already/],
    ['{my:js((1, 2))}', '', /argument 1 of my:js\(\) must be nodes or one atomic value/],
    ['{math:max((1, 2))}', '', /argument 1 of math:max/],
    [`<xsl:variable name="e" select="'dyn:evaluate($e)'"/>{dyn:evaluate($e)}`, '', /deep/],
  ])('%s is refused', async (body, top, message) => {
    const error = await failureOf(run(body, top, { functions: { 'urn:my': { js: () => '' } } }));
    expect(error.message).toMatch(message);
  });

  test('a JavaScript function sees each temporary tree as its own', async () => {
    const functions = { 'urn:my': { name: ([node]) => node.nodeName, same: (nodes) => nodes, twice: (n) => 2 * n } };
    const body = `<xsl:for-each select="1 to 3"><xsl:variable name="e" as="element()"><xsl:element name="e{.}"/></xsl:variable>
      <xsl:text>{my:name($e), my:same($e) is $e, my:twice(.)};</xsl:text></xsl:for-each>`;
    expect(await run(body, '', { functions })).toBe('e1 true 2;e2 true 4;e3 true 6;');
  });

  test.each([
    ['yes', 'xslt'],
    ['no', 'js'],
  ])('override-extension-function="%s" calls the %s function', async (value, expected) => {
    const top = `<xsl:function name="my:f" override-extension-function="${value}">xslt</xsl:function>`;
    expect(await run('{my:f()}', top, { functions: { 'urn:my': { f: () => 'js' } } })).toBe(expected);
  });

  test('exsl:document and redirect:write write files, also after an error was caught', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'xsltkit-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const processor = await compile(`
      <xsl:try><exsl:document href="deep/lost.txt">{error()}</exsl:document><xsl:catch/></xsl:try>
      <exsl:document href="{name(*)}.xml" version="1.0" omit-xml-declaration="yes"><a>{1 to 2}</a></exsl:document>
      <redirect:open file="all.txt"/>
      <xsl:for-each select="//i"><redirect:write select="'all.txt'">{.}</redirect:write></xsl:for-each>`);
    await processor.transformToURI(SOURCE, join(folder, 'main.txt'));
    expect(readdirSync(folder).filter((name) => name.includes('.'))).toEqual(['all.txt', 'main.txt', 'r.xml']);
    expect(['r.xml', 'all.txt'].map((name) => readFileSync(join(folder, name), 'utf8').trim())).toEqual([
      '<a>1 2</a>',
      'aba',
    ]);
  });
});
