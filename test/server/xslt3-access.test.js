/** Each way by which a client's XSLT 3.0 could try to reach a file, a URL, the environment or JavaScript. */
import { readdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { rule, sheet, TEXT, value } from '../library/backends/support.js';
import { expectProblem, folderOf, origin, service } from './helpers.js';

const SECRET = 'tangerine';
const PREFIXES = 'xmlns:f="urn:f" xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const FN = 'http://www.w3.org/2005/xpath-functions';
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const literal = (text) => escaped(`'${text.replaceAll("'", "''")}'`);
const inner = (expression) => sheet(`<xsl:template name="xsl:initial-template">${value(expression)}</xsl:template>`);
const transformed = (options) => value(`transform(map { ${options}, 'delivery-format': 'serialized' })?output`);

const FILES = {
  'a.xml': `<a>${SECRET}</a>`,
  'a.txt': SECRET,
  'a.json': `"${SECRET}"`,
  'a.xsl': inner(`'${SECRET}'`),
  'output.xml': `<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization"><use-character-maps>
    <character-map character="~" map-string="${SECRET}"/></use-character-maps></serialization-parameters>`,
};

/** Each takes the address of a folder that holds FILES, and gives declarations that read the secret there. */
const READS = {
  'doc()': (at) => rule(value(`doc('${at}a.xml')`)),
  'document()': (at) => rule(value(`document('${at}a.xml')`)),
  'unparsed-text()': (at) => rule(value(`unparsed-text('${at}a.txt')`)),
  'unparsed-text-lines()': (at) => rule(value(`unparsed-text-lines('${at}a.txt')`)),
  'json-doc()': (at) => rule(value(`json-doc('${at}a.json')`)),
  'xsl:source-document': (at) => rule(`<xsl:source-document href="${at}a.xml">${value('.')}</xsl:source-document>`),
  'xsl:merge-source': (at) =>
    rule(`<xsl:merge><xsl:merge-source for-each-source="'${at}a.xml'" select="a"><xsl:merge-key select="1"/>
      </xsl:merge-source><xsl:merge-action>${value('.')}</xsl:merge-action></xsl:merge>`),
  'xsl:import': (at) => `<xsl:import href="${at}a.xsl"/>${rule('<xsl:call-template name="xsl:initial-template"/>')}`,
  'xsl:evaluate': (at) => rule(`<xsl:evaluate xpath="${literal(`doc('${at}a.xml')`)}"/>`),
  'xsl:evaluate with a base-uri': (at) => rule(`<xsl:evaluate xpath="${literal("doc('a.xml')")}" base-uri="${at}"/>`),
  'xsl:try': (at) => rule(`<xsl:try select="doc('${at}a.xml')"><xsl:catch>caught</xsl:catch></xsl:try>`),
  'function-lookup()': (at) => rule(value(`function-lookup(QName('${FN}', 'unparsed-text'), 1)('${at}a.txt')`)),
  'a function item': (at) => rule(value(`for-each('${at}a.xml', doc#1)`)),
  'an entity in parse-xml()': (at) =>
    rule(value(`parse-xml(${literal(`<!DOCTYPE a [<!ENTITY e SYSTEM "${at}a.txt">]><a>&e;</a>`)})`)),
  'an entity in parse-xml() under xml:base': (at) =>
    rule(
      `<xsl:value-of xml:base="${at}" select="parse-xml(${literal('<!DOCTYPE a [<!ENTITY e SYSTEM "a.txt">]><a>&e;</a>')})"/>`,
    ),
  'transform() of a location': (at) => rule(transformed(`'stylesheet-location': '${at}a.xsl'`)),
  'transform() with a base URI': (at) =>
    rule(transformed(`'stylesheet-text': ${literal(inner("doc('a.xml')"))}, 'stylesheet-base-uri': '${at}b.xsl'`)),
  'transform() of a node under xml:base': (at) =>
    rule(
      `<xsl:variable name="s" xml:base="${at}b.xsl" select="parse-xml(${literal(inner("doc('a.xml')"))})"/>${transformed("'stylesheet-node': $s")}`,
    ),
  'parameter-document': (at) => `<xsl:output parameter-document="${at}output.xml"/>${rule(value("'~', ()"))}`,
  'parameter-document of a result': (at) =>
    rule(`<xsl:result-document parameter-document="${at}output.xml">~</xsl:result-document>`),
  'a static variable': (at) =>
    `<xsl:variable name="s" static="yes" select="unparsed-text('${at}a.txt')"/>${rule(value('$s'))}`,
  'use-when': (at) => rule(`<xsl:text use-when="doc('${at}a.xml') = '${SECRET}'">${SECRET}</xsl:text>`),
  'a shadow attribute': (at) => rule(`<xsl:value-of _select="'{doc('${at}a.xml')}'"/>`),
  'xml:base': (at) => rule(`<xsl:sequence xml:base="${at}" select="doc('a.xml')"/>`),
  "a temporary tree's base URI": (at) =>
    rule(
      `<xsl:variable name="t" as="element()" xml:base="${at}"><t>a.xml</t></xsl:variable>${value("document($t), document('a.xml', $t)")}`,
    ),
};

let api;
let open;
let closed;
let folder;
let local;
beforeAll(async () => {
  process.env.XSLTKIT_TEST_SECRET = SECRET;
  const routes = Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`/${name}`, text]));
  [open, closed] = [await origin(routes), await origin(routes)];
  folder = folderOf({
    ...FILES,
    'environment.xsl': sheet(TEXT + rule(value('count(available-environment-variables())'))),
  });
  local = `${pathToFileURL(folder)}/`;
  api = await service({ stylesheets: folder, 'allow-remote': open.url });
});

