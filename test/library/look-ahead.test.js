import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { LookAheadMachine } from '../../engine/runtime/run/look-ahead.js';
import { Tree } from '../../engine/tree/tree.js';
import { failureOf, listening, makeFolder, reply, startOrigin, textSheet, transform, valueSheet } from './helpers.js';

const COUNT = 8;
const NUMBERS = Array.from({ length: COUNT }, (_, n) => n);
const links = (url) => `<r base="${url}">${NUMBERS.map((n) => `<a n="${n}" href="${url}/${n}"/>`).join('')}</r>`;
const echo = (response, { url }) => response.end(`<d>${url.slice(1)}</d>`);
const value = (select) => `<xsl:value-of select="${select}"/>`;
const each = (body, select = '//a') => `<xsl:for-each select="${select}">${body}</xsl:for-each>`;
const SHOW = value('document(@href)');
const STOP = '<xsl:message terminate="yes">stop</xsl:message>';

/** Answers nobody until all have asked, so that fetching one at a time never ends. */
function allAtOnce() {
  const waiting = [];
  return (...exchange) => {
    if (waiting.push(exchange) === COUNT) for (const held of waiting.reverse()) echo(...held);
  };
}

const counting = (more) => `<xsl:template name="t"><xsl:param name="n" select="0"/><xsl:if test="$n &lt; ${COUNT}">
  ${value("document(concat(/r/@base, '/', $n))")}
  <xsl:call-template name="t"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template>${more}</xsl:if></xsl:template>`;
const deep = `<xsl:template name="deep"><xsl:param name="n" select="700"/><xsl:choose><xsl:when test="$n">
  <xsl:call-template name="deep"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>${value("''")}</xsl:when>
  <xsl:otherwise>${each(SHOW)}</xsl:otherwise></xsl:choose></xsl:template>`;

afterEach(() => vi.restoreAllMocks());

test.each([
  ['for-each', each(SHOW)],
  [
    'apply-templates',
    '<xsl:apply-templates/>',
    `<xsl:template match="a"><li id="{generate-id()}">${SHOW}</li></xsl:template>`,
  ],
  ['a node-set', each(value('.'), 'document(//@href)')],
  ['a variable', each(`<xsl:variable name="d" select="document(@href)"/><xsl:if test="$d">${value('$d')}</xsl:if>`)],
  ['a global fragment', value('$g'), `<xsl:variable name="g">${each(SHOW)}</xsl:variable>`],
  [
    'a default',
    '<xsl:apply-templates/>',
    `<xsl:template match="a"><xsl:param name="d" select="document(@href)"/>${value('$d')}</xsl:template>`,
  ],
  ['a sort key', each(`<xsl:sort select="document(@href)"/>${value('@n')}`)],
  ['a predicate', each(value('@n'), '//a[document(@href)/d]')],
  ['instructions in a row', NUMBERS.map((n) => value(`document(//a[${n + 1}]/@href)`)).join('')],
  ['a recursion', '<xsl:call-template name="t"/>', counting('')],
  ['the depths of a recursion', '<xsl:call-template name="deep"/>', deep],
  ['a loop after a check that may terminate', `<xsl:if test="not(r)">${STOP}</xsl:if>${each(SHOW)}`],
])('the addresses in %s are fetched together, once each', async (_, body, declarations) => {
  const origin = await startOrigin({ '*': allAtOnce() });
  expect(await transform(textSheet(body, declarations), links(origin.url), { cache: false })).toBe('01234567');
  expect(origin.requests).toHaveLength(COUNT);
});

const FIRST = 'document(//a[1]/@href)';
const unlessFirst = (test) => `<xsl:if test="${test}">${each(SHOW)}</xsl:if>`;

test.each([
  ['a condition', unlessFirst(`not(${FIRST})`)],
  ['a fragment', `<xsl:variable name="v"><b>${value(FIRST)}</b></xsl:variable>${unlessFirst("$v = ''")}`],
  ['a text', `<xsl:variable name="v">x${value(FIRST)}</xsl:variable>${unlessFirst("$v = 'x'")}`],
  ['a global', value('$g/no') + unlessFirst('not($g)'), `<xsl:variable name="g" select="${FIRST}"/>`],
  [
    'a function',
    unlessFirst('not(f:has())'),
    `<func:function xmlns:func="http://exslt.org/functions" name="f:has"><xsl:if test="${FIRST}"><func:result xsl:extension-element-prefixes="func" select="1"/></xsl:if></func:function>`,
  ],
  ['a search for the first', value('//a[document(@href)/d][1]/@n')],
  ['a message that terminates', each(`<xsl:if test="document(@href)">${STOP}</xsl:if>`)],
  [
    'a template that terminates',
    each('<xsl:apply-templates select="document(@href)/d" mode="m"/>'),
    `<xsl:template match="d" mode="m"><xsl:call-template name="s"/></xsl:template><xsl:template name="s">${STOP}</xsl:template>`,
  ],
  ['a refusal', value(FIRST) + value("document('http://127.0.0.1:1/')") + each(SHOW)],
])('nothing is fetched that %s rules out', async (_, body, declarations) => {
  const origin = await startOrigin({ '*': echo });
  const options = { cache: false, access: { network: [origin.url] } };
  await transform(textSheet(body, declarations), links(origin.url), options).catch(({ code }) =>
    expect(code).toMatch(/TERMINATED|ACCESS_DENIED/),
  );
  expect(origin.paths()).toEqual(['/0']);
});

