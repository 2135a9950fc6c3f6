/** Documents that are gzip files. Their first bytes tell, since no XML, HTML or JSON starts so, and a pipe has no name. */

import { type Limits, limitExceeded, type Resource, XsltError } from '../../engine/host.js';
import * as expand from '../base/expand.js'; // deferred
import { systemCode, systemReason } from '../base/system-error.js';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

function failureOf(cause: unknown, uri: string): unknown {
  if (!systemCode(cause)?.startsWith('Z_')) return cause;
  const message = `the gzip data is damaged or cut short: ${systemReason(cause)}`;
  return new XsltError('READ_FAILED', message, { uri: uri || undefined, cause });
}

/** The resource with its content in place of gzip data. The limit on an input holds for the content. */
export function unpacked(resource: Resource, limits: Limits): Resource {
  if (!isGzip(resource.bytes)) return resource;
  let bytes: Uint8Array | undefined;
  try {
    bytes = expand.gunzipWhole(resource.bytes, limits.inputBytes);
  } catch (cause) {
    throw failureOf(cause, resource.uri);
  }
  if (bytes !== undefined) return { ...resource, bytes };
  throw limitExceeded('inputBytes', limits, { uri: resource.uri || undefined, hint: 'it is too large once unpacked' });
}

/** The same for a file that comes in chunks, which may be only lent. */
export async function* unpacking(chunks: AsyncIterable<Uint8Array>, uri: string): AsyncGenerator<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  const rest = { [Symbol.asyncIterator]: () => iterator };
  let head = Buffer.alloc(0);
  async function* copies(): AsyncGenerator<Buffer> {
    yield head;
    for await (const chunk of rest) yield Buffer.from(chunk);
  }
  try {
    while (head.length < 2) {
      const { done, value } = await iterator.next();
      if (done) break;
      head = Buffer.concat([head, value]);
    }
    if (isGzip(head)) return yield* expand.gunzipping(copies());
    yield head;
    yield* rest;
  } catch (cause) {
    throw failureOf(cause, uri);
  } finally {
    // It is not awaited, since a pipe that is being read may never answer.
    iterator.return?.().catch(() => {});
  }
}
