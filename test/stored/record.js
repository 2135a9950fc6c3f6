// Has a release write one of each thing that it stores, for stored.test.js. It needs redis-server.
// npx tsx test/stored/record.js PATH/bin/xsltkit.cjs test/stored/RELEASE
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Redis } from 'ioredis';
import { freePort, Started, startRedis } from '../../scripts/service/processes.js';
import { BATCH, ECHO, FEED, FILES, FOLDER } from './samples.js';

const [command, target] = process.argv.slice(2);

const proxy = createServer((_, response) => {
  response.writeHead(200, { 'content-type': 'text/xml; charset=iso-8859-1', etag: '"1"' });
  response.end(Buffer.from('<feed>é</feed>', 'latin1'));
}).listen(0, '127.0.0.1');
proxy.on('connect', (_, socket) => socket.write('HTTP/1.1 200 OK\r\n\r\n', () => proxy.emit('connection', socket)));
await once(proxy, 'listening');
const env = { http_proxy: `http://127.0.0.1:${proxy.address().port}` };

async function recordCacheFolder() {
  mkdirSync(FOLDER);
  mkdirSync(join(FOLDER, 'in'));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(FOLDER, name), text);
  for (const line of [`${BATCH} -p p=1`, 'two.xsl in/b.xml', `one.xsl ${FEED}`]) {
    const words = [command, ...line.split(' '), '--cache-dir', 'cache'];
    await promisify(execFile)(process.execPath, words, { cwd: FOLDER, env });
  }
  for (const kind of ['batches', 'compiled', 'remote']) {
    cpSync(join(FOLDER, 'cache', kind), join(target, kind), { recursive: true });
  }
  rmSync(FOLDER, { recursive: true });
}

async function recordRedis() {
  const { url } = await startRedis(await freePort());
  const flags = ['--redis', url, '--workers', '1', '--allow-remote', FEED, '--job-ttl', '36500d'];
  const start = (words, sign) => Started.start([process.execPath, command, ...words, ...flags], sign, env);
  const [, service] = await start(['serve', '--port', '0'], /listening on (http:[^"]+)/);
  const [worker] = await start(['worker'], /waiting for jobs/);
  const add = async (body) => {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    return (await (await fetch(`${service}/jobs`, init)).json()).id;
  };
  const ids = {
    completed: await add({ sourceUrl: FEED, stylesheet: ECHO, params: { p: 'done:' } }),
    failed: await add({ source: '<a>\n<', stylesheet: ECHO }),
  };
  const statuses = {};
  for (const [state, id] of Object.entries(ids)) {
    for (; statuses[state]?.state !== state; await sleep(50)) {
      statuses[state] = await (await fetch(`${service}/jobs/${id}`)).json();
    }
  }
  await worker.stop();
  const id = await add({ source: '<a>é</a>', stylesheet: ECHO, params: { p: 'queued:' } });
  statuses.waiting = await (await fetch(`${service}/jobs/${id}`)).json();
  const redis = new Redis(url);
  const dumps = {};
  for (const key of (await redis.keys('*')).sort()) {
    // A lock would never end, since a dump has no TTL.
    if (!key.endsWith('stalled-check')) dumps[key] = (await redis.dumpBuffer(key)).toString('base64');
  }
  writeFileSync(join(target, 'redis.json'), `${JSON.stringify({ statuses, dumps }, null, 2)}\n`);
}

await recordCacheFolder();
await recordRedis();
process.exit();
