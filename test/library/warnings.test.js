// What would give a wrong result in silence gets a warning, and failOnWarning makes any warning an error.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { query, transform, transformSync } from '../../library/index.js';
import {
  failureOf,
  listening,
  makeFolder,
  processorFor,
  reply,
  sheet,
  startOrigin,
  textSheet,
  valueSheet,
  XSL,
  xmlSheet,
} from './helpers.js';

const FAIL = { failOnWarning: true };
const warningsOf = async (...call) => (await transform(...call)).messages.map(({ text }) => text);

describe('likely mistakes', () => {
  const vendor = (element, more = '') =>
    xmlSheet(`<o xmlns:saxon="http://icl.com/saxon" xmlns:n="http://saxon.sf.net/">${element}</o>`, more);

  test.each([
    ['<saxon:assign name="a"/>', /^saxon:assign is copied into the result.*no such instruction/],
    ['<n:while test="1"/>', /^n:while is copied into the result/],
    ['<saxon:output href="a"/>', /add "saxon" to extension-element-prefixes/],
  ])("a vendor's instruction that is copied: %s", async (element, text) => {
    expect(await warningsOf(vendor(element), '<r/>')).toEqual([expect.stringMatching(text)]);
    expect(await warningsOf(vendor(element), '<r/>', { compat: 'libxslt' })).toEqual([]);
    expect(await warningsOf(vendor(`<xsl:if test="none">${element}</xsl:if>`), '<r/>')).toEqual([]);
    const alias = '<xsl:namespace-alias stylesheet-prefix="f" result-prefix="xsl"/>';
    expect(await warningsOf(vendor(element, alias), '<r/>')).toEqual([]);
  });

  test.each([
    ['sumary', ['summary'], ['no template has the mode "sumary": did you mean summary?']],
    ['toc', ['toc', 'tco'], ['no xsl:apply-templates has the mode "tco": did you mean toc?']],
    ['plain-text', ['summary'], []],
    ['pass1', ['pass1', 'pass2'], []],
    ['a', ['b'], []],
  ])('the mode %s, with rules in %j', async (applied, modes, expected) => {
    const rules = modes.map((mode) => `<xsl:template match="r" mode="${mode}"/>`).join('');
    const stylesheet = textSheet(`<xsl:apply-templates mode="${applied}"/>`, rules);
    expect(await warningsOf(stylesheet, '<r/>')).toEqual(expected);
    expect(await warningsOf(stylesheet, '<r/>', { compat: 'libxslt' })).toEqual([]);
  });

  test('a parameter that is not declared', async () => {
    const stylesheet = valueSheet('$title', '<xsl:param name="title"/><xsl:variable name="fixed"/>');
    expect(await warningsOf(stylesheet, '<r/>', { params: { titel: 1, fixed: 2 } })).toEqual([
      'there is no parameter titel: did you mean title?',
      'there is no parameter fixed: the stylesheet needs a top-level xsl:param of that name',
    ]);
    expect(await warningsOf(stylesheet, '<r/>', { params: { title: 1 } })).toEqual([]);
    expect(await warningsOf(stylesheet, '<r/>', { params: { titel: 1 }, compat: 'libxslt' })).toEqual([]);
    const { texts, options } = listening();
    const processor = await processorFor(stylesheet, options);
    processor.setParameter('', 'titel', 1);
    processor.transformToXMLSync('<r/>');
    expect(texts).toEqual(['there is no parameter titel: did you mean title?']);
  });

  const competing = (first, second) =>
    textSheet(
      '<xsl:apply-templates select="r/*"/>',
      `<xsl:param name="v"/>\n<xsl:template match="${first}">1</xsl:template>\n<xsl:template match="${second}">2</xsl:template>`,
    );
  const ITEMS = '<r><i a="x" b="y"/><i a="x" b="y"/></r>';

  test.each([
    ['i', 'i'],
    ['i[@a]', 'i[@b]'],
    ['r/i', "i[@a='x']"],
    ['*[@a]', 'r/i'],
    ['r/i', '*[@a]'],
    ['*', 'node()'],
    ['j|i', 'i|k'],
    ['i[generate-id()]', 'i[generate-id()]'],
  ])('%s and %s tie, once in each run', async (first, second) => {
    for (let run = 0; run < 2; run++) {
      const { text, messages } = await transform(competing(first, second), ITEMS);
      const words = `template match="${second}" and template match="${first}" at line 2 both match`;
      expect([text, messages]).toMatchObject(['22', [{ line: 3, text: expect.stringContaining(words) }]]);
    }
    expect(await warningsOf(competing(first, second), ITEMS, { compat: 'libxslt' })).toEqual([]);
  });

  test.each([
    ['i[@c]', 'i[@b]'],
    ["i[@a='y']", "i[@a='x']"],
    ['i', 'i[@a]'],
    ['@*|node()', '*'],
    ['i[@a]', 'i[@a][@b]'],
    ['j', 'i[@a]|i[@b]'],
    ["i[document('none.xml')]", 'i[@a]'],
  ])('%s and %s pass without a word', async (first, second) => {
    expect(await transform(competing(first, second), ITEMS)).toMatchObject({ text: '22', messages: [] });
  });

  test('a parameter that a built-in rule dropped is named by the error', async () => {
    const passing = (name) =>
      textSheet(
        `<xsl:apply-templates><xsl:with-param name="${name}" select="r"/></xsl:apply-templates>`,
        '<xsl:template match="i"><xsl:param name="p"/><xsl:value-of select="$p/@a"/></xsl:template>',
      );
    for (const depth of [1, 2000]) {
      const source = `<r a="x">${'<d>'.repeat(depth)}<i/>${'</d>'.repeat(depth)}</r>`;
      expect(await failureOf(transform(passing('p'), source))).toMatchObject({
        code: 'XPATH_TYPE',
        message: expect.stringMatching(/a built-in template rule dropped the parameter \$p$/),
        hint: expect.stringContaining('--compat libxslt'),
      });
      expect((await transform(passing('p'), source, { compat: 'libxslt' })).text).toBe('x');
      expect((await failureOf(transform(passing('other'), source))).hint).toBeUndefined();
    }
  });
});

