import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeEach, expect, test, vi } from 'vitest';
import { readStylesheet } from '../../../engine/compiler/xslt/read.ts';
import { stylesheetCache } from '../../../library/stylesheets/stylesheet-cache.ts';
import { makeFolder } from '../../library/cache/folder.js';
import { failureOf, processorFor, sheet } from '../../library/helpers.js';

const release = vi.hoisted(() => ({ RELEASE: 'first' }));
vi.mock('../../../library/base/release.ts', () => release);
vi.mock('../../../engine/compiler/xslt/read.ts', { spy: true });

const PADDING = `<!--${'.'.repeat(5000)}-->`;
const library = (word) => sheet(`${PADDING}<xsl:template match="a">${word}</xsl:template>`);
const MAIN = `<!DOCTYPE xsl:stylesheet [<!ENTITY mark SYSTEM "mark.txt">]>${sheet(`<xsl:import href="library.xsl"/>
<xsl:output method="text"/><xsl:param name="p" select="'-'"/>
<xsl:template match="b">&mark;<xsl:value-of select="$p"/></xsl:template>
<xsl:template match="c"><xsl:value-of select="1 div 3"/></xsl:template>
<xsl:template match="own"><xsl:value-of select="count(document('')/*/xsl:template)"/></xsl:template>
<xsl:template match="bad"><xsl:value-of select="$p/x"/></xsl:template>`)}`;

let path;
beforeEach(() => {
  release.RELEASE = 'first';
  path = makeFolder({ 'main.xsl': MAIN, 'library.xsl': library('é'), 'mark.txt': '!' });
});

/** As a new process would. Returns the result, and whether the stylesheet had to be read. */
async function run(source, options = {}, parameter = undefined) {
  stylesheetCache.clear();
  readStylesheet.mockClear();
  const processor = await processorFor({ file: path('main.xsl') }, { cache: { directory: path('cache') }, ...options });
  if (parameter !== undefined) processor.setParameter('', 'p', parameter);
  return [await processor.transformToXML(source), readStylesheet.mock.calls.length > 0];
}

test('later runs do not read the stylesheet', async () => {
  const source = '<r><a/><b/><own/></r>';
  expect(await run(source)).toEqual(['é!-4', true]);
  expect(await run(source)).toEqual(['é!-4', false]);
  expect(await run(source, {}, { xpath: "'given'" })).toEqual(['é!given4', false]);
});

test('a template that no earlier run reached is compiled and added', async () => {
  await run('<a/>');
  expect(await run('<r><a/><b/></r>')).toEqual(['é!-', true]);
  expect(await run('<r><b/><a/></r>')).toEqual(['!-é', false]);
});

test.each([
  ['main.xsl', MAIN.replace("'-'", "'+'"), 'é!+'],
  ['library.xsl', library('è'), 'è!-'],
  ['mark.txt', '?', 'é?-'],
])('a change to %s is seen', async (name, content, result) => {
  await run('<r><a/><b/></r>');
  writeFileSync(path(name), content);
  expect(await run('<r><a/><b/></r>')).toEqual([result, true]);
});

test('other options and another release have entries of their own', async () => {
  expect(await run('<c/>')).toEqual(['0.3333333333333333', true]);
  expect(await run('<c/>', { compat: 'libxslt' })).toEqual(['0.333333333333333', true]);
  expect(await run('<c/>')).toEqual(['0.3333333333333333', false]);
  release.RELEASE = 'second';
  expect(await run('<c/>')).toEqual(['0.3333333333333333', true]);
});

test('an entry does not get round the access rules', async () => {
  await run('<a/>');
  expect((await failureOf(run('<a/>', { access: { readFiles: false } }))).code).toBe('ACCESS_DENIED');
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, bytes.length - 10)],
  ['changed', (bytes) => Buffer.from(bytes.toString('latin1').replace('use strict', 'use strikt'), 'latin1')],
  ['emptied', () => ''],
])('an entry that was %s is ignored', async (_, damage) => {
  await run('<a/>');
  const entry = path(`cache/compiled/${readdirSync(path('cache/compiled'))[0]}`);
  writeFileSync(entry, damage(readFileSync(entry)));
  expect(await run('<a/>')).toEqual(['é', true]);
  expect(await run('<a/>')).toEqual(['é', false]);
});

test('an error in stored code has its place', async () => {
  const first = await failureOf(run('<bad/>'));
  expect(first).toMatchObject({ code: 'XPATH_TYPE', line: 6 });
  expect(await failureOf(run('<bad/>'))).toMatchObject({ code: first.code, line: 6, templates: first.templates });
});
