import { once } from 'node:events';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import express from 'express';
import fastify from 'fastify';
import { beforeAll, describe, expect, test } from 'vitest';
import { expressMiddleware, fastifyPlugin } from '../../proxy/middleware.js';
import { clientOf, folderOf, later, style, xml } from './support.js';

const OPTIONS = { workers: 1, timeout: '1h', maxWait: '1h', render: '/docs/plain=/docs/own.xsl' };
const personal = ({ headers, ip }) => style(`${headers.cookie} ${ip} <xsl:value-of select="."/>`);
const reading = ({ socket }) =>
  style(
    `${socket.address().port} ${socket.localPort} <xsl:value-of select="document('http://site.test/docs/plain')"/>`,
  );
const PAGE = xml('own.xsl');

async function withExpress(trustProxy = false) {
  const middleware = expressMiddleware(OPTIONS);
  const app = express().set('trust proxy', trustProxy).use('/docs', middleware);
  app.all('/docs/page', (_, response) => response.type('xml').send(PAGE));
  app.get('/docs/plain', (_, response) => response.writeHead(200, ['content-type', 'text/xml']).end('<a>content</a>'));
  app.get('/docs/stream', (_, response) => Readable.from([...PAGE]).pipe(response.type('xml')));
  app.get('/docs/own.xsl', (request, response) => response.type('xml').send(personal(request)));
  app.get('/docs/reader', (_, response) => response.type('xml').send(xml('reader.xsl')));
  app.get('/docs/reader.xsl', (request, response) => response.type('xml').send(reading(request)));
  app.get('/docs/text', (_, response) => response.end('text'));
  app.get('/docs/bad', (_, response) => response.type('xml').send(xml('none.xsl')));
  app.use('/docs', express.static(folderOf({ 'file.xml': PAGE })));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  later(() => server.close() && middleware.close());
  return `http://127.0.0.1:${server.address().port}`;
}

async function withFastify(trustProxy = false) {
  const app = fastify({ trustProxy });
  await app.register(fastifyPlugin, OPTIONS).register(compress, { threshold: 1 });
  app.all('/docs/page', async (_, reply) => reply.type('text/xml') && PAGE);
  app.get('/docs/plain', (_, reply) => reply.type('text/xml').send('<a>content</a>'));
  app.get('/docs/stream', async (_, reply) => reply.type('text/xml').send(Readable.from([...PAGE])));
  app.get('/docs/file.xml', (_, reply) => reply.type('text/xml').send(Buffer.from(PAGE)));
  app.get('/docs/own.xsl', (request, reply) => reply.type('text/xml').send(personal(request)));
  app.get('/docs/reader', (_, reply) => reply.type('text/xml').send(xml('reader.xsl')));
  app.get('/docs/reader.xsl', (request, reply) => reply.type('text/xml').send(reading(request)));
  app.get('/docs/text', async () => 'text');
  app.get('/docs/bad', (_, reply) => reply.type('text/xml').send(xml('none.xsl')));
  later(() => app.close());
  return app.listen({ host: '127.0.0.1', port: 0 });
}

describe.each([
  ['Express', withExpress],
  ['fastify', withFastify],
])('in %s', (_, start) => {
  let client;
  beforeAll(async () => {
    client = clientOf(await start());
  });

  test.each(['page', 'plain', 'stream', 'file.xml'])(
    "%s is rendered with the visitor's own stylesheet",
    async (name) => {
      for (const cookie of ['id=1', 'id=2']) {
        const { bytes, headers } = await client.visit(`/docs/${name}`, { cookie, 'accept-encoding': 'gzip' });
        expect(`${headers['content-encoding'] ? gunzipSync(bytes) : bytes}`).toContain(
          `<body>${cookie} 127.0.0.1 content</body>`,
        );
      }
    },
  );

  test('HEAD, 304 and POST', async () => {
    const { headers, text } = await client.visit('/docs/page');
    expect((await client.visit('/docs/page', {}, 'HEAD')).headers).toMatchObject({
      etag: headers.etag,
      'content-length': `${text.length}`,
    });
    expect((await client.visit('/docs/page', { 'if-none-match': headers.etag })).status).toBe(304);
    expect((await client.visit('/docs/page', { 'content-type': 'text/plain' }, 'POST', 'x')).text).toBe(text);
  });

  test('X-Forwarded-Host counts only if the application trusts its proxy, and a socket tells its address', async () => {
    const trusting = clientOf(await start(true));
    for (const [{ url, visit }, host, forwarded] of [
      [client, 'site.test', 'forged.test'],
      [trusting, 'inner.test', 'site.test'],
    ]) {
      const { port } = new URL(url);
      expect((await visit('/docs/reader', { host, 'x-forwarded-host': forwarded })).text).toContain(
        `<body>${port} ${port} content<`,
      );
    }
  });

  test('the rest is left alone', async () => {
    expect(await client.get('/docs/page')).toMatchObject({
      text: PAGE,
      headers: { vary: expect.stringContaining('Accept') },
    });
    expect(await client.visit('/docs/text')).toMatchObject({ text: 'text', headers: { 'content-length': '4' } });
    expect(await client.visit('/docs/bad')).toMatchObject({
      text: xml('none.xsl'),
      headers: { 'xsltkit-error': expect.stringContaining('404') },
    });
  });
});

test("fastify's inject() gets a page", async () => {
  const app = fastify();
  await app.register(fastifyPlugin, OPTIONS);
  app.get('/page', (_, reply) => reply.type('text/xml').send(PAGE));
  app.get('/own.xsl', (_, reply) => reply.type('text/xml').send(style()));
  later(() => app.close());
  expect((await app.inject({ url: '/page', headers: { accept: 'text/html' } })).body).toContain('<body>content<');
});

test('an unknown option is refused', () =>
  expect(() => expressMiddleware({ port: 1 })).toThrow('options.port is not an option'));
