import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { errorFromData, errorToData } from '../../../library/base/errors.js';
import { retryDelay } from '../../../library/remote/fetch-failure.js';
import { RemoteCache } from '../../../library/remote/remote-cache.js';

async function failure(handle) {
  const server = createServer(handle);
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/`;
  const error = await new RemoteCache().fetch({ url, allowed: true, expect: 'xml', maximumBytes: 99 }).catch((e) => e);
  const { code, originStatus, transient, retryAfter } = errorFromData(structuredClone(errorToData(error)));
  return [code, originStatus, transient, retryAfter];
}

test.each([
  [400, false, undefined],
  [404, false, undefined],
  [408, true, 7000],
  [429, true, 7000],
  [503, true, 7000],
])('%i says on any thread whether to try again', async (status, transient, delay) => {
  const outcome = await failure((_, reply) => reply.writeHead(status, { 'retry-after': '7' }).end());
  expect(outcome).toEqual(['FETCH_FAILED', status, transient, delay]);
});

test('a broken connection may pass, and a loop of redirects does not', async () => {
  expect(await failure(({ socket }) => socket.destroy())).toEqual(['FETCH_FAILED', undefined, true, undefined]);
  const loop = await failure((_, reply) => reply.writeHead(302, { location: '/' }).end());
  expect(loop).toEqual(['FETCH_FAILED', undefined, false, undefined]);
});

test.each([
  ['Sun, 06 Nov 1994 08:49:37 GMT', 7000],
  ['Sunday, 06-Nov-94 08:49:37 GMT', 7000],
  ['Sun Nov  6 08:49:37 1994', 7000],
  ['Sun, 06 Nov 1994 08:00:00 GMT', 0],
  ['1.5', undefined],
  ['-1', undefined],
  ['', undefined],
])('Retry-After: %s', (value, delay) => {
  expect(retryDelay(value, 'Sun, 06 Nov 1994 08:49:30 GMT')).toBe(delay);
});
