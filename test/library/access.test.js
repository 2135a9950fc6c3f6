import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Host } from '../../library/run/host.js';
import { makeFolder, sheet, startOrigin, textSheet, transform, valueSheet } from './helpers.js';

const FILES = { 'private.xml': '<p>PRIVATE</p>', 'private.xsl': textSheet('PRIVATE') };

/** Everything that the caller gets to see: the result or the error, and the warnings. */
async function visible(stylesheet, source, options) {
  const seen = [];
  const onMessage = ({ text }) => seen.push(text);
  seen.push(await transform(stylesheet, source, { ...options, onMessage }).catch(({ message }) => message));
  return seen.join('\n');
}

const byStylesheet = {
  'xsl:import': (folder) => sheet(`<xsl:import href="${folder}/private.xsl"/>`),
  'document()': (folder) => valueSheet(`document('${folder}/private.xml')`),
  'xml:base': (folder) => textSheet(`<xsl:value-of xml:base="${folder}/" select="document('private.xml')"/>`),
  'an entity': (folder) => `<!DOCTYPE x [<!ENTITY e SYSTEM "${folder}/private.xml">]>${textSheet('&e;')}`,
};

test.each(Object.entries(byStylesheet))('only a local stylesheet reads a file with %s', async (_way, write) => {
  const path = makeFolder(FILES);
  const text = write(pathToFileURL(path()).href);
  const local = { text, baseURI: path('main.xsl') };
  const { url } = await startOrigin({ '/': text });
  expect(await visible(local)).toBe('PRIVATE');
  for (const stylesheet of [text, { bytes: Buffer.from(text) }, { url }]) {
    const seen = await visible(stylesheet);
    expect(seen).toContain('cannot read');
    expect(seen).not.toContain('PRIVATE');
  }
  expect(await visible(local, '<r/>', { access: { readFiles: false } })).not.toContain('PRIVATE');
});

const bySource = {
  'an entity': (uri) => `<!DOCTYPE r [<!ENTITY e SYSTEM "${uri}">]><r>&e;</r>`,
  XInclude: (uri) => `<r><include xmlns="http://www.w3.org/2001/XInclude" href="${uri}"/></r>`,
  'a link that the stylesheet follows': (uri) => `<r href="${uri}"/>`,
};

test.each(Object.entries(bySource))('only a local source reads a file with %s', async (_way, write) => {
  const path = makeFolder({ ...FILES, 'main.xsl': valueSheet('concat(., document(r/@href))') });
  const text = write(pathToFileURL(path('private.xml')).href);
  const { url } = await startOrigin({ '/': text });
  const run = (source) => visible({ file: path('main.xsl') }, source, { parse: { xinclude: true } });
  expect(await run({ text, baseURI: path('a.xml') })).toBe('PRIVATE');
  for (const source of [text, { url }]) expect(await run(source)).not.toContain('PRIVATE');
});

test('readFiles confines reading to folders, with links followed', async () => {
  const path = makeFolder({ ...FILES, 'site/data.xml': '<d>public</d>', 'site-2/data.xml': '<d>PRIVATE</d>' });
  symlinkSync(path('private.xml'), path('site/link.xml'));
  const read = (href) =>
    visible({ text: valueSheet(`document('${href}')`), baseURI: path('site/a.xsl') }, '<r/>', {
      access: { readFiles: [path('site')] },
    });
  expect(await read('data.xml')).toBe('public');
  for (const href of ['../private.xml', '%2e%2e/private.xml', 'link.xml', '../site-2/data.xml', '../missing.xml']) {
    expect(await read(href)).toMatch(/^[^P]*outside the folders/);
  }
});

test('a URL that a catalog rewrites stays in its folder, and under the rules for reading', async () => {
  const { url } = await startOrigin();
  const catalog = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <rewriteURI uriStartString="${url}/" rewritePrefix="lib/"/></catalog>`;
  const path = makeFolder({ ...FILES, catalog, 'lib/a.xml': '<a>public</a>' });
  const read = (name, access) =>
    visible(valueSheet('.'), { url: `${url}/${name}` }, { catalogs: [path('catalog')], access });
  expect(await read('a.xml')).toBe('public');
  expect(await read('?/../../private.xml')).toContain('404');
  expect(await read('a.xml', { readFiles: false })).toContain('404');
  expect(await read('a.xml', { readFiles: [path('other')] })).toContain('outside the folders');
});

test('network rules hold for the source, for document() and for a DTD', async () => {
  const origin = await startOrigin({ '/open/a': '<a>open</a>', '*': '<a>PRIVATE</a>' });
  const options = { access: { network: [`${origin.url}/open/`] } };
  expect(await visible(valueSheet('.'), { url: `${origin.url}/open/a` }, options)).toBe('open');
  expect(await visible(valueSheet('.'), { url: `${origin.url}/b` }, options)).toContain('--allow-remote');
  expect(await visible(valueSheet(`document('${origin.url}/b')`), '<r/>', options)).toContain('--allow-remote');
  expect(await visible(valueSheet('.'), `<!DOCTYPE r SYSTEM "${origin.url}/b"><r/>`, options)).toContain(
    '--allow-remote',
  );
  expect(await visible(valueSheet('.'), { url: `${origin.url}/open/a` }, { access: { network: false } })).toContain(
    'turned off',
  );
  expect(origin.paths()).toEqual(['/open/a']);
});

test('nativeOnly refuses the other engines, with the remedy', async () => {
  const host = new Host({ nativeOnly: 'ask the operator' });
  const refusal = { code: 'ACCESS_DENIED', message: expect.stringContaining('ask the operator') };
  for (const engine of ['saxon', 'xslt-processor']) {
    await expect(host.with({ engine }).compile(textSheet(''))).rejects.toMatchObject(refusal);
  }
});
