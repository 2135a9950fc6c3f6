import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { transform, transformSync } from '../../library/index.js';
import { listing, makeFolder } from './cache/folder.js';
import { startOrigin } from './remote/origin.js';
import { ENDLESS, FAILING, wrapper } from './steps.js';

const WRITES = (href) => `<exsl:document xmlns:exsl="http://exslt.org/common" xsl:extension-element-prefixes="exsl"
  href="${href}" method="text">é</exsl:document>`;
const writer = (href) => wrapper('w', { content: WRITES(href) });

test('the tree passes on, parameters reach every step, and the last xsl:output decides', async () => {
  const first = wrapper('a', { top: '<xsl:output method="text" encoding="UTF-16"/>' });
  const source = '<p:x xmlns:p="urn:p" k="é">1 &lt; 2<!--c--><?i j?></p:x>';
  const expected = `<b m="!"><a m="!">${source}</a></b>`;
  const options = { params: { mark: '!' } };
  expect(await transform([first, wrapper('b')], source, options)).toMatchObject({ text: expected, messages: [] });
  expect(transformSync([first, wrapper('b')], source, options).text).toBe(expected);
});

test.each([{}, { xsltVersion: '3.0' }])('steps may mix 1.0 and 3.0 (%o)', async (options) => {
  const modern = wrapper('b', { version: '3.0', content: '<xsl:value-of select="1 to 3"/>' });
  const { text } = await transform([wrapper('a'), modern, wrapper('c')], '<x/>', options);
  expect(text).toBe('<c m="-"><b m="-">1 2 3<a m="-"><x/></a></b></c>');
});

test('an error names its step, and nothing is delivered', async () => {
  const folder = makeFolder();
  const writing = { text: writer(folder('a.txt')), baseURI: folder('w.xsl') };
  await expect(transform([writing, FAILING], '<x/>')).rejects.toMatchObject({ code: 'TERMINATED', step: 2 });
  expect(listing(folder())).toEqual([]);
  await expect(transform([writing, '<a'], '<x/>')).rejects.toMatchObject({ step: 2, phase: 'stylesheet' });
  await expect(transform([writing, FAILING], '<x')).rejects.not.toHaveProperty('step', 1);
  await expect(transform([], '<x/>')).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

test.each(['1.0', '3.0'])('a timeout in %s names the step, the template and the line', async (xsltVersion) => {
  await expect(
    transform([wrapper('a'), ENDLESS], '<x/>', { xsltVersion, limits: { time: 2000 } }),
  ).rejects.toMatchObject({
    limit: 'time',
    step: 2,
    line: 3,
    templates: [{ label: 'template name="spin"' }],
  });
});

test('a later step can fetch, and no message is repeated', async () => {
  const origin = await startOrigin({ '*': '<far/>' });
  const steps = [
    wrapper('a', { content: '<xsl:message>once</xsl:message>' }),
    wrapper('b', { content: `<xsl:copy-of select="document(concat('${origin.url}/', name(*)))"/>` }),
  ];
  expect(await transform(steps, '<x/>')).toMatchObject({
    text: '<b m="-"><far/><a m="-"><x/></a></b>',
    messages: [{ text: 'once' }],
  });
});

test('a result is a source', async () => {
  const wide = await transform(wrapper('a'), '<x>é</x>', { output: { encoding: 'UTF-16' } });
  expect((await transform(wrapper('b'), wide)).text).toBe('<b m="-"><a m="-"><x>é</x></a></b>');
});

test('files are read from memory, and documents come back in it', async () => {
  const content = `<xsl:copy-of select="document('data/d.xml')"/>${WRITES('out/a.txt')}`;
  const main = '<xsl:import href="lib/a.xsl"/></xsl:stylesheet>';
  const stylesheet = wrapper('a').replace(/<xsl:output.*/s, main);
  for (const text of ['é', 'ü']) {
    const data = `<?xml version="1.0" encoding="ISO-8859-1"?><d>${text}</d>`;
    const files = { 'lib/a.xsl': Buffer.from(wrapper('a', { content })), 'lib/data/d.xml': data };
    expect(await transform(stylesheet, '<x/>', { files, documents: true })).toMatchObject({
      text: `<a m="-"><d>${text}</d><x/></a>`,
      documents: [{ href: 'out/a.txt', text: 'é' }],
    });
  }
});

test('a parameter may be a source, or in 3.0 an object or array', async () => {
  const using = (select, version) =>
    wrapper('a', { version, top: '<xsl:param name="p"/>', content: `<xsl:value-of select="${select}"/>` });
  const shown = async (stylesheet, p, options) =>
    />(.*)<x/.exec((await transform(stylesheet, '<x/>', { params: { p }, ...options })).text)[1];
  const origin = await startOrigin({ '*': '<d>7</d>' });
  const file = makeFolder({ 'd.xml': '<d>7</d>' })('d.xml');
  for (const p of [{ text: '<d>7</d>' }, { file }, { url: origin.url }, { object: { d: 7 } }]) {
    expect(await shown(using('$p/d'), p)).toBe('7');
  }
  for (const options of [{ xsltVersion: '3.0' }, { engine: 'saxon' }]) {
    expect(await shown(using('$p?a?2 + 1', '3.0'), { a: [1, 2] }, options)).toBe('3');
    expect(await shown(using('$p?1?file', '3.0'), { object: [{ file: 'f' }] }, options)).toBe('f');
  }
  await expect(shown(using('$p'), { a: 1 })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

test('a signal cancels a fetch and a stream, and closes both', async () => {
  const cancelled = { name: 'AbortError', code: 'ABORTED' };
  const controller = new AbortController();
  let isClosed = false;
  const origin = await startOrigin({
    '*': (response) => {
      response.on('close', () => (isClosed = true));
      controller.abort();
    },
  });
  const { signal } = controller;
  const stream = new PassThrough();
  await Promise.all(
    [stream, { url: origin.url }].map((source) =>
      expect(transform(wrapper('a'), source, { signal })).rejects.toMatchObject(cancelled),
    ),
  );
  await expect.poll(() => isClosed && stream.destroyed).toBe(true);
  await expect(transform(wrapper('a'), '<x/>', { signal })).rejects.toMatchObject(cancelled);
});