test('messages and functions happen once and in order, though the fetches do not', async () => {
  const { url } = await startOrigin({ '*': allAtOnce() });
  const { texts, options } = listening();
  const functions = { 'urn:f': { note: (text) => void texts.push(`f${text}`) } };
  const body = each(`${value('f:note(@n)')}<xsl:message>${SHOW}</xsl:message>`);
  await transform(textSheet(body), links(url), { ...options, functions, cache: false });
  expect(texts).toEqual(NUMBERS.flatMap((n) => [`f${n}`, `${n}`]));
});

test('a stylesheet with one document to fetch is not looked ahead in', async () => {
  const { url } = await startOrigin({ '*': echo });
  const skipped = vi.spyOn(LookAheadMachine.prototype, 'skip');
  const stylesheet = textSheet(each(value('$g')), `<xsl:variable name="g" select="document(concat(/r/@base, '/7'))"/>`);
  expect([await transform(stylesheet, links(url)), skipped.mock.calls]).toEqual(['77777777', []]);
});

test('a random address is the same when the run starts again', async () => {
  const origin = await startOrigin({ '*': echo });
  const body = `<xsl:value-of xmlns:m="http://exslt.org/math" select="document(concat(/r/@base, '/', m:random()))"/>`;
  const result = await transform(textSheet(body), links(origin.url), { cache: false });
  expect(origin.paths()).toEqual([`/${result}`]);
});

test.each([
  ['a chain', (n) => [n + 1]],
  ['a tree', (n) => [2 * n + 1, 2 * n + 2]],
])('%s of documents is parsed once, and gives what files give', async (_, next) => {
  const page = (n) => {
    const children = next(n).map((child) => (child < 30 ? `<a href="${child}"/>` : ''));
    return `<!DOCTYPE d [<!ATTLIST d k CDATA "k${n}" i ID #IMPLIED>]><d xmlns:p="urn:${n}" i="x">&lt;${n}${children.join('')}</d>`;
  };
  const pages = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [n, page(n)]));
  const { url } = await startOrigin({ '*': (response, request) => response.end(pages[request.url.slice(1)]) });
  const stylesheet = textSheet(
    '<xsl:apply-templates select="d"/>',
    `<xsl:template match="d"><xsl:variable name="v"><b xmlns:q="urn:q">${value('@k')}</b></xsl:variable>
      <xsl:apply-templates select="document(a/@href)/d"/>
      ${value("concat(generate-id(), generate-id(exsl:node-set($v)/b), ., id('x')/@k, namespace::p, ' ')")}</xsl:template>`,
  );
  const path = makeFolder({ ...pages, 'main.xsl': stylesheet });
  const expected = await transform({ file: path('main.xsl') }, { file: path('0') });
  const added = vi.spyOn(Tree.prototype, 'addDocument');
  expect(await transform({ file: path('main.xsl') }, { url: `${url}/0` }, { cache: false })).toBe(expected);
  expect(added.mock.calls.filter(([uri]) => uri.startsWith(url))).toHaveLength(30);
});

test('what one transformation fetches is bounded, compressed or cached', async () => {
  const body = gzipSync(`<d>${'x'.repeat(1000)}</d>`);
  const { url } = await startOrigin({ '*': reply(200, { 'content-encoding': 'gzip' }, body) });
  const run = (fetchedBytes) =>
    transform(valueSheet('count(document(//@href))'), links(url), { limits: { fetchedBytes } });
  expect((await failureOf(run(5000))).message).toContain('--max-fetched');
  expect(await run(COUNT * 1007)).toBe('8');
  expect((await failureOf(run(COUNT * 1007 - 1))).limit).toBe('fetchedBytes');
});

test('what json-doc() and unparsed-text() read is cached', async () => {
  const origin = await startOrigin({
    '/j': reply(200, { 'content-type': 'application/json' }, '{"a":1}'),
    '/t': 'a < b',
  });
  const select = `json-doc('${origin.url}/j')?a, unparsed-text('${origin.url}/t')`;
  const stylesheet = valueSheet(select).replace('version="1.0"', 'version="3.0"');
  expect([await transform(stylesheet), await transform(stylesheet)]).toEqual(['1 a < b', '1 a < b']);
  expect(origin.paths().sort()).toEqual(['/j', '/t']);
});
