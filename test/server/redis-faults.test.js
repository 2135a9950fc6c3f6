import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { RedisPair } from '../../scripts/chaos/failover.js';
import { freePort, Started, startRedis, startService, startWorker, XSLTKIT } from '../../scripts/service/processes.js';
import { Connection, FAIL_FAST } from '../../server/redis/connection.js';
import { child, clientOf, eventually, expectProblem, folderOf, lacks, later, SUM } from './helpers.js';

const GOOD = { source: '<n>1</n>', stylesheet: SUM };
const health = (api) => eventually(async () => (await api.send('/health')).json);
const log = (started) => eventually(() => started.lines.join('\n'));

test('rediss:// sends the name of the host, as do the copies of a connection', async () => {
  const names = [];
  const SNICallback = (name, done) => done(new Error(`no certificate ${names.push(name)}`));
  const server = createServer({ SNICallback }).listen(0, 'localhost');
  later(() => server.close());
  await once(server, 'listening');
  const connection = new Connection(`rediss://localhost:${server.address().port}`, FAIL_FAST, 'test');
  await connection.start();
  connection.redis.disconnect();
  const copy = connection.redis.duplicate();
  await once(copy, 'error');
  connection.close();
  expect(names).toEqual(['localhost', 'localhost']);
});

describe.skipIf(lacks('redis-server'))('Redis', () => {
  async function expectRefusal(url, message) {
    const cwd = folderOf({ 'a.xsl': SUM, 'a.xml': GOOD.source });
    const commands = ['serve --port 0 --workers 1', 'worker --workers 1', 'a.xsl a.xml --out-dir out --no-cache'];
    for (const command of commands) {
      const ending = await new Promise((resolve) => {
        const words = [XSLTKIT, ...command.split(' '), '--redis', url];
        const started = execFile(process.execPath, words, { cwd }, (error, _, text) => resolve([error?.code, text]));
        later(() => started.kill('SIGKILL'));
      });
      expect(ending).toEqual([3, expect.stringMatching(message)]);
    }
  }

  test.each([
    ['/16', /--redis: Redis has no database 16/],
    ['/jobs', /--redis: the database must be a number/],
  ])('without the database %s stops each command at its start', async (path, message) => {
    await expectRefusal((await child(startRedis(await freePort()))).url + path, message);
  });

  test('Cluster is refused by name', async () => {
    const flags = ['--cluster-enabled', 'yes', '--cluster-port', `${await freePort()}`];
    const { url } = await child(startRedis(await freePort(), folderOf({}), flags));
    for (const path of ['', '/1']) await expectRefusal(url + path, /Redis Cluster is not supported/);
  });

  test('Sentinel is refused by name', async () => {
    const port = await freePort();
    const settings = join(folderOf({ 'sentinel.conf': `bind 127.0.0.1\nport ${port}\n` }), 'sentinel.conf');
    await child(Started.start(['redis-server', settings, '--sentinel'], /Sentinel ID is/).then(([started]) => started));
    for (const path of ['', '/1']) await expectRefusal(`redis://127.0.0.1:${port}${path}`, /Sentinel is not supported/);
  });

  test('that comes up late without the database is never used as database 0', async () => {
    const port = await freePort();
    const started = await child(startService(['--redis', `redis://127.0.0.1:${port}/16`, '--workers', '1']));
    const redis = new Redis((await child(startRedis(port))).url);
    later(() => redis.disconnect());
    await log(started).toMatch(/"jobs","reason":"Redis has no database 16/);
    expectProblem(await clientOf(started.url).json(GOOD, '/jobs'), 503, 'UNAVAILABLE');
    expect(await redis.keys('*')).toEqual([]);
  });

  test('that fails over is reported by health and in the log, and then followed', async () => {
    const pair = await RedisPair.start(folderOf({}));
    later(() => pair.stop());
    const flags = ['--redis', pair.url, '--workers', '1'];
    const [started, worker] = await Promise.all([child(startService(flags)), child(startWorker(flags))]);
    const api = clientOf(started.url);
    await pair.failOver();
    await health(api).toEqual({ status: 'degraded', redis: 'down' });
    for (const each of [started, worker]) await log(each).toMatch(/READONLY|read-only replica/);
    pair.redirect();
    await health(api).toEqual({ status: 'ok', redis: 'up' });
    await log(started).toMatch(/Redis is back/);
    let id;
    await eventually(async () => {
      ({ id } = (await api.json(GOOD, '/jobs')).json);
      return id;
    }).toBeDefined();
    await eventually(async () => (await api.send(`/jobs/${id}/result`)).text).toBe(':1');
  });

  test('that dies in the middle of a command leaves no timer to keep the process alive', async () => {
    const started = await child(startRedis(await freePort()));
    const connection = new Connection(started.url, { ...FAIL_FAST, socketTimeout: 3_600_000 }, 'test');
    await connection.start();
    const copy = connection.redis.duplicate().on('error', () => {});
    await once(copy, 'ready');
    const blocked = copy.blpop('nothing', 0).catch(() => 'lost');
    expect(copy.socketTimeoutTimer).toBeDefined();
    await started.stop('SIGKILL');
    expect(await blocked).toBe('lost');
    await eventually(() => copy.socketTimeoutTimer).toBeUndefined();
    connection.close();
    expect(copy.reconnectTimeout).toBeNull();
  });

  test('that is full is reported by health and in the log, and its jobs can still be read', async () => {
    const { url } = await child(startRedis(await freePort()));
    const redis = new Redis(url);
    later(() => redis.disconnect());
    const started = await child(startService(['--redis', url, '--workers', '1']));
    const api = clientOf(started.url);
    const { id } = (await api.json(GOOD, '/jobs')).json;
    await redis.config('SET', 'maxmemory', '1');
    await health(api).toEqual({ status: 'degraded', redis: 'full' });
    await log(started).toMatch(/OOM command not allowed/);
    expectProblem(await api.json(GOOD, '/jobs'), 503, 'UNAVAILABLE', /out of memory/);
    expect((await api.send(`/jobs/${id}`)).json.state).toBe('waiting');
    await redis.config('SET', 'maxmemory', '0');
    await health(api).toEqual({ status: 'ok', redis: 'up' });
  });
});
