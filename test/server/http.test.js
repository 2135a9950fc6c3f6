import { once } from 'node:events';
import { connect } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fastify from 'fastify';
import { beforeAll, describe, expect, test } from 'vitest';
import { DECODERS, readExpanded } from '../../library/base/expand.js';
import xsltkit from '../../server/index.js';
import { clientOf, eventually, expectProblem, folderOf, later, origin, selecting, service } from './helpers.js';

const stylesheets = folderOf({ 'text.xsl': selecting('.'), 'length.xsl': selecting('string-length()') });
const TEXT = '/transform?stylesheet=text';
const LENGTH = '/transform?stylesheet=length';
const XML = 'Content-Type: application/xml';
const documentOf = (size) => `<a>${'x'.repeat(size - 7)}</a>`;

/** Sends the head of a POST, and leaves the body to the caller. */
function begin({ url }, path, ...headers) {
  const socket = connect({ port: new URL(url).port, host: '127.0.0.1', allowHalfOpen: true });
  later(() => socket.destroy());
  let received = '';
  socket.on('data', (chunk) => {
    received += chunk;
  });
  socket.write([`POST ${path} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n'));
  return { socket, received: () => received };
}

let api;
beforeAll(async () => {
  api = await service({ stylesheets });
});

describe('a result that starts like compressed data', () => {
  async function expectDecodable(client) {
    for (const start of ['80331,Munich', 'HK,', 'x y', 'x^']) {
      for (const coding of ['gzip', 'br', 'deflate']) {
        for (const text of [start.padEnd(2000, '.'), start.padEnd(200_000, '.')]) {
          const reply = await client.post(TEXT, `<a>${text}</a>`, 'text/xml', { 'accept-encoding': coding });
          expect(reply).toMatchObject({ text, headers: { 'content-encoding': coding, vary: 'accept-encoding' } });
        }
      }
    }
  }

  test('is compressed as its label says', () => expectDecodable(api));

  test('is so in an application that compresses its own replies', async () => {
    const app = fastify({ forceCloseConnections: true });
    later(() => app.close());
    await app.register(import('@fastify/compress'));
    app.register(xsltkit, { workers: 1, stylesheets });
    await expectDecodable(clientOf(await app.listen({ host: '127.0.0.1', port: 0 })));
    const injected = await app.inject({
      method: 'POST',
      url: TEXT,
      body: '<a>1</a>',
      headers: { 'content-type': 'text/xml' },
    });
    expect(injected.body).toBe('1');
  });
});

describe('--max-queue-size', () => {
  test('counts bodies that are still arriving, until their clients go', async () => {
    const small = await service({ stylesheets, 'max-queue-size': '100KB' });
    const slow = begin(small, LENGTH, XML, 'Content-Length: 90000');
    slow.socket.write(documentOf(90_000).slice(0, 80_000));
    const send = () => small.post(LENGTH, documentOf(50_000));
    // Were it to meet the first chunk of the slow one, a body that is read could push that out instead.
    const ask = async () => {
      const probe = begin(small, LENGTH, XML, 'Content-Length: 50000', 'Expect: 100-continue');
      await once(probe.socket, 'data');
      probe.socket.destroy();
      return probe.received();
    };
    await eventually(ask).toMatch(/^HTTP\/1.1 503/);
    expectProblem(await send(), 503, 'QUEUE_FULL', /100KB.*--max-queue-size/);
    const packed = gzipSync(documentOf(50_000));
    expectProblem(await small.post(LENGTH, packed, 'text/xml', { 'content-encoding': 'gzip' }), 503, 'QUEUE_FULL');
    expectProblem(await small.post('/jobs', documentOf(50_000)), 503, 'QUEUE_FULL');
    const chunked = begin(small, LENGTH, XML, 'Transfer-Encoding: chunked');
    chunked.socket.write(`c350\r\n${documentOf(50_000)}\r\n0\r\n\r\n`);
    await eventually(chunked.received).toMatch(/^HTTP\/1.1 503/);
    expect((await small.post(LENGTH, documentOf(1007))).text).toBe('1000');
    slow.socket.destroy();
    await eventually(async () => (await send()).text).toBe('49993');
  });

  test('lets a larger request in when it is alone, and gets the room back however a request ends', async () => {
    const small = await service({ stylesheets, 'max-queue-size': '1KB', 'max-body': '1MB' });
    const gzip = { 'content-encoding': 'gzip' };
    const statuses = [
      await small.post(LENGTH, documentOf(500_000)),
      await small.post(LENGTH, documentOf(5000).slice(1)),
      await small.post(LENGTH, gzipSync(documentOf(2_000_000)), 'text/xml', gzip),
      await small.post(LENGTH, documentOf(5000), 'text/xml', gzip),
      await small.post(LENGTH, documentOf(5000), 'image/png'),
      await small.post(LENGTH, gzipSync(documentOf(500_000)), 'text/xml', gzip),
    ].map(({ status }) => status);
    expect(statuses).toEqual([200, 422, 413, 400, 415, 200]);
  });
});

test('a body that stalls, or only trickles, gets 408', async () => {
  const impatient = await service({ stylesheets, 'client-timeout': '300ms' });
  const [stalled, trickling] = [0, 1].map(() => begin(impatient, TEXT, XML, 'Content-Length: 100000'));
  const drip = setInterval(() => trickling.socket.write(' '), 20);
  trickling.socket.on('error', () => {}).once('data', () => clearInterval(drip));
  for (const { received } of [stalled, trickling])
    await eventually(received).toMatch(/^HTTP\/1.1 408.*--client-timeout/s);
});

test('a client that sends its whole body before it reads still sees the refusal', async () => {
  const small = await service({ stylesheets, 'max-body': '1KB' });
  const { socket, received } = begin(small, TEXT, XML, 'Content-Length: 20000000', 'Connection: close');
  socket.pause().end(Buffer.alloc(20_000_000));
  await once(socket, 'finish');
  await once(socket.resume(), 'end');
  expect(received()).toMatch(/^HTTP\/1.1 413/);
});

test('100 Continue comes only when the body is wanted', async () => {
  const guarded = await service({ stylesheets, token: 't', 'max-body': '1KB' });
  const ask = (length, token) =>
    begin(guarded, TEXT, XML, `Content-Length: ${length}`, `Authorization: Bearer ${token}`, 'Expect: 100-continue');
  await eventually(ask(8, 'wrong').received).toMatch(/^HTTP\/1.1 401/);
  await eventually(ask(2000, 't').received).toMatch(/^HTTP\/1.1 413/);
  const { socket, received } = ask(8, 't');
  await eventually(received).toBe('HTTP/1.1 100 Continue\r\n\r\n');
  socket.write('<a>7</a>');
  await eventually(received).toMatch(/ 200 OK.*\r\n7$/s);
});

test('a body in many small chunks arrives whole', async () => {
  const text = Array.from({ length: 3000 }, (_, at) => at).join();
  const { socket, received } = begin(api, TEXT, XML, 'Transfer-Encoding: chunked');
  socket.write(`${[...`<a>${text}</a>`].map((character) => `1\r\n${character}\r\n`).join('')}0\r\n\r\n`);
  await eventually(() => received().split('\r\n\r\n')[1]).toBe(text);
});

test.each([
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['deflate', (text) => deflateRawSync(text, { level: 0 })],
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
])('%s is expanded, in whatever pieces it comes (%#)', async (coding, pack) => {
  const packed = pack('<a>é</a>');
  expect((await api.post(TEXT, packed, 'text/xml', { 'content-encoding': coding })).text).toBe('é');
  const pieces = [...packed].map((byte) => Buffer.of(byte));
  expect(`${await readExpanded(pieces, DECODERS.get(coding), 100)}`).toBe('<a>é</a>');
  const cut = await api.post(TEXT, packed.subarray(0, 5), 'text/xml', { 'content-encoding': coding });
  expectProblem(cut, 400, 'INVALID_ARGUMENT', `not valid ${coding}`);
});

test.each([
  [['text/xml; charset=latin1', 'text/xml; charset=latin1'], /\r\né$/],
  [['application/xml, text/xml; charset=latin1'], /\r\né$/],
  [['application/x-www-form-urlencoded; charset=utf-8', 'text/xml; charset=latin1'], /\r\né$/],
  [['text/xml; note="a, b/c"; charset=latin1'], /\r\né$/],
  [['text/xml', 'application/json'], / 400 .*contradict/s],
  [['text/xml; charset=utf-8, text/xml; charset=latin1'], / 400 .*contradict/s],
])('the Content-Type %j', async (types, expected) => {
  const { socket, received } = begin(api, TEXT, ...types.map((type) => `Content-Type: ${type}`), 'Content-Length: 8');
  socket.write('<a>é</a>', 'latin1');
  await eventually(received).toMatch(expected);
});

test('/query tells of the cache, and GET /cache shows query strings only to the operator', async () => {
  const site = await origin({ '/a?key=secret': '<a>1</a>', '/s?key=secret': selecting('.') });
  const open = await service({ 'allow-remote': site.url });
  const query = () => open.json({ sourceUrl: `${site.url}/a?key=secret`, xpath: '/a' }, '/query');
  expect((await query()).headers['cache-status']).toBe('xsltkit-remote; fwd=miss');
  expect((await query()).headers['cache-status']).toBe('xsltkit-remote; hit');
  await open.json({ source: '<a/>', stylesheetUrl: `${site.url}/s?key=secret` });
  expect((await open.send('/cache')).text.match(/key=secret/g)).toHaveLength(3);
  const { json, text } = await open.send('/cache', { headers: { 'x-forwarded-for': '203.0.113.9' } });
  expect(json.documents.map(({ url }) => url)).toEqual([`${site.url}/a?…`, `${site.url}/s?…`]);
  expect(text).not.toContain('secret');
});
