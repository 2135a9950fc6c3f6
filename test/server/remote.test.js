import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { eventually, expectProblem, folderOf, origin, SUM, selecting, service } from './helpers.js';

let site;
let unlisted;
let api;
/** Every use of a document asks its origin. */
let impatient;
const render = (client, path, init) =>
  client.send(`/transform?stylesheet=sum&source=${encodeURIComponent(site.url + path)}`, init);

beforeAll(async () => {
  [site, unlisted] = await Promise.all([origin(), origin({ '/a': '<n>1</n>' })]);
  const origins = JSON.stringify({ [site.url]: { headers: { 'x-key': 'opened' } } });
  const folder = folderOf({ 'sum.xsl': SUM, 'origins.json': origins });
  const flags = { stylesheets: folder, 'allow-remote': `${site.url}/ok/` };
  [api, impatient] = await Promise.all([
    service({ ...flags, workers: '2', origins: join(folder, 'origins.json') }),
    service({ ...flags, 'cache-ttl': '1ms' }),
  ]);
});

test('50 requests at once cause one fetch, even of a document that may not be stored', async () => {
  for (const [path, headers] of Object.entries({ '/ok/many': {}, '/ok/private': { 'cache-control': 'no-store' } })) {
    const held = [];
    site.routes[path] = (_, response) => held.push(response);
    const answers = Promise.all(Array.from({ length: 50 }, () => render(api, path)));
    await eventually(async () => (await api.send('/metrics')).text).toMatch(
      /^xsltkit_tasks 50$[\s\S]*^xsltkit_busy_threads [012]$/m,
    );
    await eventually(() => held.length).toBe(1);
    // It is served only once all that are ahead of it have asked for the document, and given way.
    expect((await api.post('/transform?stylesheet=sum', '<n>4</n>')).text).toBe(':4');
    await sleep(50);
    site.routes[path] = (_, response) => response.writeHead(200, headers).end('<n>5</n>');
    held[0].writeHead(200, headers).end('<n>5</n>');
    expect(new Set((await answers).map(({ text }) => text))).toEqual(new Set([':5']));
  }
  expect(site.count('/ok/many')).toBe(1);
  expect((await render(api, '/ok/many')).headers['cache-status']).toMatch(/^xsltkit-remote; hit,/);
  const before = site.count('/ok/private');
  await render(api, '/ok/private');
  expect(site.count('/ok/private')).toBe(before + 1);
});

test('an expired copy is revalidated, replaced, and served as stale when the origin fails', async () => {
  const answer = (tag, body) => (request, response) =>
    response.writeHead(request.headers['if-none-match'] === tag ? 304 : 200, { etag: tag }).end(body);
  const after = async (route) => {
    site.routes['/ok/feed'] = route;
    await sleep(5);
    const { text, headers } = await render(impatient, '/ok/feed');
    return `${text} ${headers['cache-status'].split(',')[0]}`;
  };
  expect(await after(answer('"1"', '<n>1</n>'))).toBe(':1 xsltkit-remote; fwd=miss');
  expect(await after(answer('"1"', '<n>1</n>'))).toMatch(/^:1 .*fwd-status=304/);
  expect(await after(answer('"2"', '<n>2</n>'))).toBe(':2 xsltkit-remote; fwd=miss');
  expect(await after((_, response) => response.writeHead(500).end())).toMatch(/^:2 .*detail=stale/);
  expect(await after((request) => request.socket.destroy())).toMatch(/^:2 .*detail=stale/);
  expect(await after('<n>cut')).toMatch(/^:2 .*detail=stale/);
});

test('GET has an ETag, answers 304, and ignores trackers', async () => {
  site.routes['/ok/page'] = '<n>1</n>';
  const { headers } = await render(impatient, '/ok/page');
  const conditional = { headers: { 'if-none-match': headers.etag } };
  expect(await render(impatient, '/ok/page', conditional)).toMatchObject({ status: 304, text: '' });
  site.routes['/ok/page'] = '<n>2</n>';
  await sleep(5);
  expect(await render(impatient, '/ok/page', conditional)).toMatchObject({ status: 200, text: ':2' });
  expect((await api.send(`/transform?stylesheet=sum&source=${site.url}/ok/page&utm_source=x`)).text).toBe(':2');
});

