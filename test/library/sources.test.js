import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { uploadUri } from '../../library/files/uris.js';
import { Host } from '../../library/run/host.js';
import {
  COPY,
  failureOf,
  listening,
  makeFolder,
  redirect,
  reply,
  sheet,
  startOrigin,
  textSheet,
  transform,
  valueSheet,
} from './helpers.js';

const LATIN_1 = '<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>';

describe('forms', () => {
  test('all give the same document', async () => {
    const bytes = Buffer.from(LATIN_1, 'latin1');
    const file = makeFolder({ 'ü #1 100%?.xml': bytes })('ü #1 100%?.xml');
    const { url } = await startOrigin({ '/': bytes });
    const offset = new Uint8Array([0, ...bytes, 0]).subarray(1, -1);
    const located = [
      { file },
      { file: pathToFileURL(file) },
      { file: pathToFileURL(file).href },
      { url },
      { url: new URL(url) },
    ];
    const inline = [
      LATIN_1,
      { text: `\uFEFF${LATIN_1}` },
      bytes,
      { bytes: offset },
      { r: 'é' },
      { object: { r: 'é' } },
    ];
    for (const source of [...located, ...inline]) expect(await transform(COPY, source)).toBe('<r>é</r>');
  });

  test('HTML and JSON are known by format, name or media type', async () => {
    const path = makeFolder({ 'a.html': '<p>one<p>two', 'a.json': '{"r":{"p":["one","two"]}}' });
    const { url } = await startOrigin({ '/': reply(200, { 'content-type': 'text/html' }, '<p>one<p>two') });
    const text = { text: '<p>one<p>two', format: 'html' };
    for (const source of [{ file: path('a.html') }, { file: path('a.json') }, { url }, text]) {
      expect(await transform(valueSheet('//p[2]'), source)).toBe('two');
    }
  });

  test('an HTTP charset overrides the declaration', async () => {
    const body = Buffer.from('<?xml version="1.0" encoding="UTF-8"?><r>\xC4\xC1</r>', 'latin1');
    const { url } = await startOrigin({ '/': reply(200, { 'content-type': 'text/xml; charset=koi8-r' }, body) });
    expect(await transform(valueSheet('.'), { url })).toBe('да');
  });

  test.each([
    [undefined, /undefined is not a source/],
    [42, /42 is not a source/],
    [Promise.resolve('<r/>'), /a Promise is not a source/],
    [{ file: undefined }, /file is undefined/],
    [{ file: '' }, /not an empty string/],
    [{ file: 'a.xml', text: '<r/>' }, /cannot also have "file"/],
    [{ file: 'https://example.org/a.xml' }, /a path or a file: URL/],
    [{ url: 'file:///a.xml' }, /http or https/],
    [{ text: Buffer.from('<r/>') }, /text must be a string/],
    [{ bytes: '<r/>' }, /bytes must be a Uint8Array/],
    [{ text: '<r/>', format: 'yaml' }, /format must be one of/],
  ])('%j is refused', async (source, message) => {
    const error = await failureOf(new Host().convert(source));
    expect([error.code, error.message]).toEqual(['INVALID_ARGUMENT', expect.stringMatching(message)]);
  });

  test('a bare string is never a path', async () => {
    const file = makeFolder({ 'a.xml': '<r/>' })('a.xml');
    expect(await failureOf(transform(COPY, file))).toMatchObject({
      code: 'XML_MALFORMED',
      hint: expect.stringContaining('{ file }'),
    });
  });

  test('half a surrogate pair is not turned into another character', async () => {
    expect(await failureOf(transform(COPY, '<r>\n😀\uD83D</r>'))).toMatchObject({
      code: 'XML_ENCODING',
      line: 2,
      column: 2,
    });
    expect(await transform(COPY, '<r>\uFFFD</r>')).toBe('<r>\uFFFD</r>');
  });

  test('a file over the limit is refused', async () => {
    const file = makeFolder({ 'a.xml': `<r>${'x'.repeat(2000)}</r>` })('a.xml');
    expect((await failureOf(transform(COPY, { file }, { limits: { inputBytes: 1000 } }))).limit).toBe('inputBytes');
  });

  test('builtin: names a bundled stylesheet, and nothing else', async () => {
    expect(await transform({ file: 'builtin:strip-namespaces' }, '<a:r xmlns:a="urn:a"/>')).toContain('<r/>');
    const error = await failureOf(transform({ file: 'builtin:../package' }));
    expect(error).toMatchObject({ code: 'NOT_FOUND', hint: expect.stringContaining('feed-to-html') });
  });
});

