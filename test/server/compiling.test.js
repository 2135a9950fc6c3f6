import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectProblem, folderOf, selecting, service, stylesheet } from './helpers.js';

const V2 = 'version="2.0"';
const saying = (word) => stylesheet(`<xsl:variable name="word" select="'${word}'"/>`, V2);
const LARGE = stylesheet(
  `<xsl:import href="lib/word.xsl"/><xsl:output method="text"/>
  <xsl:template match="/"><xsl:value-of select="upper-case($word)"/></xsl:template>
  ${Array.from({ length: 150 }, (_, n) => `<xsl:template match="e${n}[@a = ${n}]"><xsl:value-of select="for $x in * return name($x)"/></xsl:template>`).join('')}`,
  V2,
);
/** What it says of the time is fixed when it is compiled, so equal results come from one compilation. */
const STAMPED = stylesheet(
  `<xsl:import href="lib/word.xsl"/><xsl:output method="text"/>
  <xsl:variable name="stamp" static="yes" select="string(current-dateTime())"/>
  <xsl:template match="/"><xsl:value-of _select="'{$stamp}', $word"/></xsl:template>`,
  'version="3.0"',
);
const files = () => folderOf({ 'large.xsl': LARGE, 'stamped.xsl': STAMPED, 'lib/word.xsl': saying('one') });
const run = (api, name) => api.post(`/transform?stylesheet=${name}`, '<a/>');
const listed = async (api) => (await api.send('/cache')).json.stylesheets;

test('compiling a named stylesheet takes nothing from the deadline', async () => {
  const flags = { stylesheets: files(), 'cache-dir': folderOf({}) };
  const api = await service({ ...flags, workers: '2', timeout: '1ms' });
  // The run itself may or may not make such a deadline.
  await Promise.all([run(api, 'large'), run(api, 'large')]);
  expect(readdirSync(join(flags['cache-dir'], 'compiled'))).toHaveLength(1);
  expect((await run(await service(flags), 'large')).text).toBe('ONE');
});

test('all the threads use one compilation, until a module changes or the cache is cleared', async () => {
  const stylesheets = files();
  const api = await service({ stylesheets, workers: '2', 'stylesheet-ttl': '1ms' });
  const results = async () => {
    const replies = await Promise.all(Array.from({ length: 6 }, () => run(api, 'stamped')));
    return [...new Set(replies.map(({ text }) => text))];
  };
  const first = await results();
  expect(first).toEqual([expect.stringMatching(/^\d{4}-.* one$/)]);
  expect(await results()).toEqual(first);
  expect(await listed(api)).toContainEqual(expect.objectContaining({ uri: 'stamped.xsl', named: true }));
  writeFileSync(join(stylesheets, 'lib/word.xsl'), saying('two'));
  const second = await results();
  expect(second).toEqual([expect.stringMatching(/ two$/)]);
  await api.send('/cache', { method: 'DELETE' });
  expect(await results()).not.toEqual(second);
});

test('--cache-dir keeps a compilation for the next start', async () => {
  const flags = { stylesheets: files(), 'cache-dir': join(folderOf({}), 'new') };
  const { text } = await run(await service(flags), 'stamped');
  expect(readdirSync(join(flags['cache-dir'], 'compiled'))).toHaveLength(1);
  expect(await run(await service(flags), 'stamped')).toMatchObject({ status: 200, text });
});

test('--preload has every thread ready, and fails only for a stylesheet that it names', async () => {
  const stylesheets = folderOf({ 'good.xsl': selecting('1'), 'module.xsl': selecting('$unknown +') });
  const api = await service({ stylesheets, workers: '2', preload: true });
  expect((await listed(api)).map(({ uri }) => uri)).toEqual(['good.xsl', 'good.xsl']);
  expect((await run(api, 'good')).headers['cache-status']).toBe('xsltkit-stylesheet; hit');
  expectProblem(await run(api, 'module'), 422, 'XPATH_SYNTAX');
  await expect(service({ stylesheets, preload: 'good, module' })).rejects.toThrow('--preload module: module.xsl:1');
  await expect(service({ stylesheets, preload: 'none' })).rejects.toThrow('no stylesheet named "none"');
});
