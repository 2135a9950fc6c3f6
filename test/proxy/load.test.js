import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { beforeAll, describe, expect, test } from 'vitest';
import { expressMiddleware } from '../../proxy/middleware.js';
import { Started, XSLTKIT } from '../../scripts/service/processes.js';
import { answer, BROWSER, clientOf, later, origin, proxy, style, visitorOf, xml } from './support.js';

const MB = 2 ** 20;
/** Far more than the system buffers for a connection. */
const LARGE = 24 * MB;
const SWELLING = style('<xsl:for-each select="//i"><xsl:value-of select="/"/></xsl:for-each>');
const SEED = xml('/swelling.xsl', `<a>${'x'.repeat(MB / 4)}${'<i/>'.repeat((4 * LARGE) / MB)}</a>`);

let site;
beforeAll(async () => {
  site = await origin({
    '/style.xsl': style('done'),
    '/small.xml': xml(),
    '/swelling.xsl': SWELLING,
    '/swelling.xml': SEED,
    '/file': answer(Buffer.alloc(LARGE), { 'content-type': 'application/zip', 'content-length': LARGE }),
  });
});

/** A reply of which nothing but the head is read. */
async function unread(client, path) {
  const [response] = await once(client.open(path, BROWSER).end(), 'response');
  later(() => void response.destroy());
  return response.on('error', () => {});
}
const sizeOf = async (response) => (await response.toArray()).reduce((size, { length }) => size + length, 0);
const errorOf = async (client, path) => (await client.visit(path)).headers['xsltkit-error'];

describe('--max-queue-size counts', () => {
  const padding = `<!--${' '.repeat(3 * MB)}-->`;
  const packed = (text) => answer(gzipSync(text), { 'content-encoding': 'gzip' });
  let front;
  beforeAll(async () => {
    front = await proxy(site.url, { 'max-queue-size': '2MB' });
  });

  test.each([
    ['what a compressed page expands to', { '/x': packed(xml() + padding) }],
    ['a stylesheet', { '/x': xml('x.xsl'), '/x.xsl': packed(style() + padding) }],
    [
      'a document',
      { '/x': xml('y.xsl'), '/y.xsl': style(`<xsl:copy-of select="document('d')"/>`), '/d': `<a/>${padding}` },
    ],
  ])('%s', async (_, routes) => {
    Object.assign(site.routes, routes);
    expect(await errorOf(front, '/x')).toMatch(/QUEUE_FULL.*--max-queue-size/);
    await expect.poll(() => errorOf(front, '/small.xml')).toBeUndefined();
  });

  test.each([
    ['has been read', sizeOf],
    ['has been left', (response) => response.destroy()],
  ])('a page until it %s', async (_, finish) => {
    const response = await unread(front, '/swelling.xml');
    expect(response.headers['content-type']).toMatch(/html/);
    expect(await errorOf(front, '/small.xml')).toMatch(/QUEUE_FULL/);
    await finish(response);
    await expect.poll(() => errorOf(front, '/small.xml')).toBeUndefined();
  });
});

describe('a reader that stalls is dropped', () => {
  test.each(['/swelling.xml', '/file'])('by the proxy, at %s', async (path) => {
    const front = await proxy(site.url, { 'client-timeout': '200ms' });
    const response = await unread(front, path);
    await expect.poll(() => front.lines.some((line) => line.path === path)).toBe(true);
    await expect(sizeOf(response)).rejects.toThrow(/aborted|ECONNRESET/);
  });

  test('by the middleware', async () => {
    const middleware = expressMiddleware({ workers: 1, timeout: '1h', maxWait: '1h', clientTimeout: '200ms' });
    const app = express().use(middleware);
    app.get('/swelling.xsl', (_, response) => response.type('xml').send(SWELLING));
    const closed = new Promise((resolve) =>
      app.get('/', (_, response) => response.once('close', resolve).type('xml').send(SEED)),
    );
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    later(() => server.close() && middleware.close());
    const response = await unread(clientOf(`http://127.0.0.1:${server.address().port}`), '/');
    await closed;
    await expect(sizeOf(response)).rejects.toThrow(/aborted|ECONNRESET/);
  });

  test('but a visitor who waits for a slow site is not', async () => {
    site.routes['/slow'] = async (_, response) => {
      for (const part of ['a', 'b']) response.write(await sleep(400, part));
      response.end();
    };
    expect((await (await proxy(site.url, { 'client-timeout': '100ms' })).get('/slow')).text).toBe('ab');
  });
});

test('SIGTERM lets the replies that are being sent arrive whole, and closes idle connections', async () => {
  const flags = ['--port', '0', '--workers', '1', '--timeout', '1h', '--client-timeout', '1h'];
  const [started, url] = await Started.start(
    [process.execPath, XSLTKIT, 'proxy', site.url, ...flags],
    /listening on (http:[^"]+)/,
  );
  await visitorOf(url).get('/small.xml');
  const replies = [await unread(clientOf(url), '/swelling.xml'), await unread(visitorOf(url), '/file')];
  const exited = started.stop();
  await expect.poll(() => started.lines.join()).toContain('draining');
  await sleep(200);
  expect(await Promise.all(replies.map(sizeOf))).toEqual([LARGE + '<html><body></body></html>'.length, LARGE]);
  expect(await exited).toBe(0);
});
