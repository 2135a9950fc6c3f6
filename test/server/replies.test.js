// A reply is part of its request until its last byte has gone.
import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import fastify from 'fastify';
import { describe, expect, test } from 'vitest';
import { FILLER } from '../../scripts/service/cases.js';
import { freePort, startRedis, startService, startWorker } from '../../scripts/service/processes.js';
import { filling, stall } from '../../scripts/service/readers.js';
import xsltkit from '../../server/index.js';
import { child, clientOf, eventually, expectProblem, folderOf, lacks, later, service } from './helpers.js';

/** More than the system's buffers take. */
const LARGE = filling(20);
const SIZE = 20 * 2 ** 20;
const PATIENT = { 'client-timeout': '1h' };
const stylesheets = folderOf({ 'fill.xsl': FILLER });

const connectionsOf = ({ app }) => new Promise((resolve) => app.server.getConnections((_, count) => resolve(count)));

/** Sends GETs for results of these sizes on one connection, without waiting for any. */
function pipeline({ url }, ...sizes) {
  const socket = connect({ port: new URL(url).port, host: '127.0.0.1' }).on('error', () => {});
  later(() => socket.destroy());
  const path = '/transform?stylesheet=fill&initialTemplate=fill&param.megabytes=';
  socket.write(sizes.map((size) => `GET ${path}${size} HTTP/1.1\r\nHost: localhost\r\n\r\n`).join(''));
  return socket;
}

async function untilClosed(url) {
  const isOpen = () => fetch(`${url}/health`).then(Boolean, () => false);
  await eventually(isOpen).toBe(false);
}

describe('stopping', () => {
  test('SIGTERM waits for a reply that is being sent', async () => {
    const started = await child(startService(['--workers', '1', '--client-timeout', '1h']));
    const reader = await stall(`${started.url}/transform`, LARGE);
    started.signal('SIGTERM');
    await untilClosed(started.url);
    expect(await reader.finish()).toBe(SIZE);
    expect(await started.exited).toBe(0);
  });

  test('SIGTERM does not wait for a reader that has stalled', async () => {
    const started = await child(startService(['--workers', '1', '--client-timeout', '1s', '--max-wait', '1h']));
    const reader = await stall(`${started.url}/transform`, LARGE);
    expect(await started.stop()).toBe(0);
    expect(await reader.finish()).toBeLessThan(SIZE);
  });

  test('an application that closes does not cut a reply of the plugin, and can inject a request', async () => {
    const app = fastify().register(xsltkit, { workers: 1, clientTimeout: '1h' });
    const url = await app.listen({ host: '127.0.0.1', port: 0 });
    expect((await app.inject({ method: 'POST', url: '/transform', body: filling(1) })).body.length).toBe(2 ** 20);
    const reader = await stall(`${url}/transform`, LARGE);
    const closing = app.close();
    await untilClosed(url);
    expect(await reader.finish()).toBe(SIZE);
    await closing;
  });
});

describe('--max-queue-size', () => {
  test('counts unsent replies, until they are read or their clients go', async () => {
    const api = await service({ ...PATIENT, 'max-queue-size': '50MB' });
    const ask = () => stall(`${api.url}/transform`, LARGE);
    const [first, second] = [await ask(), await ask()];
    expectProblem(await api.json(LARGE), 503, 'QUEUE_FULL', /replies.*50MB.*--max-queue-size/);
    expect((await api.json(filling(1))).bytes.length).toBe(2 ** 20);
    expect(await first.finish()).toBe(SIZE);
    const third = await ask();
    expect([third.status, (await api.json(LARGE)).status]).toEqual([200, 503]);
    second.leave();
    await eventually(async () => (await api.json(LARGE)).bytes.length).toBe(SIZE);
  });

  test('lets a larger reply through when no other is unsent', async () => {
    const api = await service({ ...PATIENT, 'max-queue-size': '1MB' });
    for (let turn = 0; turn < 2; turn++) await eventually(async () => (await api.json(LARGE)).bytes.length).toBe(SIZE);
  });

  test('gets back the room of replies that wait behind another on a connection that closes', async () => {
    const api = await service({ ...PATIENT, stylesheets, 'max-queue-size': '50MB' });
    const socket = pipeline(api, 20, 20);
    await eventually(async () => (await api.send('/metrics')).text).toMatch(/xsltkit_stylesheet_cache_total.*hit.* 1/);
    expect((await api.json(LARGE)).status).toBe(503);
    socket.destroy();
    await eventually(async () => (await api.json(filling(45))).status).toBe(200);
  });

  test.skipIf(lacks('redis-server'))("counts a job's result, and SIGTERM waits for it", async () => {
    const { url: redis } = await child(startRedis(await freePort()));
    await child(startWorker(['--redis', redis, '--workers', '1']));
    const flags = ['--redis', redis, '--workers', '1', '--max-queue-size', '60MB', '--client-timeout', '1h'];
    const started = await child(startService(flags));
    const api = clientOf(started.url);
    const job = (await api.json(LARGE, '/jobs')).headers.location;
    await eventually(async () => (await api.send(job)).json.state).toBe('completed');
    const readers = await Promise.all(Array.from({ length: 8 }, () => stall(`${api.url}${job}/result`)));
    expect(readers.map(({ status }) => status).sort()).toEqual([200, 200, 503, 503, 503, 503, 503, 503]);
    started.signal('SIGTERM');
    await untilClosed(api.url);
    const served = readers.filter(({ status }) => status === 200);
    expect(await Promise.all(served.map((reader) => reader.finish()))).toEqual([SIZE, SIZE]);
    expect(await started.exited).toBe(0);
  });
});

describe('--client-timeout', () => {
  test('a reply that the application turns into a stream is dropped too, and gives its room back', async () => {
    const app = fastify();
    app.addHook('onSend', async (_request, _reply, payload) => Readable.from([payload, '']));
    app.register(xsltkit, { workers: 1, clientTimeout: '500ms', maxQueueSize: '1MB' });
    later(() => app.close());
    const api = clientOf(await app.listen({ host: '127.0.0.1', port: 0 }));
    await stall(`${api.url}/transform`, LARGE);
    await eventually(() => connectionsOf({ app })).toBe(0);
    expect((await api.json(filling(0.5))).status).toBe(200);
  });

  test('a reader that stalls is dropped, and its room is given back', async () => {
    const api = await service({ 'client-timeout': '500ms', 'max-queue-size': '1MB' });
    const reader = await stall(`${api.url}/transform`, LARGE);
    await eventually(() => connectionsOf(api)).toBe(0);
    expect(await reader.finish()).toBeLessThan(SIZE);
    expect((await api.json(filling(0.5))).status).toBe(200);
  });

  test('so is one that asks for many small replies and reads none', async () => {
    const api = await service({ stylesheets, 'client-timeout': '500ms' });
    const socket = pipeline(api, ...Array(400).fill(0.05));
    await once(socket, 'readable');
    await eventually(() => connectionsOf(api)).toBe(0);
  });

  test('one that keeps reading may take longer than that, and the reply behind it waits', async () => {
    const api = await service({ stylesheets, 'client-timeout': '3s' });
    let size = 0;
    for await (const { length } of pipeline(api, 40, 1)) {
      if ((size + length) >> 20 > size >> 20) await sleep(100);
      size += length;
      if (size > 41 * 2 ** 20) break;
    }
    expect(size).toBeGreaterThan(41 * 2 ** 20);
  });
});
