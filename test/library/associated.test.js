import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { XSLTProcessor } from '../../library/index.js';
import { Host } from '../../library/run/host.js';
import { failureOf, makeFolder, reply, startOrigin, textSheet, valueSheet } from './helpers.js';

const instruction = (attributes) => `<?xml-stylesheet ${attributes}?>`;
const xsl = (href, more = '') => instruction(`type="text/xsl" href="${href}" ${more}`);

function render(text, options) {
  const path = makeFolder({ 'a.xsl': textSheet('a'), 'b&c.xsl': textSheet('b'), 'doc.xml': text });
  return new XSLTProcessor(options).transformToXML({ file: path('doc.xml') });
}

test.each([
  [xsl('a.xsl') + xsl('b&amp;c.xsl'), 'a'],
  [instruction('type="text/css" href="a.xsl"') + instruction("href = 'b&#38;c.xsl'\ntype='application/xslt+xml'"), 'b'],
  [xsl('a.xsl', 'alternate="yes"') + xsl('b&amp;c.xsl'), 'b'],
  [xsl('a.xsl', 'media="print"') + xsl('b&amp;c.xsl', 'media="tv, screen"'), 'b'],
  [xsl('a.xsl', 'alternate="yes"'), 'a'],
  [instruction('href="a.xsl"'), 'a'],
])('%s chooses %s', async (prolog, expected) => {
  expect(await render(`${prolog}<r/>`)).toBe(expected);
});

test('libxslt takes the first, even an alternative', async () => {
  expect(await render(`${xsl('a.xsl', 'alternate="yes"')}${xsl('b&amp;c.xsl')}<r/>`, { compat: 'libxslt' })).toBe('a');
});

test.each(['<r/>', `<r/>${xsl('a.xsl')}`, `${instruction('href="a.css"')}<r/>`])('%s names none', async (text) => {
  expect((await failureOf(render(text))).code).toBe('NO_STYLESHEET');
});

test.each(['id', 'xml:id'])('an embedded stylesheet is found by %s, and sees the prefixes around it', async (id) => {
  const embedded = valueSheet('r/n:data').replace('version', `${id}="s" version`);
  expect(await render(`${xsl('#s')}<r xmlns:n="urn:n"><n:data>here</n:data>${embedded}</r>`)).toBe('here');
});

test('errors in an embedded stylesheet have their place in the document', async () => {
  const embedded = valueSheet('(').replace('version', 'id="s" version');
  expect(await failureOf(render(`${xsl('#s')}\n<r>\n${embedded}</r>`))).toMatchObject({
    code: 'XPATH_SYNTAX',
    line: 3,
  });
  expect((await failureOf(render(`${xsl('#none')}<r/>`))).code).toBe('NOT_FOUND');
});

test('a remote document is fetched once, and cannot name a local stylesheet', async () => {
  const local = pathToFileURL(makeFolder({ 'a.xsl': textSheet('local') })('a.xsl'));
  const origin = await startOrigin({
    '/doc': reply(200, { 'cache-control': 'no-store' }, `${xsl('style')}<r>remote</r>`),
    '/style': valueSheet('.'),
    '/other': `${xsl(local)}<r/>`,
  });
  const host = new Host();
  const source = { url: `${origin.url}/doc` };
  expect(String((await host.run(await host.compileFor(source), source)).bytes)).toBe('remote');
  expect(origin.paths()).toEqual(['/doc', '/style']);
  expect((await failureOf(host.compileFor({ url: `${origin.url}/other` }))).code).toBe('ACCESS_DENIED');
});
