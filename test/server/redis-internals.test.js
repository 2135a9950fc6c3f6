// server/redis/client.ts and server/jobs/worker.ts use members that ioredis and BullMQ do not promise to keep.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Worker } from 'bullmq';
import { expect, test, vi } from 'vitest';
import { freePort, startRedis } from '../../scripts/service/processes.js';
import { Client } from '../../server/redis/client.js';
import { child, eventually, lacks, later } from './helpers.js';

async function connected(options) {
  const client = new Client((await child(startRedis(await freePort()))).url, options);
  later(() => client.closeWithCopies());
  await once(client, 'ready');
  return client;
}

test('both are pinned, so that a user gets the versions that were tested', () => {
  const { dependencies } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  for (const name of ['bullmq', 'ioredis']) expect(dependencies[name]).toMatch(/^\d+\.\d+\.\d+$/);
});

test.skipIf(lacks('redis-server'))("the timer of ioredis's socket is where we clear it", async () => {
  const client = await connected({ socketTimeout: 3_600_000 });
  client.blpop('never', 0).catch(() => {});
  await eventually(() => client.socketTimeoutTimer?.hasRef()).toBe(true);
  client.disconnect();
  await once(client, 'close');
  expect(client.socketTimeoutTimer).toBeUndefined();
});

test.skipIf(lacks('redis-server'))("BullMQ's worker asks for jobs and keeps its timers where we expect", async () => {
  const worker = new Worker('any', async () => {}, {
    connection: await connected({ maxRetriesPerRequest: null }),
    autorun: false,
  });
  const asking = vi.spyOn(worker, 'moveToActive');
  void worker.run();
  await eventually(() => [asking.mock.calls.length > 0, typeof worker.stalledCheckStopper]).toEqual([true, 'function']);
  expect(worker.lockManager.isRunning()).toBe(true);
  await worker.lockManager.close();
  expect(worker.lockManager.isRunning()).toBe(false);
  await worker.close(true);
});