describe('references', () => {
  const importing = (href) => sheet(`<xsl:import href="${href}"/>`);

  test('follow baseURI, and redirects', async () => {
    const path = makeFolder({ 'lib/b.xsl': textSheet('local') });
    expect(await transform({ text: importing('lib/b.xsl'), baseURI: path('a.xsl') })).toBe('local');
    const { url } = await startOrigin({
      '/a': redirect('/v2/a'),
      '/v2/a': importing('b'),
      '/v2/b': textSheet('moved'),
    });
    expect(await transform({ url: `${url}/a` })).toBe('moved');
  });

  test('are resolved by catalogs before the network, and by the search path', async () => {
    const origin = await startOrigin();
    const path = makeFolder({
      'catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <rewriteURI uriStartString="${origin.url}/" rewritePrefix="lib/"/></catalog>`,
      'lib/b.xsl': textSheet('found'),
      'remote.xsl': importing(`${origin.url}/b.xsl`),
      'bare.xsl': importing('b.xsl'),
    });
    const catalogs = [path('catalog.xml')];
    expect(await transform({ file: path('remote.xsl') }, '<r/>', { catalogs })).toBe('found');
    expect(await transform({ file: path('bare.xsl') }, '<r/>', { searchPath: [path('lib')] })).toBe('found');
    expect((await failureOf(transform({ file: path('bare.xsl') }))).code).toBe('NOT_FOUND');
    expect(origin.requests).toEqual([]);
  });

  test('a catalog that is missing or ill-formed is reported', async () => {
    const path = makeFolder({ 'bad.xml': '<catalog', 'a.xsl': importing('none.xsl') });
    const { texts, options } = listening();
    await failureOf(
      transform({ file: path('a.xsl') }, '<r/>', { ...options, catalogs: [path('bad.xml'), path('gone.xml')] }),
    );
    expect(texts).toEqual([expect.stringContaining('catalog'), expect.stringContaining('gone.xml')]);
  });

  test('XInclude is processed on request', async () => {
    const include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="b.xml"/>';
    const file = makeFolder({ 'a.xml': `<r>${include}</r>`, 'b.xml': '<b>in</b>' })('a.xml');
    expect(await transform(valueSheet('.'), { file })).toBe('');
    expect(await transform(valueSheet('.'), { file }, { parse: { xinclude: true } })).toBe('in');
  });

  test('reach uploads by name', async () => {
    const files = { 'lib/é b.xsl': valueSheet("document('../data.xml')"), 'data.xml': '<d>sent</d>' };
    const host = new Host().with({
      uploads: new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
    });
    for (const baseURI of [undefined, uploadUri('main.xsl')]) {
      const stylesheet = await host.compile({ text: importing('lib/é b.xsl'), baseURI });
      expect(String((await host.run(stylesheet, '<r/>')).bytes)).toBe('sent');
    }
  });

  test("carry the caller's headers to the same origin only", async () => {
    const other = await startOrigin({ '/c': textSheet('done') });
    const own = await startOrigin({ '/a': importing('b'), '/b': importing(`${other.url}/c`) });
    expect(await transform({ url: `${own.url}/a`, headers: { authorization: 'Bearer x' } })).toBe('done');
    const sent = [...own.requests, ...other.requests].map(({ headers }) => headers.authorization);
    expect(sent).toEqual(['Bearer x', 'Bearer x', undefined]);
  });
});