test('a remote document names its stylesheet, which reads a computed URL', async () => {
  site.routes['/ok/doc'] = '<?xml-stylesheet type="text/xsl" href="style/s.xsl"?><a to="more"/>';
  site.routes['/ok/style/s.xsl'] = selecting("document(concat('../', /a/@to))");
  site.routes['/ok/more'] = (request, response) => response.end(`<a>${request.headers['x-key']}</a>`);
  expect((await api.send(`/transform?source=${site.url}/ok/doc`)).text).toBe('opened');
  expect((await api.json({ source: '<a to="more"/>', stylesheetUrl: `${site.url}/ok/style/s.xsl` })).text).toBe(
    'opened',
  );
  expect(site.count('/ok/more')).toBe(1);
});

test('502 when the origin fails and there is no copy', async () => {
  site.routes['/ok/down'] = (request) => request.socket.destroy();
  expectProblem(await render(api, '/ok/down'), 502, 'FETCH_FAILED');
  expectProblem(await render(api, '/ok/absent'), 502, 'FETCH_FAILED', /404/);
});

test('403 for what --allow-remote does not cover, directly or by a redirect', async () => {
  site.routes['/ok/away'] = (_, response) => response.writeHead(302, { location: `${unlisted.url}/a` }).end();
  for (const path of ['/other', '/ok/../other', '/ok/away']) {
    expectProblem(await render(api, path), 403, 'ACCESS_DENIED', /--allow-remote/);
  }
  for (const client of await Promise.all([service(), service({ 'allow-remote': '*' })])) {
    const response = await client.json({ source: '<a/>', stylesheet: selecting(`document('${unlisted.url}/a')`) });
    expectProblem(response, 403, 'ACCESS_DENIED', /--allow-remote/);
  }
  expect([site.count('/other'), unlisted.requests.length]).toEqual([0, 0]);
});

test('GET /cache lists both caches, and DELETE /cache clears them', async () => {
  site.routes['/ok/listed'] = '<n>1</n>';
  await render(impatient, '/ok/listed');
  const { json } = await impatient.send('/cache');
  expect(json.stylesheets).toMatchObject([{ uri: 'sum.xsl', engine: 'native' }]);
  expect(json.documents).toContainEqual(expect.objectContaining({ url: `${site.url}/ok/listed`, bytes: 8 }));
  const clear = (query = '', headers = {}) => impatient.send(`/cache${query}`, { method: 'DELETE', headers });
  expectProblem(await clear('', { 'x-forwarded-for': '203.0.113.9' }), 403, 'ACCESS_DENIED', /--token/);
  expect((await clear(`?url=${site.url}/ok/listed`)).json).toEqual({ stylesheets: 0, documents: 1 });
  expect((await clear()).json.stylesheets).toBe(1);
  expect((await impatient.send('/cache')).json).toEqual({ stylesheets: [], documents: [] });
  expect((await render(impatient, '/ok/listed')).headers['cache-status']).not.toMatch(/hit/);
});

const linked = (paths) => ({
  source: `<r>${paths.map((path) => `<a href="${site.url}${path}"/>`).join('')}</r>`,
  stylesheet: selecting('.').replace(
    /<xsl:value-of[^>]*>/,
    '<xsl:for-each select="//a"><xsl:value-of select="string-length(document(@href))"/></xsl:for-each>',
  ),
});

test('the links of one request are fetched together', async () => {
  const paths = Array.from({ length: 8 }, (_, n) => `/ok/link${n}`);
  const held = [];
  for (const path of paths) {
    site.routes[path] = (_, response) => {
      if (held.push(response) === paths.length) for (const each of held) each.end('<n>1</n>');
    };
  }
  expect((await api.json(linked(paths))).text).toBe('11111111');
});

test('downloads that pass --max-fetched together are stopped before they end', async () => {
  const bounded = await service({ 'allow-remote': `${site.url}/ok/`, 'max-fetched': '10KB' });
  const paths = ['/ok/large1', '/ok/large2'];
  const held = [];
  for (const path of paths) {
    site.routes[path] = (_, response) => {
      held.push(response.on('close', () => held.map((other) => other.end('</n>'))));
      response.write(`<n>${'x'.repeat(6000)}`);
    };
  }
  const answer = await bounded.json(linked(paths));
  expectProblem(answer, 502, 'LIMIT_EXCEEDED');
  expect(answer.text).toContain('--max-fetched');
});
