import { rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { Host } from '../../library/run/host.js';
import { stylesheetCache } from '../../library/stylesheets/stylesheet-cache.js';
import { failureOf, listening, makeFolder, sheet, startOrigin, textSheet } from './helpers.js';

const importing = (href) => sheet(`<xsl:import href="${href}"/>`);
const later = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds);

async function use(source, options) {
  const host = new Host(options);
  const stylesheet = await host.compile(source);
  return `${stylesheet.cached ? 'cached' : 'compiled'} ${(await host.run(stylesheet, '<r/>')).bytes}`;
}

afterEach(() => {
  vi.useRealTimers();
  stylesheetCache.clear();
});

test.each([
  ['new', 0],
  ['old', 60_000],
])('a change to any of its %s files is seen, even of the same size and time', async (_age, age) => {
  const main = `<!DOCTYPE x [<!ENTITY % e SYSTEM "e.ent">%e;]>${textSheet('&e;<xsl:call-template name="t"/>', '<xsl:import href="b.xsl"/>')}`;
  const module = (text) => sheet(`<xsl:template name="t">${text}</xsl:template>`);
  const path = makeFolder({ 'a.xsl': main, 'b.xsl': module('1'), 'e.ent': '<!ENTITY e "1">' });
  const source = { file: path('a.xsl') };
  const rewrite = async (name, text) => {
    const { atime, mtime } = statSync(path(name));
    // The clock is only pretended to have moved on, so let the file system's own tick pass.
    if (age > 0) await new Promise((resume) => setTimeout(resume, 25));
    writeFileSync(path(name), text);
    utimesSync(path(name), atime, mtime);
  };
  later(age);
  expect([await use(source), await use(source), await use(source)]).toEqual(['compiled 11', 'cached 11', 'cached 11']);
  await rewrite('b.xsl', module('2'));
  expect([await use(source), await use(source)]).toEqual(['compiled 12', 'cached 12']);
  await rewrite('e.ent', '<!ENTITY e "2">');
  expect([await use(source), await use(source)]).toEqual(['compiled 22', 'cached 22']);
  expect((await new Host().compile(source)).files.toSorted()).toEqual(['a.xsl', 'b.xsl', 'e.ent'].map(path));
  await rewrite('a.xsl', textSheet('3'));
  expect(await use(source)).toBe('compiled 3');
  rmSync(path('a.xsl'));
  expect((await failureOf(use(source))).code).toBe('NOT_FOUND');
});

test('a file that appears ahead of the search path is seen', async () => {
  const path = makeFolder({ 'a.xsl': importing('b.xsl'), 'lib/b.xsl': textSheet('far') });
  const again = () => use({ file: path('a.xsl') }, { searchPath: [path('lib')] });
  later(60_000);
  expect([await again(), await again()]).toEqual(['compiled far', 'cached far']);
  writeFileSync(path('b.xsl'), textSheet('near'));
  expect(await again()).toBe('compiled near');
});

test('a remote module is checked when its own TTL has passed', async () => {
  const origin = await startOrigin({ '/b': textSheet('1') });
  const again = () => use(importing(`${origin.url}/b`), { cache: { ttl: 1000_000 } });
  expect(await again()).toBe('compiled 1');
  origin.routes['/b'] = textSheet('2');
  expect(await again()).toBe('cached 1');
  later(1000_001);
  expect([await again(), await again()]).toEqual(['compiled 2', 'cached 2']);
  expect(origin.requests).toHaveLength(2);
});

test('an inline stylesheet is known by its content and its side files', async () => {
  const sending = (text) => ({ uploads: new Map([['b.xsl', Buffer.from(textSheet(text))]]) });
  const main = importing('b.xsl');
  expect([await use(main, sending('1')), await use(main, sending('1'))]).toEqual(['compiled 1', 'cached 1']);
  expect(await use(main, sending('2'))).toBe('compiled 2');
  expect((await failureOf(use(main, { uploads: new Map() }))).code).toBe('NOT_FOUND');
});

test('bytes that the caller reuses are not mistaken for the same side file', async () => {
  const bytes = Buffer.from(textSheet('1'));
  const again = () => use(importing('b.xsl'), { uploads: new Map([['b.xsl', bytes]]) });
  expect(await again()).toBe('compiled 1');
  bytes.write(textSheet('2'));
  expect(await again()).toBe('compiled 2');
});

test('what one caller may read is not served to one who may not', async () => {
  const path = makeFolder({ 'a.xsl': importing('b.xsl'), 'b.xsl': textSheet('b') });
  later(60_000);
  for (const state of ['compiled', 'cached']) expect(await use({ file: path('a.xsl') })).toBe(`${state} b`);
  expect((await failureOf(use({ file: path('a.xsl') }, { access: { readFiles: false } }))).code).toBe('ACCESS_DENIED');
});

test('entries expire, and none is made without the cache', async () => {
  const again = () => use(textSheet('a'), { cache: { stylesheetTtl: 60_000 } });
  expect([await again(), await again()]).toEqual(['compiled a', 'cached a']);
  later(60_000);
  expect(stylesheetCache.list()).toEqual([]);
  expect(await use(textSheet('a'), { cache: false })).toBe('compiled a');
  expect(await again()).toBe('compiled a');
});

test('the least recently used goes first', async () => {
  for (let number = 0; number < 100; number++) await use(textSheet(number % 10 === 0 ? 'often' : number));
  expect(stylesheetCache.list()).toHaveLength(64);
  expect([await use(textSheet('often')), await use(textSheet(1))]).toEqual(['cached often', 'compiled 1']);
});

test('requests at once compile once', async () => {
  const results = await Promise.all([1, 2, 3].map(() => use(textSheet('a'))));
  expect(results).toEqual(['compiled a', 'cached a', 'cached a']);
});

test("a stylesheet's warnings reach each caller, once", async () => {
  const file = makeFolder({ 'a.xsl': `<!DOCTYPE x SYSTEM "none.dtd">${textSheet('a')}` })('a.xsl');
  const callers = [listening(), listening()];
  for (const { options } of callers) await use({ file }, options);
  for (const { texts } of callers) expect(texts).toEqual([expect.stringContaining('none.dtd')]);
});
