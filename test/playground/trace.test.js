import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decode } from '../../browser/workbench/decode.js';
import { environmentOf, resourceOf } from '../../browser/workbench/inputs.js';
import { query as ask } from '../../browser/workbench/query.js';
import { transform as work } from '../../browser/workbench/transform.js';
import * as xslt3 from '../../browser/workbench/xslt3.js';
import { builtInFunctions } from '../../engine/compiler/xpath/functions/resolve.js';
import { GeneratedProgram } from '../../engine/compiler/xslt/program.js';
import { checkStylesheet, readStylesheet } from '../../engine/compiler/xslt/read.js';
import { xmlSource } from '../../engine/xml/parse.js';
import { ELEMENTS, FUNCTIONS } from '../../playground/client/editing/vocabulary.js';
import { XSLT_3 } from '../../playground/client/editing/vocabulary3.js';
import { samples } from '../../playground/samples.js';
import { requestOf } from '../../playground/workspace/request.js';

const transform = (request) => work(request, () => xslt3);
const query = (request) => ask(request, () => xslt3);

const sheet = (body) =>
  `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:exsl="http://exslt.org/common"
    xmlns:func="http://exslt.org/functions" xmlns:my="urn:my" extension-element-prefixes="exsl func"
    exclude-result-prefixes="my">${body}</xsl:stylesheet>`;
const root = (body, top = '') => sheet(`${top}<xsl:template match="/">${body}</xsl:template>`);
const SOURCE = '<r><i n="1">é😀</i><i n="2">b<!--c--></i></r>';

function run(stylesheet, source = SOURCE, rest = {}) {
  const files = [
    { name: 'a.xml', text: source },
    { name: 'a.xsl', text: stylesheet },
  ];
  return transform({
    source: files[0],
    stylesheet: files[1],
    files,
    from: 'xml',
    parameters: {},
    traces: true,
    ...rest,
  });
}

/** Each span as `text < instruction < node`, with the instruction that copied it in brackets. */
function origins(...given) {
  const { documents, trace, notes } = run(...given);
  expect(notes).toEqual([]);
  return trace.spans.map(({ from, to, origin: { instruction, node, copier } }) =>
    [documents[0].text.slice(from, to), `${instruction?.name}${copier ? ` (${copier.name})` : ''}`, node.path].join(
      ' < ',
    ),
  );
}

const texts = (...given) => {
  const { documents, trace } = run(...given);
  return trace.spans.filter(({ kind }) => kind !== 'element').map(({ from, to }) => documents[0].text.slice(from, to));
};

