import { beforeAll, expect, test } from 'vitest';
import { freePort, startRedis, startWorker } from '../../scripts/service/processes.js';
import { workspace } from '../cli/helpers.js';
import { child, folderOf, lacks, service, stylesheet } from './helpers.js';

const FAULTY = stylesheet(`<xsl:output method="text"/><xsl:template match="a">ok</xsl:template>
<xsl:template match="bad"><xsl:call-template name="none"/></xsl:template>`);

let api;
beforeAll(async () => {
  api = await service({ stylesheets: folderOf({ 'faulty.xsl': FAULTY }) });
});

test.each([
  ['an upload', (xml, query = '') => api.form({ xml, xsl: FAULTY }, `/transform?${query}`)],
  ['a named stylesheet', (xml, query = '') => api.post(`/transform?stylesheet=faulty${query}`, xml)],
])('%s runs with a warning, unless its fault is reached or the request is strict', async (_, send) => {
  for (const { status, text, headers } of await Promise.all(Array.from({ length: 24 }, () => send('<a/>')))) {
    expect([status, text, headers['xsltkit-warning']]).toEqual([
      200,
      'ok',
      expect.stringMatching(/^1 fault .*tolerated/),
    ]);
  }
  const strict = await send('<a/>', '&strict=true');
  const { code, detail, uri, line, column, phase } = strict.json;
  expect([strict.status, code, phase]).toEqual([422, 'UNKNOWN_TEMPLATE', 'stylesheet']);
  expect(await send('<bad/>')).toMatchObject({ status: 422, json: { code, detail, uri, line, column, phase } });
});

test('/check lists the faults that are tolerated', async () => {
  expect((await api.post('/check', FAULTY)).json.errors).toMatchObject([{ code: 'UNKNOWN_TEMPLATE' }]);
});

test.skipIf(lacks('redis-server'))('a batch on workers warns once', async () => {
  const { url } = await child(startRedis(await freePort()));
  await child(startWorker(['--redis', url, '--workers', '1']));
  const { run, read } = workspace({ 'style.xsl': FAULTY, 'a.xml': '<a/>', 'b.xml': '<a/>' });
  const { code, stderr } = await run(`style.xsl a.xml b.xml --out-dir out --redis ${url}`);
  expect([code, stderr.match(/tolerated/g), read('out/b.txt')]).toEqual([0, ['tolerated'], 'ok']);
});
