import { readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Host } from '../../library/run/host.js';
import { failureOf, listing, makeFolder, processorFor, startOrigin, textSheet } from './helpers.js';

const document = (href, text) => `<exsl:document href="${href}" method="text">${text}</exsl:document>`;
const read = (path) => readFileSync(path, 'utf8');

async function write(path, body, options, baseURI = path('a.xsl')) {
  return (await processorFor({ text: textSheet(body), baseURI }, options)).transformToURI('<r/>', path('out/main'));
}

test('secondary results are placed relative to the output', async () => {
  const path = makeFolder();
  await write(
    path,
    `main${document('a b/é.txt', 'first')}${document('../up', 'up')}${document('a%20b/é.txt', 'last')}`,
  );
  expect(['out/main', 'out/a b/é.txt', 'up'].map(path).map(read)).toEqual(['main', 'last', 'up']);
  expect(listing(path())).toHaveLength(5);
});

test('a run that fails changes no file', async () => {
  const path = makeFolder({ 'out/main': 'old', 'out/side': 'old' });
  const error = await failureOf(
    write(path, `new${document('side', 'new')}${document('x/y', 'new')}<xsl:message terminate="yes"/>`),
  );
  expect([error.code, read(path('out/main')), read(path('out/side'))]).toEqual(['TERMINATED', 'old', 'old']);
  expect(listing(path('out'))).toEqual(['main', 'side']);
});

test('a secondary result that cannot be written leaves the main one as it was', async () => {
  const path = makeFolder({ 'out/main': 'old', 'out/file': '' });
  expect(await failureOf(write(path, `new${document('file/x', 'new')}`))).toMatchObject({
    code: 'WRITE_FAILED',
    phase: 'output',
  });
  expect([read(path('out/main')), listing(path('out'))]).toEqual(['old', ['file', 'main']]);
});

test('document() reads what the run has written, also across a fetch', async () => {
  const path = makeFolder();
  const { url } = await startOrigin({ '/': '<r>2</r>' });
  const both = `<xsl:value-of select="concat(document('out/side'), document('${url}'))"/>`;
  await write(path, document('side', '&lt;r>1&lt;/r>') + both);
  expect([read(path('out/main')), listing(path('out'))]).toEqual(['12', ['main', 'side']]);
});

test('an empty result gives way to a secondary one of its name, and with libxslt makes no file', async () => {
  const path = makeFolder();
  await write(path, '', { compat: 'libxslt' });
  expect(listing(path())).toEqual([]);
  await write(path, document('main', 'side'));
  expect(read(path('out/main'))).toBe('side');
  await write(path, '');
  expect(read(path('out/main'))).toBe('');
});

test('the access rules are applied', async () => {
  const path = makeFolder({ 'out/main': 'old' });
  symlinkSync(path(), path('out/link'));
  const code = async (href, access, base) => (await failureOf(write(path, document(href, 'x'), { access }, base))).code;
  expect(await code('side', { writeFiles: false })).toBe('ACCESS_DENIED');
  expect(await code('new/side', { createDirectories: false })).toBe('ACCESS_DENIED');
  for (const href of ['../side', 'link/side']) {
    expect(await code(href, { writeFiles: [path('out')] })).toBe('ACCESS_DENIED');
    expect(await code(href, {}, '')).toBe('ACCESS_DENIED');
  }
  expect(listing(path('out')).filter((name) => name.endsWith('side'))).toEqual([]);
});

test('they can be collected in place of being written, up to the output limit in all', async () => {
  const host = new Host({ access: { writeFiles: false } });
  const stylesheet = await host.compile(
    textSheet(`<xsl:for-each select="//a">${document('{position()}', 'x')}</xsl:for-each>`),
  );
  const { secondary } = await host.run(stylesheet, '<r><a/><a/></r>', { collectSecondary: true });
  expect(secondary.map(({ href, bytes, format }) => `${href} ${bytes} ${format.method}`)).toEqual([
    '1 x text',
    '2 x text',
  ]);
  const many = host
    .with({ limits: { outputBytes: 100_000 } })
    .run(stylesheet, `<r>${'<a/>'.repeat(1000)}</r>`, { collectSecondary: true });
  expect((await failureOf(many)).limit).toBe('outputBytes');
});
