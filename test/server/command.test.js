import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { startService, XSLTKIT } from '../../scripts/service/processes.js';
import { soak } from '../../scripts/soak/soak.js';
import { child, clientOf, eventually, origin, SUM } from './helpers.js';

const run = (...words) => spawnSync(process.execPath, [XSLTKIT, ...words], { encoding: 'utf8', timeout: 240_000 });

test('SIGTERM drains, and each request has a line in the log with its id', async () => {
  const held = [];
  const site = await origin({ '/slow': (_, response) => held.push(response) });
  const started = await child(startService([], { XSLTKIT_ALLOW_REMOTE: site.url, XSLTKIT_WORKERS: '1' }));
  const api = clientOf(started.url);
  const body = JSON.stringify({ sourceUrl: `${site.url}/slow`, stylesheet: SUM });
  const answer = api.post('/transform?param.id=private', body, 'application/json', { 'x-request-id': 'r-1' });
  await eventually(() => held.length).toBe(1);
  started.signal('SIGTERM');
  await eventually(() =>
    api.send('/health').then(
      () => 'open',
      () => 'closed',
    ),
  ).toBe('closed');
  held[0].end('<n>8</n>');
  expect(await answer).toMatchObject({ status: 200, text: 'private:8' });
  expect(await started.exited).toBe(0);
  const lines = started.lines.map((line) => JSON.parse(line));
  expect(lines).toContainEqual(expect.objectContaining({ requestId: 'r-1', path: '/transform', status: 200 }));
  expect(started.lines.join()).not.toContain('private');
});

test('a bad setting, or a port in use, ends the command with a message', async () => {
  const { port } = new URL((await origin()).url);
  expect(run('serve', '--max-body', 'big')).toMatchObject({ status: 3, stderr: expect.stringContaining('--max-body') });
  expect(run('serve', '--port', port)).toMatchObject({ status: 3, stderr: expect.stringContaining('EADDRINUSE') });
  expect(run('worker')).toMatchObject({ status: 3, stderr: expect.stringContaining('--redis') });
});

test('a short soak gets only right answers', async () => {
  const settings = { seconds: 0, requests: 400, seed: 7, clients: 8, timeout: 1000, pause: 0, repeatsLate: true };
  const { counts, wrong, exitCode } = await soak({ ...settings, clientTimeout: 5000 });
  expect([wrong, exitCode]).toEqual([[], 0]);
  expect(Object.keys(counts)).toEqual(
    expect.arrayContaining([
      'good 200',
      'ever-new 200',
      'remote 200',
      'bad 422',
      'looping 504',
      'many 200',
      'stalled 200',
    ]),
  );
});
