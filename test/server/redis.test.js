import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Queue } from 'bullmq';
import { beforeAll, describe, expect, test } from 'vitest';
import { chaos } from '../../scripts/chaos/chaos.js';
import { freePort, startRedis, startWorker } from '../../scripts/service/processes.js';
import { JobClient } from '../../server/jobs/client.js';
import { decodeAnswer } from '../../server/jobs/format.js';
import {
  child,
  eventually,
  expectProblem,
  folderOf,
  lacks,
  later,
  origin,
  SUM,
  selecting,
  service,
  stylesheet,
} from './helpers.js';

const STORED = JSON.parse(readFileSync(new URL('stored-jobs-1.json', import.meta.url), 'utf8'));
const STORED_2 = JSON.parse(readFileSync(new URL('stored-jobs-2.json', import.meta.url), 'utf8'));
const GOOD = { source: '<n>1</n>', stylesheet: SUM };

test('a result that was stored in format 1 opens whole', () => {
  expect(decodeAnswer(STORED.result)).toMatchObject({
    bytes: Buffer.from([0xe9]),
    format: { mediaType: 'text/plain', encoding: 'ISO-8859-1' },
    messages: [{ text: 'hello' }],
    secondary: [{ href: 'more.txt', bytes: Buffer.from('more') }],
  });
});

const skipped = lacks('redis-server');

describe.skipIf(skipped)('replicas', () => {
  test('share fetches and clearings, and carry on while Redis is down', async () => {
    const [port, site] = [await freePort(), await origin()];
    site.routes['/feed'] = (_, response) => setTimeout(() => response.end('<n>3</n>'), 100);
    const flags = { redis: `redis://127.0.0.1:${port}`, 'allow-remote': site.url };
    const health = (api) => eventually(async () => (await api.send('/health')).json);
    const render = async (api) => (await api.json({ sourceUrl: `${site.url}/feed`, stylesheet: SUM })).text;

    const early = await service(flags);
    await health(early).toEqual({ status: 'degraded', redis: 'down' });
    const redis = await child(startRedis(port));
    const replicas = [early, await service(flags)];
    await health(early).toEqual({ status: 'ok', redis: 'up' });
    await eventually(async () => (await early.json(GOOD, '/jobs')).status).toBe(202);

    const texts = await Promise.all(Array.from({ length: 20 }, (_, at) => render(replicas[at % 2])));
    expect([new Set(texts), site.count('/feed')]).toEqual([new Set([':3']), 1]);

    expect((await early.send('/cache', { method: 'DELETE' })).json).toMatchObject({
      documents: 1,
      replicasReached: true,
    });
    await eventually(async () => (await replicas[1].send('/cache')).json).toEqual({ stylesheets: [], documents: [] });
    expect([await render(replicas[1]), await render(early), site.count('/feed')]).toEqual([':3', ':3', 2]);

    await redis.stop('SIGKILL');
    expect([await render(replicas[1]), await render(early), site.count('/feed')]).toEqual([':3', ':3', 2]);
    await health(early).toEqual({ status: 'degraded', redis: 'down' });
    expectProblem(await early.json(GOOD, '/jobs'), 503, 'UNAVAILABLE', /Redis/);
  });
});

