import { chmodSync, cpSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { BlobStore } from '../../library/cache/blob-store.ts';
import { freePort, startRedis, startService, startWorker } from '../../scripts/service/processes.js';
import { inProject, success, workspace } from '../cli/helpers.js';
import { child, clientOf, eventually, expectProblem, lacks, later, origin } from '../server/helpers.js';
import { BATCH, ECHO, FEED, FILES, FOLDER } from './samples.js';

const CENTURY = '36500d';
/** Any fetch goes to this proxy, which refuses it. */
const offline = async () => ({ http_proxy: (await origin()).url, no_proxy: '', NO_PROXY: '' });

describe.each(['c35efa3', '01ecc2f'])('what release %s stored', (release) => {
  const samples = inProject(`test/stored/${release}`);

  /** The sample files, with the release's cache in `cache`. */
  function restored() {
    const space = workspace(FILES);
    cpSync(samples, space.path('cache'), { recursive: true });
    for (const name of readdirSync(space.path('cache'), { recursive: true })) {
      chmodSync(space.path(join('cache', name)), 0o700);
    }
    return { ...space, run: (line, options) => space.run(`${line} --cache-dir cache`, options) };
  }

  /** Has the entries name the files where they now are. Returns how many opened. */
  function relocate({ path }, kind) {
    const store = new BlobStore(path(`cache/${kind}`));
    const moved = (text) => text.replaceAll(`file://${FOLDER}`, pathToFileURL(path())).replaceAll(FOLDER, path());
    const keys = store.keys();
    for (const key of keys) {
      store.put(moved(key), Buffer.from(moved(Buffer.from(store.get(key)).toString('latin1')), 'latin1'));
    }
    return keys.length;
  }

  test('a remote document is used without a fetch', async () => {
    const result = await restored().run(`one.xsl ${FEED} --cache-ttl ${CENTURY}`, { env: await offline() });
    expect(result).toMatchObject(success('é'));
  });

  test('compiled stylesheets open, and the stylesheets give their results', async () => {
    const space = restored();
    expect(relocate(space, 'compiled')).toBe(2);
    expect(await space.run('one.xsl in/a.xml')).toMatchObject(success('éside'));
    expect(await space.run('two.xsl in/b.xml')).toMatchObject(success('B'));
  });

  test.each([
    ['nothing has changed', 'p=1', [], 0],
    ['a file that only the record names has changed', 'p=1', ['side.data'], 1],
    ['a parameter has changed', 'p=2', [], 2],
  ])("a batch's record decides what is redone when %s", async (_, parameter, changed, count) => {
    const space = restored();
    expect(relocate(space, 'batches')).toBe(1);
    cpSync(space.path('in/a.xml'), space.path('out/a.txt'));
    cpSync(space.path('in/b.xml'), space.path('out/b.txt'));
    const date = (names, seconds) => names.map((name) => utimesSync(space.path(name), seconds, seconds));
    date(Object.keys(FILES), 1000);
    date(['out/a.txt', 'out/b.txt'], 2000);
    date(changed, 3000);
    const { stdout } = await space.run(`${BATCH} -p ${parameter}`);
    expect(JSON.parse(stdout).transformed).toBe(count);
  });

  test.skipIf(lacks('redis-server'))('jobs, results and shared documents in Redis are whole', async () => {
    const { statuses, dumps } = JSON.parse(readFileSync(join(samples, 'redis.json'), 'utf8'));
    const { url } = await child(startRedis(await freePort()));
    const redis = new Redis(url);
    later(() => redis.disconnect());
    for (const [key, dump] of Object.entries(dumps)) await redis.restore(key, 0, Buffer.from(dump, 'base64'));
    const flags = ['--redis', url, '--workers', '1', '--allow-remote', FEED, '--cache-ttl', CENTURY];
    const api = clientOf((await child(startService(flags, await offline()))).url);
    const result = (state) => api.send(`/jobs/${statuses[state].id}/result`);

    for (const status of Object.values(statuses)) expect((await api.send(`/jobs/${status.id}`)).json).toEqual(status);
    expect((await api.json({ sourceUrl: FEED, stylesheet: ECHO })).text).toBe('é');
    await child(startWorker(flags));
    await eventually(async () => (await result('waiting')).text).toBe('queued:é');
    expect((await result('completed')).text).toBe('done:é');
    expectProblem(await result('failed'), 422, 'XML_MALFORMED');
  });
});