describe('a part of the result has its instruction and its node', () => {
  test('when it is written directly', () => {
    const body = '<p k="{@n}">x<xsl:value-of select="@n"/><xsl:comment>c</xsl:comment></p>';
    expect(origins(root(`<xsl:for-each select="//i[2]">${body}</xsl:for-each>`))).toEqual([
      '<p k="2">x2<!--c--></p> < p < /r/i[2]',
      'k="2" < p < /r/i[2]/@n',
      'x < p < /r/i[2]',
      '2 < xsl:value-of < /r/i[2]/@n',
      '<!--c--> < xsl:comment < /r/i[2]',
    ]);
  });

  test('in a deep copy', () => {
    expect(origins(root('<xsl:copy-of select="//i[2]"/>'))).toEqual([
      '<i n="2">b<!--c--></i> < xsl:copy-of < /r/i[2]',
      'n="2" < xsl:copy-of < /r/i[2]/@n',
      'b < xsl:copy-of < /r/i[2]/text()',
      '<!--c--> < xsl:copy-of < /r/i[2]/comment()',
    ]);
  });

  test('through variables, parameters, functions and their text', () => {
    const top = `<xsl:variable name="g"><xsl:for-each select="//i[1]"><b><xsl:value-of select="."/></b></xsl:for-each></xsl:variable>
      <func:function name="my:f"><func:result><u/></func:result></func:function>
      <xsl:template name="t"><xsl:param name="p"/><xsl:copy-of select="$p"/></xsl:template>`;
    const body = `<xsl:variable name="t"><xsl:if test="1">yes</xsl:if></xsl:variable><xsl:value-of select="$t"/>
      <xsl:call-template name="t"><xsl:with-param name="p"><xsl:copy-of select="$g"/></xsl:with-param></xsl:call-template>
      <xsl:copy-of select="my:f()"/><xsl:value-of select="concat($t, '!')"/>`;
    expect(origins(root(body, top))).toEqual([
      'yes < xsl:if (xsl:value-of) < /',
      '<b>é😀</b> < b (xsl:copy-of) < /r/i[1]',
      'é😀 < xsl:value-of (xsl:copy-of) < /r/i[1]',
      '<u/> < u (xsl:copy-of) < /',
      'yes! < xsl:value-of < /',
    ]);
  });

  test('through a parameter that holds a node', () => {
    const top = `<xsl:template name="t"><xsl:param name="p"/><xsl:param name="q"/>
      <a k="{$q}"><xsl:value-of select="$p"/><xsl:value-of select="concat($p, '!')"/></a></xsl:template>`;
    const passed = '<xsl:with-param name="p" select="//i[2]"/><xsl:with-param name="q" select="//@n"/>';
    expect(origins(root(`<xsl:call-template name="t">${passed}</xsl:call-template>`, top)).slice(1)).toEqual([
      'k="1" < a < /r/i[1]/@n',
      'b < xsl:value-of < /r/i[2]',
      'b! < xsl:value-of < /',
    ]);
  });

  test('and the instructions that led to it, through variables and loops', () => {
    const top = `<xsl:template match="i"><xsl:value-of select="@n"/></xsl:template>
      <xsl:template name="t"><xsl:param name="n" select="1"/><xsl:text>t</xsl:text><xsl:if test="$n">
      <xsl:call-template name="t"><xsl:with-param name="n" select="0"/></xsl:call-template></xsl:if></xsl:template>`;
    const body = `<xsl:variable name="v"><xsl:apply-templates select="//i[1]"/></xsl:variable>
      <xsl:for-each select="*"><xsl:copy-of select="$v"/></xsl:for-each><xsl:call-template name="t"/>`;
    const { spans, callers } = run(root(body, top)).trace;
    const names = ({ instruction, outer }) =>
      [...outer.flatMap((each) => names(callers[each])), instruction?.name ?? []].flat();
    expect(spans.map(({ origin }) => names(callers[origin.callers]).join(' ').replaceAll('xsl:', ''))).toEqual([
      'for-each copy-of apply-templates value-of',
      'call-template text',
      'call-template if call-template text',
    ]);
  });

  test('through exsl:node-set()', () => {
    const body = `<xsl:variable name="v"><xsl:for-each select="//i">a<xsl:text>b</xsl:text><row id="{@n}"/></xsl:for-each></xsl:variable>
      <xsl:for-each select="exsl:node-set($v)/row[2]"><o/><xsl:copy-of select="."/></xsl:for-each>`;
    expect(origins(root(body))).toEqual([
      '<o/> < o < /r/i[2]',
      '<row id="2"/> < row (xsl:copy-of) < /r/i[2]',
      'id="2" < row (xsl:copy-of) < /r/i[2]/@n',
    ]);
  });

  test('under the built-in rules', () => {
    expect(origins(sheet(''))).toEqual(['é😀 < undefined < /r/i[1]/text()', 'b < undefined < /r/i[2]/text()']);
  });

  test('at offsets that count UTF-16 units', () => {
    const stylesheet = root('😀é<xsl:copy-of select="//i[2]"/>');
    const { instruction, node } = run(stylesheet).trace.spans[1].origin;
    expect(instruction).toMatchObject({ uri: 'a.xsl', element: stylesheet.indexOf('<xsl:copy-of') });
    expect(node).toMatchObject({ uri: 'a.xml', element: SOURCE.indexOf('<i n="2"') });
  });
});

