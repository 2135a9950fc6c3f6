import { join } from 'node:path';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { freePort, startRedis, startWorker } from '../../scripts/service/processes.js';
import { JobClient } from '../../server/jobs/client.js';
import { decodeTask, encodeTask } from '../../server/jobs/format.js';
import { pauseBeforeRetry } from '../../server/jobs/retry.js';
import { child, eventually, folderOf, lacks, later, origin, SUM, selecting, service } from './helpers.js';

const GOOD = { source: '<n>1</n>', stylesheet: SUM };
const HOUR = 3_600_000;

async function setUp(flags) {
  const { url } = await child(startRedis(await freePort(), undefined, flags));
  const redis = new Redis(url);
  later(() => redis.disconnect());
  return { url, redis };
}

async function finished(api, body) {
  const { id } = (await api.json(body, '/jobs')).json;
  await eventually(async () => (await api.send(`/jobs/${id}`)).json.state ?? 'gone').toMatch(/completed|failed|gone/);
  return id;
}

test('a task has the oldest version that can hold it', () => {
  const source = { url: 'http://example.org/' };
  const tasks = [
    { source, options: { engine: 'native', lenient: undefined } },
    { source, options: { lenient: false } },
    {},
    { source, options: { failOnWarning: true } },
  ];
  expect(tasks.map((task) => encodeTask(task).version)).toEqual([1, 2, 2, 3]);
  expect(tasks.map((task) => decodeTask(encodeTask(task)))).toEqual(tasks);
});

test.each([
  [{ status: 502, transient: true }, 1, 1000],
  [{ status: 502, transient: true, retryAfter: 5 }, 2, 2000],
  [{ status: 502, transient: true, retryAfter: 90_000 }, 1, 90_000],
  [{ status: 502, transient: true, retryAfter: 2 * HOUR }, 1, undefined],
  [{ status: 502, transient: true }, 3, undefined],
  [{ status: 502, transient: false }, 1, undefined],
  [{ status: 502, limit: 'inputBytes' }, 1, undefined],
  [{ status: 503 }, 1, 1000],
  [{ status: 422 }, 1, undefined],
])('the pause after %j, failure %i, is %s', (problem, failures, pause) => {
  expect(pauseBeforeRetry(problem, failures)).toBe(pause);
});

const skipped = lacks('redis-server');

