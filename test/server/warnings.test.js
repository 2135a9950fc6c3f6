import { expect, test } from 'vitest';
import { freePort, startRedis, startWorker } from '../../scripts/service/processes.js';
import {
  child,
  eventually,
  expectProblem,
  folderOf,
  lacks,
  origin,
  selecting,
  service,
  stylesheet,
} from './helpers.js';

async function lookingUp() {
  const site = await origin({ '/rate': (_, response) => response.writeHead(503, { 'retry-after': '7200' }).end() });
  return { site, request: { source: '<r/>', stylesheet: selecting(`2 * document('${site.url}/rate')`) } };
}

test('a lookup that gets a 503 gives NaN and a warning, or 502 with failOnWarning', async () => {
  const { site, request } = await lookingUp();
  const api = await service({ 'allow-remote': site.url });
  expect(await api.json(request)).toMatchObject({
    text: 'NaN',
    headers: { 'xsltkit-warning': expect.stringMatching(/503/) },
  });
  expectProblem(await api.json({ ...request, failOnWarning: true }), 502, 'FETCH_FAILED', /503/);
  expect((await api.json({ ...request, failOnWarning: false })).status).toBe(200);
  const misspelt = '/transform?stylesheet=feed-to-html&param.sitte=a';
  const feed = '<rss><channel/></rss>';
  expect((await api.post(misspelt, feed)).headers['xsltkit-warning']).toMatch(/did you mean site/);
  expectProblem(await api.post(`${misspelt}&failOnWarning`, feed), 400, 'INVALID_ARGUMENT', /did you mean site/);
});

test.skipIf(lacks('redis-server'))('a job fails on a warning too', async () => {
  const { site, request } = await lookingUp();
  const { url } = await child(startRedis(await freePort()));
  const api = await service({ redis: url });
  await child(startWorker(['--redis', url, '--workers', '1', '--allow-remote', site.url]));
  const { id } = (await api.json({ ...request, failOnWarning: true }, '/jobs')).json;
  await eventually(async () => (await api.send(`/jobs/${id}`)).json.state).toBe('failed');
  expectProblem(await api.send(`/jobs/${id}/result`), 502, 'FETCH_FAILED');
});

test('/stylesheets gives what an XSLT 2.0 stylesheet declares', async () => {
  const later = (content) => stylesheet(content, 'version="2.0"');
  const stylesheets = folderOf({
    'main.xsl': later(`<xsl:import href="parts/part.xsl"/><xsl:param name="a" select="1"/>
      <xsl:template match="/"><xsl:value-of select="upper-case(.)"/></xsl:template>`),
    'parts/part.xsl': later('<xsl:output method="text"/><xsl:param name="b"/>'),
  });
  const api = await service({ stylesheets });
  const listed = async () => (await api.send('/stylesheets')).json.stylesheets[0];
  const expected = {
    name: 'main',
    engine: 'native',
    method: 'text',
    parameters: [{ name: 'a', select: '1' }, { name: 'b' }],
  };
  expect(await listed()).toMatchObject(expected);
  expect((await api.post('/transform?stylesheet=main', '<r>a</r>')).text).toBe('A');
});