describe.skipIf(skipped)('jobs', () => {
  let [api, redis, site, port] = [];
  const resultOf = async (id) => {
    await eventually(async () => (await api.send(`/jobs/${id}`)).json.state).toMatch(/completed|failed/);
    return api.send(`/jobs/${id}/result`);
  };
  const run = async (body) => resultOf((await api.json(body, '/jobs')).json.id);

  beforeAll(async () => {
    [port, site] = [await freePort(), await origin()];
    redis = await child(startRedis(port));
    api = await service({ redis: redis.url });
    await child(startWorker(['--redis', redis.url, '--workers', '1', '--allow-remote', `${site.url}/ok/`]));
  });

  test('take what /transform takes, and give what it gives', async () => {
    const xml = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1');
    const accepted = await api.form({ xml: [xml, 'a.xml'], xsl: selecting('.'), outputEncoding: 'latin1' }, '/jobs');
    expect(accepted).toMatchObject({ status: 202, headers: { location: `/jobs/${accepted.json.id}` } });
    const { bytes, headers } = await resultOf(accepted.json.id);
    expect([[...bytes], headers['content-security-policy']]).toEqual([[0xe9], expect.stringMatching(/^sandbox/)]);
    expectProblem(await api.json({}, '/jobs'), 400, 'INVALID_ARGUMENT');
    expectProblem(await api.send('/jobs/meta'), 404, 'NOT_FOUND');
  });

  test('a fault in a document is not retried, and a failing origin is', async () => {
    const { id } = (await api.json({ ...GOOD, source: '<a>\n<' }, '/jobs')).json;
    expectProblem(await resultOf(id), 422, 'XML_MALFORMED');
    expect((await api.send(`/jobs/${id}`)).json).toMatchObject({ state: 'failed', attempts: 1, error: { line: 2 } });
    site.routes['/ok/flaky'] = (_, response) =>
      response.writeHead(site.requests.length > 1 ? 200 : 500).end('<n>2</n>');
    expect((await run({ sourceUrl: `${site.url}/ok/flaky`, stylesheet: SUM })).text).toBe(':2');
  });

  test('run under the access rules', async () => {
    const file = pathToFileURL(join(folderOf({ 'a.xml': '<a/>' }), 'a.xml'));
    expectProblem(await run({ sourceUrl: `${site.url}/other`, stylesheet: SUM }), 403, 'ACCESS_DENIED');
    expectProblem(await run({ ...GOOD, stylesheet: selecting(`document('${file}')`) }), 403, 'ACCESS_DENIED');
  });

  test('a job that was stored in format 1 or 2 runs, and one of an unknown format says so', async () => {
    const queue = new Queue('jobs', { prefix: 'xsltkit', connection: { host: '127.0.0.1', port } });
    later(() => queue.close());
    const add = async (data) => resultOf((await queue.add('transform', data, { jobId: crypto.randomUUID() })).id);
    expect((await add(STORED.job)).text).toBe('7:é:side');
    expect((await add(STORED_2.job)).text).toBe('é');
    expectProblem(await add({ version: 99 }), 503, 'UNAVAILABLE', /format 99/);
  });

  test('wait without a worker, up to --max-jobs', async () => {
    const idle = await service({ redis: `${redis.url}/1`, 'max-jobs': '1' });
    const { id } = (await idle.json(GOOD, '/jobs')).json;
    expect((await idle.send(`/jobs/${id}`)).json.state).toBe('waiting');
    expectProblem(await idle.send(`/jobs/${id}/result`), 409, 'JOB_NOT_FINISHED');
    expectProblem(await idle.json(GOOD, '/jobs'), 503, 'QUEUE_FULL', /--max-jobs/);
  });

  test("a batch's client sends the files that a run needs, and places errors in the local ones", async () => {
    const folder = folderOf({
      'xsl/main.xsl': stylesheet('<xsl:import href="../lib é/part.xsl"/>'),
      'lib é/part.xsl': selecting('concat($p, document(/a/@href))', '<xsl:param name="p"/>'),
      'in/good.xml': '<a href="more/data.xml"/>',
      'in/more/data.xml': '<d>data</d>',
      'in/climbing.xml': '<a href="../secret.xml"/>',
      'in/bad.xml': '<a>\n<',
      'secret.xml': '<s>secret</s>',
    });
    const client = await JobClient.connect(redis.url);
    later(() => client.close());
    const transform = (name) =>
      client.transform({
        stylesheet: join(folder, 'xsl/main.xsl'),
        source: join(folder, 'in', name),
        files: [join(folder, 'lib é/part.xsl')],
        parameters: new Map([['p', { xpath: '1 + 1' }]]),
      });
    expect(`${(await transform('good.xml')).bytes}`).toBe('2data');
    const { bytes, messages } = await transform('climbing.xml');
    expect([`${bytes}`, messages[0].text]).toEqual(['2', expect.stringContaining('no file of that name was sent')]);
    const uri = pathToFileURL(join(folder, 'in/bad.xml')).href;
    await expect(transform('bad.xml')).rejects.toMatchObject({ code: 'XML_MALFORMED', phase: 'source', uri, line: 2 });
  });

  test('all end right through a failover, a killed worker and a restart of Redis', async () => {
    expect(await chaos({ jobs: 60, seed: 3, lease: 5000 })).toMatchObject({ accepted: 60, right: 60, wrong: [] });
  });
});