describe('failOnWarning', () => {
  test('a lookup that gets a 503 is FETCH_FAILED, and leaves the output file as it was', async () => {
    const origin = await startOrigin({ '*': reply(503, { 'retry-after': '2' }) });
    const stylesheet = valueSheet(`2 * document('${origin.url}/rate')`);
    expect((await transform(stylesheet, '<r/>')).text).toBe('NaN');
    const folder = makeFolder({ out: 'earlier' });
    const processor = await processorFor(stylesheet, FAIL);
    expect(await failureOf(processor.transformToURI('<r/>', folder('out')))).toMatchObject({
      code: 'FETCH_FAILED',
      phase: 'transform',
      line: 1,
      originStatus: 503,
      transient: true,
      retryAfter: 2000,
    });
    expect(readFileSync(folder('out'), 'utf8')).toBe('earlier');
  });

  const LATIN = { bytes: Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>') };
  const lenient = valueSheet('.', '<xsl:template name="t"><xsl:value-of select="$none"/></xsl:template>');

  test.each([
    ['NOT_FOUND', 'transform', { text: valueSheet("document('none.xml')"), baseURI: 'a.xsl' }, '<r/>'],
    ['NOT_FOUND', 'source', valueSheet('.'), { text: '<!DOCTYPE r SYSTEM "none.dtd"><r/>', baseURI: 'a.xml' }],
    ['XML_ENCODING', 'source', valueSheet('.'), LATIN],
    ['UNKNOWN_VARIABLE', 'stylesheet', lenient, '<r/>', { lenient: true }],
    ['INVALID_ARGUMENT', 'stylesheet', valueSheet('.'), '<r/>', { params: { p: 1 } }],
    ['TRANSFORM_FAILED', 'transform', xmlSheet('<xsl:element name="{1}"/>'), '<r/>'],
    ['OUTPUT_INVALID', 'transform', sheet('<xsl:output encoding="none"/>'), '<r/>'],
  ])(
    'gives %s in the phase %s, whether or not a run has gone before',
    async (code, phase, stylesheet, source, options) => {
      const failure = () => failureOf(() => transformSync(stylesheet, source, { ...options, ...FAIL }));
      const first = await failure();
      const { messages } = transformSync(stylesheet, source, options);
      expect(Object.keys(messages[0])).not.toContain('cause');
      for (const error of [first, await failure()])
        expect(error).toMatchObject({ code, phase, message: messages[0].text });
    },
  );

  test('holds even where a fallback catches the error', async () => {
    const folder = makeFolder({
      'a.xml': '<r xmlns:xi="http://www.w3.org/2001/XInclude"><xi:include href="b.xml"><xi:fallback/></xi:include></r>',
      'b.xml': '<!DOCTYPE b SYSTEM "none.dtd"><b/>',
      'a.xsl': `<o xsl:version="3.0" ${XSL}><xsl:try select="doc('b.xml')"><xsl:catch/></xsl:try></o>`,
    });
    const source = { file: folder('a.xml') };
    const included = transform(valueSheet('.'), source, { ...FAIL, parse: { xinclude: true } });
    expect((await failureOf(included)).message).toMatch(/^the DTD was not read/);
    expect((await failureOf(transform({ file: folder('a.xsl') }, source, FAIL))).message).toMatch(/^the DTD was not/);
  });

  test('finds a tie however late it comes', async () => {
    const stylesheet = sheet('<xsl:template match="i[@a]"/><xsl:template match="i[@b]"/>');
    const source = `<r>${'<i b=""/>'.repeat(3000)}<i a="" b=""/></r>`;
    expect((await failureOf(transform(stylesheet, source, FAIL))).message).toMatch(/both match a node/);
  });

  test('lets xsl:message pass, and holds for query', async () => {
    expect(await warningsOf(textSheet('<xsl:message>note</xsl:message>'), '<r/>', FAIL)).toEqual(['note']);
    expect((await failureOf(query('<r xmlns="urn:r"/>', '/r', FAIL))).message).toMatch(/default namespace/);
  });
});