const send = (body, fields) => api.json({ stylesheet: sheet(TEXT + body, '3.0', PREFIXES), source: '<s/>', ...fields });

describe.each(Object.entries(READS))('%s', (_, declarations) => {
  test('reads a URL that is allowed', async () => {
    expect(await send(declarations(`${open.url}/`))).toMatchObject({
      status: 200,
      text: expect.stringContaining(SECRET),
    });
  }, 60_000);

  test('reads no file and no other URL', async () => {
    for (const at of [local, `${closed.url}/`]) expectProblem(await send(declarations(at)), 403, 'ACCESS_DENIED');
    expect(closed.requests).toEqual([]);
  });
});

test.each(['collection', 'uri-collection'])("%s() lists only the request's files", async (name) => {
  const count = (at) => send(rule(value(`count(${name}('${at}'))`)), { files: { 'in/a.xml': '<a/>' } });
  expect((await count('in')).text).toBe('1');
  expectProblem(await count(local), 403, 'ACCESS_DENIED');
});

test.each(['doc-available', 'unparsed-text-available'])('%s() does not tell which files there are', async (name) => {
  const ask = async (file) => (await send(rule(value(`${name}('${local}${file}')`)))).text.replaceAll(file, '');
  expect(await ask('a.xml')).toBe(await ask('b.xml'));
});

test('xsl:result-document writes no file and calls no URL', async () => {
  for (const href of [`${local}new.xml`, `${folder}/new.xml`, '../new.xml', `${closed.url}/new.xml`])
    await send(rule(`<xsl:result-document href="${href}"><a/></xsl:result-document>`), { envelope: true });
  expect(readdirSync(folder)).not.toContain('new.xml');
  expect(closed.requests).toEqual([]);
  const { json } = await send(rule('<xsl:result-document href="b.txt">b</xsl:result-document>'), { envelope: true });
  expect(json.documents).toMatchObject([{ href: 'b.txt', result: 'b' }]);
});

test('the environment is empty', async () => {
  const all =
    "environment-variable('XSLTKIT_TEST_SECRET'), available-environment-variables(), system-property('user.dir')";
  const ways = [
    rule(value(all)),
    rule(`<xsl:sequence xml:base="${local}" select="${all}"/>`),
    rule(`<xsl:evaluate xpath="${literal("environment-variable('XSLTKIT_TEST_SECRET')")}" base-uri="${local}"/>`),
    `<xsl:variable name="s" static="yes" select="${all}"/>${rule(value('$s'))}`,
    rule(
      value(
        `transform(map { 'stylesheet-text': ${literal(inner(all))}, 'stylesheet-base-uri': '${local}b.xsl' })?output`,
      ),
    ),
  ];
  for (const body of ways) expect(await send(body)).toMatchObject({ status: 200, text: '' });
  expect((await api.json({ stylesheetName: 'environment', source: '<s/>' })).text).toBe('0');
});

