import { brotliCompressSync, gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { diskStore } from '../../../library/cache/cache-folder.js';
import { memoryStore } from '../../../library/remote/memory-store.js';
import { RemoteCache } from '../../../library/remote/remote-cache.js';
import { makeFolder } from '../cache/folder.js';
import { down, redirect, reply, startOrigin } from './origin.js';

const TTL = 60_000;
const XML = { 'content-type': 'text/xml' };

async function get(cache, url, more) {
  const answer = await cache.fetch({ url, allowed: true, expect: 'xml', maximumBytes: 1e6, ...more });
  return { ...answer, text: Buffer.from(answer.bytes).toString() };
}

const expire = () => vi.setSystemTime(Date.now() + TTL + 1);

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe.each([
  ['in memory', () => memoryStore()],
  ['on disk', () => diskStore(makeFolder()())],
])('the cache %s', (_name, makeStore) => {
  async function setUp(route, options) {
    const origin = await startOrigin({ '/a': route });
    const store = makeStore();
    const cache = new RemoteCache({ store, ttl: TTL, ...options });
    return { origin, store, cache, fetch: (more) => get(cache, `${origin.url}/a`, more) };
  }

  test('fetches once for 50 requests at once, and again after the TTL', async () => {
    const { origin, fetch } = await setUp('<one/>');
    const answers = await Promise.all(Array.from({ length: 50 }, () => fetch()));
    expect(new Set(answers.map(({ text }) => text))).toEqual(new Set(['<one/>']));
    origin.routes['/a'] = '<two/>';
    expect(await fetch()).toMatchObject({ status: 'hit', text: '<one/>' });
    expect(origin.requests).toHaveLength(1);
    expire();
    expect(await fetch()).toMatchObject({ status: 'miss', text: '<two/>' });
  });

  test('fetches once for requests at once that expect different things of the reply', async () => {
    const { origin, fetch } = await setUp('<one/>');
    await Promise.all([fetch(), fetch({ expect: 'detect' }), fetch({ expect: 'any' })]);
    expect(origin.requests).toHaveLength(1);
  });

  test.each([
    ['etag', 'if-none-match', '"v1"'],
    ['last-modified', 'if-modified-since', 'Mon, 01 Jan 2024 00:00:00 GMT'],
  ])('revalidates by %s', async (name, condition, value) => {
    const { origin, fetch } = await setUp((response, { headers }) =>
      (headers[condition] === value ? reply(304) : reply(200, { [name]: value }, '<one/>'))(response),
    );
    await fetch();
    expire();
    expect(await fetch()).toMatchObject({ status: 'revalidated', text: '<one/>' });
    expect(await fetch()).toMatchObject({ status: 'hit' });
    expect(origin.requests).toHaveLength(2);
  });

  test.each([
    ['is down', down],
    ['answers 500', reply(500, XML, '<error/>')],
    ['answers 408', reply(408)],
    ['answers 429', reply(429)],
    ['sends an error page', reply(200, { 'content-type': 'text/html' }, '<html><body>Sorry</body></html>')],
    ['sends ill-formed XML', '<two>'],
    ['sends nothing', ''],
    ['sends damaged gzip', reply(200, { 'content-encoding': 'gzip' }, gzipSync('<two/>').subarray(0, 14))],
  ])('serves and keeps the stale copy when the origin %s', async (_what, failure) => {
    const { origin, fetch } = await setUp('<one/>');
    await fetch();
    expire();
    origin.routes['/a'] = failure;
    expect(await fetch()).toMatchObject({ status: 'stale', text: '<one/>', reason: expect.any(String) });
    expect(await fetch()).toMatchObject({ status: 'stale', text: '<one/>' });
    origin.routes['/a'] = '<three/>';
    expect(await fetch()).toMatchObject({ status: 'miss', text: '<three/>' });
  });

  test.each([401, 403, 404, 410])('ends the copy when the origin answers %i', async (originStatus) => {
    const { origin, cache, fetch } = await setUp('<one/>');
    await fetch();
    expire();
    origin.routes['/a'] = reply(originStatus);
    await expect(fetch()).rejects.toMatchObject({ code: 'FETCH_FAILED', originStatus });
    expect(await cache.list()).toEqual([]);
  });

  test('lets a copy stand in for maxStale, and no longer', async () => {
    const { origin, fetch } = await setUp('<one/>', { maxStale: TTL });
    await fetch();
    expire();
    origin.routes['/a'] = reply(503);
    expect((await fetch()).status).toBe('stale');
    expire();
    await expect(fetch()).rejects.toMatchObject({ originStatus: 503 });
    origin.routes['/a'] = '<two>';
    expect(await fetch()).toMatchObject({ status: 'miss', text: '<two>' });
  });

  test('is not pinned by an ETag that cannot be sent back', async () => {
    const etag = Buffer.from('"v€0"').toString('latin1');
    const { origin, fetch } = await setUp(reply(200, { etag }, Buffer.from('<one/>')));
    await fetch();
    expire();
    origin.routes['/a'] = '<two/>';
    expect(await fetch()).toMatchObject({ status: 'miss', text: '<two/>' });
  });

  test('does not wait again at once for an origin that timed out', async () => {
    const { origin, store, fetch } = await setUp('<one/>');
    await fetch();
    expire();
    origin.routes['/a'] = () => {};
    const impatient = new RemoteCache({ store, ttl: TTL, timeout: 50 });
    expect(await get(impatient, `${origin.url}/a`)).toMatchObject({ status: 'stale', reason: /within 50 ms/ });
    origin.routes['/a'] = '<two/>';
    expect(await fetch()).toMatchObject({ status: 'stale', text: '<one/>' });
  });

  test.each([
    ['no-store', reply(200, { 'cache-control': 'private, no-store' }, '<a/>')],
    ['an ill-formed reply', '<a>'],
  ])('keeps nothing of %s', async (_what, route) => {
    const { cache, fetch } = await setUp(route);
    expect([(await fetch()).status, (await fetch()).status]).toEqual(['miss', 'miss']);
    expect(await cache.list()).toEqual([]);
  });

  test('has headers in the key', async () => {
    const { fetch } = await setUp((response, { headers }) => response.end(`<a>${headers['x-user']}</a>`));
    expect((await fetch({ headers: { 'X-User': 'ann' } })).text).toBe('<a>ann</a>');
    expect((await fetch({ headers: { 'X-User': 'bob' } })).text).toBe('<a>bob</a>');
    expect((await fetch()).text).toBe('<a>undefined</a>');
  });

  test('does not serve a copy that the allow-list now forbids', async () => {
    const { fetch } = await setUp('<a/>');
    await fetch();
    await expect(fetch({ allowed: [] })).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  });

  test('lists without credentials, and clears', async () => {
    const { origin, cache } = await setUp('<a/>');
    await get(cache, `${origin.url.replace('//', '//ann:secret@')}/a`);
    expect(await cache.list()).toMatchObject([{ url: `${origin.url}/a`, bytes: 4, fresh: true }]);
    expect(await cache.clear(`${origin.url}/b`)).toBe(0);
    expect(await cache.clear(`${origin.url}/a`)).toBe(1);
    expect(await cache.list()).toEqual([]);
  });

  test('fetches again for an entry of a format that it does not know', async () => {
    const { store, fetch } = await setUp('<a/>');
    await fetch();
    const [key] = await store.keys();
    const entry = Buffer.from(await store.get(key)).toString();
    expect(entry).toMatch(/^\{"version":1,/);
    await store.put(key, Buffer.from(entry.replace('"version":1', '"version":2')));
    expect(await fetch()).toMatchObject({ status: 'miss', text: '<a/>' });
  });
});

test('runs that share a folder fetch once between them', async () => {
  const origin = await startOrigin({ '/a': '<a/>' });
  const folder = makeFolder()();
  await Promise.all([1, 2, 3, 4].map(() => get(new RemoteCache({ store: diskStore(folder) }), `${origin.url}/a`)));
  expect(origin.requests).toHaveLength(1);
});

describe('fetching', () => {
  const plain = new RemoteCache();

  test('follows redirects, and reports where it ended', async () => {
    const { url } = await startOrigin({ '/a': redirect('b/c'), '/b/c': '<c/>', '/loop': redirect('/loop') });
    expect(await get(plain, `${url}/a`)).toMatchObject({ uri: `${url}/b/c`, url: `${url}/a`, text: '<c/>' });
    await expect(get(plain, `${url}/loop`)).rejects.toThrow(/redirects more than 10/);
  });

  test('checks every redirect against the allow-list', async () => {
    const other = await startOrigin({ '*': '<secret/>' });
    const { url } = await startOrigin({ '/a': redirect(other.url), '/file': redirect('file:///a.xml') });
    await expect(get(plain, `${url}/a`, { allowed: [url] })).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
    await expect(get(plain, `${url}/a`, { allowed: [url, '*'] })).rejects.toThrow(/not at a public address/);
    await expect(get(plain, `${url}/file`)).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
    expect(other.requests).toEqual([]);
  });

  test('* does not cover a name that leads to loopback', async () => {
    const { port, requests } = await startOrigin({ '*': '<a/>' });
    await expect(get(plain, `http://localhost:${port}/`, { allowed: ['*'] })).rejects.toThrow(/public address/);
    expect(requests).toEqual([]);
  });

  test('sends headers and passwords to their origin and to no other', async () => {
    const other = await startOrigin({ '*': '<b/>' });
    const first = await startOrigin({ '/a': redirect('/b'), '/b': redirect(other.url) });
    const origins = { [first.url]: { headers: { 'X-Key': 'k' }, username: 'ann', password: 'pä:ss' } };
    await get(new RemoteCache({ origins }), `${first.url}/a`, { headers: { 'x-own': 'o' } });
    const sent = ({ headers }) => [headers['x-key'], headers['x-own'], headers.authorization];
    const all = ['k', 'o', `Basic ${Buffer.from('ann:pä:ss').toString('base64')}`];
    expect(first.requests.map(sent)).toEqual([all, all]);
    expect(other.requests.map(sent)).toEqual([[undefined, undefined, undefined]]);
  });

  test('keeps a password out of an error', async () => {
    const { url } = await startOrigin();
    const error = await get(plain, `${url.replace('//', '//ann:secret@')}/a`).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'FETCH_FAILED', message: `cannot fetch ${url}/a: the server answered 404` });
  });

  test.each([
    ['gzip', gzipSync],
    ['br', brotliCompressSync],
  ])('expands %s, up to the limit', async (coding, compress) => {
    const packed = (body) => reply(200, { 'content-encoding': coding }, compress(body));
    const { url } = await startOrigin({ '/a': packed('<a/>'), '/large': packed(Buffer.alloc(2e6)) });
    expect((await get(plain, `${url}/a`)).text).toBe('<a/>');
    await expect(get(plain, `${url}/large`)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'inputBytes' });
  });

  test('expands a body that is too large to hold while it is measured', async () => {
    const content = Buffer.alloc(40e6, '0123456');
    const { url } = await startOrigin({ '/a': reply(200, { 'content-encoding': 'gzip' }, gzipSync(content)) });
    const { bytes } = await plain.fetch({ url: `${url}/a`, allowed: true, expect: 'any', maximumBytes: 40e6 });
    expect(content.equals(bytes)).toBe(true);
  });

  test('gives the media type and charset, even of a careless Content-Type', async () => {
    const typed = (type) => reply(200, { 'content-type': type }, '<a/>');
    const { url } = await startOrigin({ '/a': typed('Text/XML; Charset="KOI8-R"'), '/b': typed('text/xml;;charset') });
    expect(await get(plain, `${url}/a`)).toMatchObject({ mediaType: 'text/xml', charset: 'KOI8-R' });
    expect(await get(plain, `${url}/b`)).toMatchObject({ mediaType: 'text/xml', charset: undefined });
  });

  test('times out on a body that never ends', async () => {
    const { url } = await startOrigin({ '/a': (response) => response.write('<a>') });
    await expect(get(new RemoteCache({ timeout: 100 }), `${url}/a`)).rejects.toThrow(/within 100 ms/);
  });

  test('goes through the proxy that the environment names', async () => {
    const origin = await startOrigin({ '*': '<direct/>' });
    const proxy = await startOrigin({ '*': '<proxied/>' });
    vi.stubEnv('http_proxy', proxy.url);
    vi.stubEnv('no_proxy', 'other.example');
    expect((await get(plain, `${origin.url}/a`)).text).toBe('<proxied/>');
    expect(proxy.paths()).toEqual([`${origin.url}/a`]);
    vi.stubEnv('no_proxy', '127.0.0.1');
    expect((await get(plain, `${origin.url}/a`)).text).toBe('<direct/>');
  });
});