describe.skipIf(skipped)('a job in Redis', () => {
  test('keeps its own TTL, whatever ends after it', async () => {
    const { url, redis } = await setUp();
    const [long, short] = [
      await service({ redis: url, 'job-ttl': '1d' }),
      await service({ redis: url, 'job-ttl': '1s' }),
    ];
    await child(startWorker(['--redis', url, '--workers', '1']));
    const kept = await finished(long, GOOD);
    const brief = await finished(short, GOOD);
    // Redis frees it, though no other job ends and nobody asks.
    await eventually(() => redis.exists(`xsltkit:jobs:${brief}`)).toBe(0);
    expect((await long.send(`/jobs/${brief}/result`)).status).toBe(404);

    await finished(short, GOOD);
    const folder = folderOf({ 'a.xml': GOOD.source, 'a.xsl': SUM });
    const client = await JobClient.connect(url);
    later(() => client.close());
    await client.transform({ stylesheet: join(folder, 'a.xsl'), source: join(folder, 'a.xml') });
    await eventually(() => redis.keys('xsltkit:jobs:*-*-*')).toEqual([`xsltkit:jobs:${kept}`]);
    expect((await short.send(`/jobs/${kept}/result`)).text).toBe(':1');
    expect(await redis.pttl(`xsltkit:jobs:${kept}`)).toBeGreaterThan(23 * HOUR);
  });

  test('is not read for its status, and loses its input when it ends', async () => {
    const { url, redis } = await setUp();
    const api = await service({ redis: url });
    const text = '"problem":{'.repeat(200_000);
    const { id } = (await api.json({ source: `<a>${text}</a>`, stylesheet: selecting('.') }, '/jobs')).json;
    const sent = async () => Number(/total_net_output_bytes:(\d+)/.exec(await redis.info('stats'))[1]);
    const poll = async () => {
      const before = await sent();
      const { state } = (await api.send(`/jobs/${id}`)).json;
      return [state, (await sent()) - before < text.length / 20];
    };
    expect(await poll()).toEqual(['waiting', true]);
    await child(startWorker(['--redis', url, '--workers', '1']));
    await eventually(() => redis.hexists(`xsltkit:jobs:${id}`, 'data')).toBe(0);
    expect(await poll()).toEqual(['completed', true]);
    expect((await api.send(`/jobs/${id}/result`)).text).toBe(text);
    expect(await redis.xlen('xsltkit:jobs:events')).toBe(0);
  });

  test('is not retried after a 404, and waits as long as Retry-After says', async () => {
    const { url, redis } = await setUp();
    const site = await origin({ '/busy': (_, response) => response.writeHead(429, { 'retry-after': '600' }).end() });
    const api = await service({ redis: url });
    await child(startWorker(['--redis', url, '--workers', '1', '--allow-remote', site.url]));
    const gone = await finished(api, { sourceUrl: `${site.url}/gone`, stylesheet: SUM });
    const error = { status: 502, originStatus: 404 };
    expect((await api.send(`/jobs/${gone}`)).json).toMatchObject({ state: 'failed', attempts: 1, error });

    const source = `<include xmlns="http://www.w3.org/2001/XInclude" href="${site.url}/busy"/>`;
    for (const body of [{ sourceUrl: `${site.url}/busy` }, { source, xinclude: true }]) {
      const { id } = (await api.json({ ...body, stylesheet: SUM }, '/jobs')).json;
      await eventually(async () => Number(await redis.hget(`xsltkit:jobs:${id}`, 'delay'))).toBeGreaterThan(500_000);
      expect((await api.send(`/jobs/${id}`)).json).toMatchObject({ state: 'waiting', attempts: 1 });
    }
  });
});

describe.skipIf(skipped)('the shared cache', () => {
  const SIZE = 300_000;
  async function cacheOf(url, flags) {
    const site = await origin();
    const api = await service({ redis: url, 'allow-remote': site.url, ...flags });
    const use = async (name, size = SIZE) => {
      site.routes[`/${name}`] = `<n>1<!--${'x'.repeat(size)}--></n>`;
      expect((await api.json({ sourceUrl: `${site.url}/${name}`, stylesheet: SUM })).text).toBe(':1');
      return site.count(`/${name}`);
    };
    return { api, use };
  }
  const count = async (redis) => (await redis.keys('xsltkit:remote:*')).length;

  test('stays within --shared-cache-size, and drops what was used longest ago', async () => {
    const { url, redis } = await setUp();
    const { api, use } = await cacheOf(url, { 'shared-cache-size': '1MB' });
    for (const name of 'abcad') await use(name);
    expect([await count(redis), await use('a'), await use('b')]).toEqual([3, 1, 2]);
    // One that can never fit displaces nothing, and is served from memory.
    expect([await use('large', 2e6), await use('large', 2e6), await count(redis)]).toEqual([1, 1, 3]);
    await api.send('/cache', { method: 'DELETE' });
    expect([await count(redis), await redis.hgetall('xsltkit:remote-sizes')]).toEqual([0, { total: '0' }]);
  });

  test('leaves a small Redis room for jobs', async () => {
    const { url, redis } = await setUp(['--maxmemory', '8mb']);
    const { api, use } = await cacheOf(url);
    for (let name = 0; name < 40; name++) await use(name);
    expect([await count(redis), (await api.json(GOOD, '/jobs')).status]).toEqual([6, 202]);
  });

  test('takes in the entries of a release without a bound, even when they have filled Redis', async () => {
    const { url, redis } = await setUp();
    for (let key = 0; key < 40; key++) await redis.set(`xsltkit:remote:${key}`, 'x'.repeat(SIZE));
    await redis.config('SET', 'maxmemory', '8mb');
    const { api } = await cacheOf(url);
    await eventually(() => count(redis)).toBe(6);
    await eventually(async () => (await api.json(GOOD, '/jobs')).status).toBe(202);
  });
});