test('no way leads to JavaScript', async () => {
  const [js, ixsl] = ['globalJS', 'interactiveXSLT'].map((name) => `http://saxonica.com/ns/${name}`);
  for (const call of [`Q{${js}}eval('6*7')`, `Q{${ixsl}}eval('6*7')`]) {
    expectProblem(await send(rule(value(call))), 403, 'ACCESS_DENIED', /saxon engine/);
    const hidden = `${literal(call.slice(0, 12))} || ${literal(call.slice(12))}`;
    expectProblem(await send(rule(`<xsl:evaluate xpath="${hidden}"/>`)), 422, 'UNKNOWN_FUNCTION');
  }
  const lookups = [
    `QName('${js}', 'eval')`,
    ...['constructor', '__proto__', 'eval'].map((name) => `QName('${FN}', '${name}')`),
  ];
  expect((await send(rule(value(`count((${lookups}) ! function-lookup(., 1))`)))).text).toBe('0');
  expectProblem(await send(rule(value('1 to 2')), { engine: 'saxon' }), 403, 'ACCESS_DENIED');
});

test("a query's XPath 3.1 has no more rights", async () => {
  const ask = (xpath) => api.json({ source: '<s/>', xpath }, '/query');
  expect((await ask(`unparsed-text('${open.url}/a.txt')`)).text).toBe(`${SECRET}\n`);
  expectProblem(await ask(`unparsed-text('${local}a.txt')`), 403, 'ACCESS_DENIED');
  expect((await ask('count(available-environment-variables())')).text).toBe('0\n');
});

describe('limits', () => {
  const recursion = (body) =>
    `<xsl:function name="f:f"><xsl:param name="n"/><xsl:sequence select="${body}"/></xsl:function>`;

  test.each([
    ['a long range', rule(value('(1 to 10000000000) ! (. + 1) => reverse()'))],
    ['a huge integer', rule(value('fold-left(1 to 64, 3, function($n, $i) { $n * $n }) mod 7'))],
    ['deep recursion', recursion('1 + f:f($n + 1)') + rule(value('f:f(0)'))],
    ['deep recursion of an inline function', rule(value('let $f := function($f) { 1 + $f($f) } return $f($f)'))],
    ['endless tail calls', recursion('f:f($n + 1)') + rule(value('f:f(0)'))],
    ['backtracking', rule(value(`matches('${'a'.repeat(60)}!', '^(a+)+\\1$')`))],
  ])(
    '%s is refused',
    async (_, body) => {
      const { status, json } = await send(body);
      expect([status, json.code === 'LIMIT_EXCEEDED' || json.standardCode]).toEqual([
        422,
        expect.toBeOneOf([true, 'FOAR0002']),
      ]);
    },
    60_000,
  );

  test('a large map is refused', async () => {
    const small = await service({ 'max-items': '1000' });
    const growing = 'fold-left(1 to 999, map {}, function($m, $n) { Q{%/map}put(Q{%/map}put($m, $n, 0), -$n, 0) })?1';
    const { json } = await small.json({ stylesheet: sheet(rule(value(growing.replaceAll('%', FN)))), source: '<s/>' });
    expect(json).toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'items' });
  }, 60_000);

  test('tail calls of functions and templates take no stack', async () => {
    const template = `<xsl:template name="t"><xsl:param name="n"/><xsl:choose><xsl:when test="$n = 0">done</xsl:when>
      <xsl:otherwise><xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template></xsl:otherwise>
      </xsl:choose></xsl:template>`;
    const calls = `${value('f:f(500000)')}<xsl:call-template name="t"><xsl:with-param name="n" select="500000"/></xsl:call-template>`;
    expect((await send(recursion("if ($n = 0) then 'all ' else f:f($n - 1)") + template + rule(calls))).text).toBe(
      'all done',
    );
  }, 60_000);

  test('a million temporary trees need the room of a few', async () => {
    const small = await service({ 'max-nodes': '50000' });
    const body = `${TEXT}<xsl:function name="f:f" as="xs:integer"><xsl:param name="n"/>
      <xsl:variable name="t"><a><b/><b n="{$n}"/></a></xsl:variable><xsl:sequence select="count($t//b)"/></xsl:function>`;
    const stylesheet = sheet(body + rule(value('sum((1 to 1000000) ! f:f(.))')), '3.0', PREFIXES);
    expect((await small.json({ stylesheet, source: '<s/>' })).text).toBe('2000000');
  }, 60_000);
});