describe.each([undefined, 'libxslt', 'browser'])('spans follow the serializer, with compat %s', (compat) => {
  test('in HTML', () => {
    const body = `<html><head><title>a&amp;</title><script>1 &amp;amp; &lt;b></script></head>
      <body><br/><input checked="checked"/><p>x<xsl:text disable-output-escaping="yes">&lt;i>y&lt;/i></xsl:text>&lt;</p></body></html>`;
    expect(
      texts(root(body, '<xsl:output method="html" indent="yes" doctype-system="a>b"/>'), SOURCE, { compat }),
    ).toEqual(['a&amp;', '1 &amp; <b>', 'checked', 'x', '<i>y</i>', '&lt;']);
  });

  test('after a declaration', () => {
    expect(texts(root('\n  first<a/>last'), SOURCE, { compat }).map((text) => text.trim())).toEqual(['first', 'last']);
  });

  test('in XML with CDATA, a narrow encoding and a replaced attribute', () => {
    const body = `<a k="1"><xsl:attribute name="k">2</xsl:attribute><c>&lt;&amp;]]&gt;!</c><d>😀</d>
      <xsl:processing-instruction name="p">a>b</xsl:processing-instruction><e>z</e></a>`;
    const top = '<xsl:output indent="yes" encoding="ISO-8859-1" cdata-section-elements="c"/>';
    expect(texts(root(body, top), SOURCE, { compat })).toEqual([
      'k="2"',
      '<&]]]]><![CDATA[>!',
      expect.stringMatching(/^&#\w+;$/),
      '<?p a>b?>',
      'z',
    ]);
  });
});

describe('tracing changes no result', () => {
  const bytesOf = ({ documents, notes }) => [documents.map(({ text }) => text), notes];

  test.each(samples('.'))('$name', (sample) => {
    const request = requestOf(sample, true);
    const traced = transform({ ...request, traces: true });
    expect(bytesOf(traced)).toEqual(bytesOf(transform({ ...request, traces: false })));
    expect(traced.notes).toEqual([]);
    if (traced.documents[0].mediaType === 'application/json') return;
    // Nothing but markup and layout lies outside the spans of the leaves.
    const units = traced.documents[0].text.split('');
    for (const { kind, from, to } of traced.trace.spans) if (kind !== 'element') units.fill(' ', from, to);
    expect(units.join('').replace(/<[^>]*>|\s/g, '')).toBe('');
  });

  test('in any case of the engine', () => {
    const names = readdirSync('test/cases', { recursive: true }).filter((name) => name.endsWith('.xsl'));
    expect(names.length).toBeGreaterThan(20);
    for (const name of names) {
      const stylesheet = readFileSync(`test/cases/${name}`, 'utf8');
      if (/random|date:/.test(stylesheet)) continue;
      expect(bytesOf(run(stylesheet)), name).toEqual(bytesOf(run(stylesheet, SOURCE, { traces: false })));
    }
  });

  test('in a recursion that only tail calls allow', () => {
    const top = `<xsl:template name="t"><xsl:param name="n" select="150000"/><xsl:if test="$n"><xsl:call-template name="t">
      <xsl:with-param name="n" select="$n - 1"/></xsl:call-template></xsl:if></xsl:template>`;
    const { trace } = run(root('<xsl:call-template name="t"/>', top));
    expect(trace.counts.filter(({ kind }) => kind !== 'instruction').map(({ count }) => count)).toEqual([
      150001, 150000, 1,
    ]);
  });

  test('that is too large to record', () => {
    const body = '<xsl:for-each select="//i"><xsl:for-each select="//i">x</xsl:for-each></xsl:for-each>';
    const { documents, trace } = run(root(body, '<xsl:output method="text"/>'), `<r>${'<i/>'.repeat(700)}</r>`);
    expect([documents[0].text.length, trace.spans, trace.counts[0].count]).toEqual([490_000, undefined, 1]);
  });
});

const environment = environmentOf({ files: [] }, () => {});
const moduleOf = (text) => xmlSource(resourceOf({ name: 'a.xsl', text }), 'stylesheet');

test('without tracing, generated code has none of it', () => {
  const main = moduleOf(root('<xsl:variable name="v">a</xsl:variable><xsl:if test="1"><p>b</p></xsl:if>'));
  const { source } = new GeneratedProgram(readStylesheet(main, environment, {})).source('["template",false,0]');
  expect(source).toContain('out.startLiteral');
  expect(source).not.toMatch(/counts|record|Fragment/);
});

test('completion knows the functions and attributes that the compiler does', () => {
  const core = [...builtInFunctions().keys()].filter((name) => !name.startsWith('{'));
  expect(Object.keys(FUNCTIONS).sort()).toEqual(core.sort());
  for (const [name, { attributes, places }] of ELEMENTS) {
    if (places.includes('document')) continue;
    const element = `<xsl:${name} ${attributes.map((each) => `${each.replace('!', '')}="a"`).join(' ')}/>`;
    const inside = places.includes('body') ? element : `<xsl:${places[0]}>${element}</xsl:${places[0]}>`;
    const errors = checkStylesheet(moduleOf(places.includes('top') ? sheet(element) : root(inside)), environment, {});
    expect(errors.map(({ message }) => message).join()).not.toMatch(/has no attribute|is not an XSLT|can(not)? stand/);
  }
});

test('the workbench lists every static error, and reads only its own files', () => {
  const { notes } = run(root('\n<xsl:value-of select="1 +"/>\n<xsl:value-of select="$no"/>'));
  expect(notes.map(({ uri, line }) => `${uri}:${line}`)).toEqual(['a.xsl:4', 'a.xsl:5']);
  expect(run(sheet('<xsl:import href="lib/b c.xsl"/>')).notes[0].text).toContain('no file named lib/b c.xsl');
  expect(run(sheet('<xsl:import href="https://example.org/b.xsl"/>')).notes[0].text).toContain('is not fetched');
});

describe('a later version of XSLT', () => {
  const later = (text, version = '3.0') => text.replace('version="1.0"', `version="${version}"`);
  const simplified = '<a xsl:version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"/>';

  const root3 = (...given) => later(root(...given)).replace('version', 'expand-text="yes" version');

  test('runs if any module says so, and with a warning as 1.0 under compat', () => {
    const files = [{ name: 'b.xsl', text: root3('{1 to 2}', '<xsl:output method="text"/>') }];
    const importing = run(sheet('<xsl:import href="b.xsl"/>'), SOURCE, { files });
    expect(importing).toMatchObject({ documents: [{ text: '1 2' }], notes: [] });
    expect(run(later(simplified.replace('/>', ' b="{1 to 2}"/>'))).documents[0].text).toContain('b="1 2"');
    expect(run(later(root('b')), SOURCE, { compat: 'libxslt' }).notes).toMatchObject([
      { kind: 'warning', text: 'this XSLT 3.0 module runs as 1.0' },
    ]);
  });

  test('lists every static error', () => {
    const { notes } = run(root3('\n<xsl:sequence select="1 +"/>\n<xsl:sequence select="$no"/>'));
    expect(notes.map(({ uri, line }) => `${uri}:${line}`)).toEqual(['a.xsl:4', 'a.xsl:5']);
  });

  test('is traced through groups, text templates and functions', () => {
    const top = '<xsl:function name="my:b"><xsl:param name="i"/><b><xsl:value-of select="$i/@n"/></b></xsl:function>';
    const body = `<xsl:for-each-group select="//i" group-by="@n" ><xsl:if test="@n = 2">
      <p k="{@n}">{text()}<xsl:sequence select="my:b(../i[1])"/></p></xsl:if></xsl:for-each-group>`;
    expect(origins(root3(body, top))).toEqual([
      '<p k="2">b<b>1</b></p> < p < /r/i[2]',
      'k="2" < p < /r/i[2]/@n',
      'b < p < /r/i[2]/text()',
      '<b>1</b> < b (xsl:sequence) < /r/i[2]',
      '1 < xsl:value-of (xsl:sequence) < /r/i[1]/@n',
    ]);
  });

  test('is traced through temporary trees, which a plain run would free', () => {
    const body = `<xsl:for-each select="//i"><xsl:variable name="v"><e><xsl:value-of select="@n"/></e></xsl:variable>
      <xsl:copy-of select="$v/e/text()"/></xsl:for-each>`;
    expect(origins(root3(body))).toEqual([
      '1 < xsl:value-of (xsl:copy-of) < /r/i[1]/@n',
      '2 < xsl:value-of (xsl:copy-of) < /r/i[2]/@n',
    ]);
  });

  test('keeps its tail calls, and goes back to the caller after them', () => {
    const top = `<xsl:function name="my:f"><xsl:param name="n"/>
      <xsl:sequence select="if ($n = 0) then 'end' else my:f($n - 1)"/></xsl:function>`;
    const style = root3('<xsl:value-of select="my:f(150000)"/>', top);
    expect(origins(style)).toEqual(['end < xsl:value-of < /']);
    expect(run(style).trace.counts[0]).toMatchObject({ kind: 'template', count: 150001 });
  });

  test('has no code for tracing without it', () => {
    const main = resourceOf({ name: 'a.xsl', text: root3('<xsl:if test="r"><p>{.}</p></xsl:if>') });
    const [plain, traced] = [false, true].map(
      (traces) => xslt3.compile(main, { traces, parameters: {} }, environment).source('["template",false,0]').source,
    );
    expect([plain, traced].map((source) => /counts|Cursor/.test(source))).toEqual([false, true]);
  });

  test('has a place for each element in completion', () => {
    expect([...XSLT_3.elements].filter(([, { places }]) => places.length === 0)).toEqual([]);
  });
});

test('a query writes a number as XPath does', () => {
  const answer = (expression) =>
    query({ source: { name: 'a', text: '<a/>' }, from: 'xml', files: [], expression }).value;
  expect([answer('1 div 10000000'), answer('-0').text]).toEqual([{ type: 'number', text: '0.0000001' }, '0']);
});

test.each([
  ['count(//i)', { value: { type: 'number', text: '2' } }],
  ['//i ! upper-case(@n || "x")', { value: { type: '2 items', text: '1X\n2X' } }],
  ['map:merge(//i ! map { string(@n): position() })', { value: { text: '{"1":1,"2":2}' } }],
  ['reverse(//i)', { count: 2, matches: [{ path: '/r/i[2]' }, { path: '/r/i[1]' }] }],
  ['1 +', { note: { kind: 'error' } }],
])('a query is XPath 3.1 unless it is 1.0: %s', (expression, answer) => {
  expect(query({ source: { name: 'a', text: SOURCE }, from: 'xml', files: [], expression })).toMatchObject(answer);
});

test('a query explains a default namespace', () => {
  const answer = (expression) =>
    query({ source: { name: 'a', text: '<a xmlns="urn:a"/>' }, from: 'xml', files: [], expression });
  expect([answer('/a').note.text, answer('/_:a').count]).toEqual([expect.stringContaining('write _:a'), 1]);
});

test('an opened file is decoded as it declares, or refused with its place', () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
  expect(decode({ name: 'a.xml', bytes: Buffer.from(text, 'latin1') })).toBe(text);
  expect(decode({ name: 'a.xml', bytes: Buffer.from('\uFEFF<a>é</a>', 'utf16le') })).toBe('<a>é</a>');
  expect(decode({ name: 'a.xml', bytes: Buffer.from('\n<a>é</a>', 'latin1') })).toMatchObject({
    kind: 'error',
    line: 2,
  });
});
