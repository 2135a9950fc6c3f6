import { createServer } from 'node:net';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { withoutInterim } from '../../../library/remote/connections.js';
import { proxyFor } from '../../../library/remote/proxies.js';
import { RemoteCache } from '../../../library/remote/remote-cache.js';
import { contentTypeOf } from '../../../library/remote/reply-headers.js';

const OK = 'HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\n<a/>';
const CONTINUE = 'HTTP/1.1 100 Continue\r\n\r\n';

/** `answer` is given the socket and the number of the request on it. */
async function startRaw(answer) {
  const sockets = [];
  const server = createServer((socket) => {
    let count = 0;
    sockets.push(socket);
    socket.on('error', () => {}).on('data', () => answer(socket, ++count));
  });
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, sockets };
}

async function get(url, options) {
  const { bytes } = await new RemoteCache(options).fetch({ url, allowed: true, expect: 'xml', maximumBytes: 99 });
  await new Promise((resume) => setTimeout(resume, 10));
  return Buffer.from(bytes).toString();
}

function throughProxy({ url }) {
  for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
  vi.stubEnv('https_proxy', url);
  return url.replace('http:', 'https:');
}

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['closes', (socket) => socket.end(), { transient: true, message: expect.stringContaining('opened no tunnel') }],
  [
    'refuses',
    (socket) => socket.end('HTTP/1.1 403 No\r\n\r\n'),
    { transient: false, message: expect.stringContaining('the proxy answered 403') },
  ],
])('a proxy that %s on CONNECT is asked once', async (_, answer, failure) => {
  const proxy = await startRaw(answer);
  await expect(get(throughProxy(proxy))).rejects.toMatchObject({ code: 'FETCH_FAILED', ...failure });
  expect(proxy.sockets).toHaveLength(1);
});

test('a proxy that never answers is hung up on', async () => {
  const proxy = await startRaw(() => {});
  await expect(get(throughProxy(proxy), { timeout: 200 })).rejects.toThrow('within 200 ms');
  await vi.waitFor(() => expect(proxy.sockets.map(({ closed }) => closed)).toEqual([true]), 20_000);
});

test('a SOCKS proxy is refused by name, without its password', () => {
  const find = () => proxyFor(new URL('http://a.example/'), { ALL_PROXY: 'socks5h://ann:secret@p:1080' });
  expect(find).toThrow(/^ALL_PROXY names a SOCKS proxy, which is not supported$/);
});

test.each(['end', 'resetAndDestroy'])('a GET is made again when a reused connection meets %s', async (close) => {
  const { url } = await startRaw((socket, count) => (count === 1 ? socket.write(OK) : socket[close]()));
  expect([await get(url), await get(url), await get(url), await get(url)]).toEqual(Array(4).fill('<a/>'));
});

test('a GET is not made again when a new connection is closed', async () => {
  const { url, sockets } = await startRaw((socket) => socket.end());
  await expect(get(url)).rejects.toMatchObject({ transient: true });
  expect(sockets).toHaveLength(1);
});

test('interim answers are passed over, wherever they are cut', async () => {
  const { url } = await startRaw((socket) => socket.write(CONTINUE + CONTINUE + OK));
  expect([await get(url), await get(url)]).toEqual(['<a/>', '<a/>']);
  for (let cut = 0; cut < CONTINUE.length + 12; cut++) {
    const first = withoutInterim(Buffer.from((CONTINUE + OK).slice(0, cut)));
    const second = withoutInterim(Buffer.from(first.rest + (CONTINUE + OK).slice(cut)));
    expect([first.isFinal, second.isFinal, `${second.rest}`]).toEqual([false, true, OK]);
  }
});

test.each([
  [['text/xml; charset=koi8-r', 'text/xml'], 'text/xml', 'koi8-r'],
  [['text/html; charset=koi8-r', 'application/json'], 'application/json', undefined],
  ['text/xml; a="1,2"; charset=latin1, */*, nonsense', 'text/xml', 'latin1'],
  [undefined, undefined, undefined],
])('Content-Type: %j', (value, mediaType, charset) => {
  expect(contentTypeOf({ 'content-type': value })).toEqual({ mediaType, charset });
});
