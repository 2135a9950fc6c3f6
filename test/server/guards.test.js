import fastify from 'fastify';
import { expect, test } from 'vitest';
import { isLocalClient } from '../../server/routes/guards.js';
import { clientOf, expectProblem, later, SUM, service } from './helpers.js';

const GOOD = { source: '<n>1</n>', stylesheet: SUM };

test('with --token, every route but /health needs it', async () => {
  const api = await service({ token: 'sesame', csp: "default-src 'self'" });
  const { paths } = (await api.send('/openapi.json', { headers: { authorization: 'Bearer sesame' } })).json;
  for (const [path, methods] of Object.entries({ ...paths, '/jobs': { post: 1 }, '/playground/app.js': { get: 1 } })) {
    for (const method of Object.keys(methods)) {
      const response = await api.send(path, {
        method: method.toUpperCase(),
        headers: { authorization: 'Bearer sesam' },
      });
      expect(response.status, path).toBe(path === '/health' ? 200 : 401);
    }
  }
  const refused = await api.json(GOOD);
  expectProblem(refused, 401, 'UNAUTHORIZED');
  expect(refused.headers['www-authenticate']).toMatch(/^Bearer/);
  const basic = { authorization: `Basic ${btoa('anyone:sesame')}` };
  const allowed = await api.post('/transform', JSON.stringify(GOOD), 'application/json', basic);
  expect(allowed).toMatchObject({ text: ':1', headers: { 'content-security-policy': "default-src 'self'" } });
});

test('429 past the rate limit, for each client, and never for /health', async () => {
  const api = await service({ 'rate-limit': '2/1h', 'trust-proxy': '127.0.0.1' });
  const from = (address, path = '/cache') => api.send(path, { headers: { 'x-forwarded-for': address } });
  expect([(await from('203.0.113.1')).status, (await from('203.0.113.1', '/metrics')).status]).toEqual([200, 200]);
  const refused = await from('203.0.113.1');
  expectProblem(refused, 429, 'RATE_LIMITED', /2 in 1h.*--rate-limit/);
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(0);
  expect([(await from('203.0.113.2')).status, (await from('203.0.113.1', '/health')).status]).toEqual([200, 200]);
});

test.each([
  ['127.0.0.1', {}, true],
  ['::1', {}, true],
  ['::ffff:127.0.0.2', { 'x-forwarded-for': '127.0.0.1' }, true],
  ['192.0.2.1', {}, false],
  ['192.0.2.1', { 'x-forwarded-for': '127.0.0.1' }, false],
  ['127.0.0.1', { 'x-forwarded-for': '127.0.0.1, 192.0.2.1' }, false],
  ['127.0.0.1', { forwarded: 'for=192.0.2.1' }, false],
])('a client at %s with %j is local: %s', (ip, headers, local) => {
  expect(isLocalClient({ ip, socket: { remoteAddress: ip }, headers })).toBe(local);
});

test("the built plugin mounts below a prefix, behind an application's hooks, and leaves its routes alone", async () => {
  const { default: xsltkit } = await import('../../dist/server.js');
  const app = fastify({ forceCloseConnections: true });
  later(() => app.close());
  await app.register(import('@fastify/compress'));
  app.addHook('onRequest', async (request, reply) =>
    request.headers['x-banned'] ? reply.code(418).send() : undefined,
  );
  app.register(xsltkit, { prefix: '/xslt', workers: 1, timeout: '5m', limits: { elementDepth: 3 } });
  app.post('/own', async ({ body }) => ({ got: body }));
  const api = clientOf(await app.listen({ host: '127.0.0.1', port: 0 }));
  expect((await api.json(GOOD, '/xslt/transform')).text).toBe(':1');
  const deep = { ...GOOD, source: '<a><a><a><a><a/></a></a></a></a>' };
  expectProblem(await api.json(deep, '/xslt/transform'), 422, 'LIMIT_EXCEEDED', /--max-element-depth/);
  expect((await api.send('/xslt/health', { headers: { 'x-banned': '1' } })).status).toBe(418);
  expect((await api.json({ a: 1 }, '/own')).json).toEqual({ got: { a: 1 } });
  expect((await api.send('/xslt', { redirect: 'manual' })).headers.location).toBe('./xslt/');
  expect((await api.send('/xslt/openapi.json')).json.servers).toEqual([{ url: '/xslt' }]);
});
