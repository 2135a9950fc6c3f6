/** Reads a stream, a Blob or a Response whole. */
import { pathToFileURL } from 'node:url';
import { joinBytes, utf8Bytes } from '#platform';
import { XsltError } from '../../engine/base/errors.js';
import { type Limits, limitExceeded } from '../../engine/base/limits.js';
import type { Resource } from '../../engine/base/resource.js';
import { describe, invalidArgument } from '../base/errors.js';
import { systemCode, systemReason } from '../base/system-error.js';
import { readFailure } from '../files/files.js';
import { formatOf, type SourceFormat } from '../files/format.js';
import { isRemote, withoutCredentials } from '../files/uris.js';
import { hasMethod, isBytes } from './source-forms.js';

/** What any of them may have. */
interface Streamed {
  /** Of `createReadStream()`. */
  readonly path?: unknown;
  readonly readableEnded?: boolean;
  readonly readableDidRead?: boolean;
  readonly locked?: boolean;
  /** Of a Blob or File. */
  readonly type?: unknown;
  readonly name?: unknown;
  stream?(): AsyncIterable<unknown>;
  /** Of a Response or Request; `headers` also of an IncomingMessage. */
  readonly headers?: Headers | Record<string, unknown>;
  readonly body?: AsyncIterable<unknown> | null;
  readonly bodyUsed?: boolean;
  readonly ok?: boolean;
  readonly status?: number;
  readonly url?: string;
}

function contentTypeOf({ headers, type }: Streamed): string {
  const given =
    headers &&
    (hasMethod(headers, 'get') ? (headers as Headers).get('content-type') : Reflect.get(headers, 'content-type'));
  const found = given ?? type;
  return typeof found === 'string' ? found : '';
}

/** A file's stream has the file's rights, and a Response those of its URL. A Request's URL is not its body's. */
function uriOf(source: Streamed): string | undefined {
  const { path, url = '', ok } = source;
  if (typeof path === 'string' && 'fd' in source) return pathToFileURL(path).href;
  return ok !== undefined && isRemote(url) ? withoutCredentials(url) : undefined;
}

function chunksOf(source: Streamed): AsyncIterable<unknown> | unknown[] {
  if (source.bodyUsed || source.locked || (source.readableEnded && source.readableDidRead)) {
    throw invalidArgument(`${describe(source)} can be read only once, and has been read already`);
  }
  if (Symbol.asyncIterator in source) return source as AsyncIterable<unknown>;
  return source.stream?.() ?? source.body ?? [];
}

/** Leaving the loop early closes the stream. */
async function collect(source: Streamed, limits: Limits): Promise<{ bytes: Uint8Array; isText: boolean }> {
  const parts: Uint8Array[] = [];
  let size = 0;
  let isText = false;
  /** The first half of a surrogate pair that the next chunk completes. */
  let held = '';
  for await (const chunk of chunksOf(source)) {
    let part: Uint8Array;
    if (typeof chunk === 'string') {
      const text = held + chunk;
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      part = utf8Bytes(text.slice(0, text.length - held.length));
      isText = true;
    } else if (isBytes(chunk))
      part = joinBytes([chunk]); // Its maker may fill it again.
    else throw invalidArgument(`a stream must give bytes or text, not ${describe(chunk)}`);
    size += part.length;
    if (size > limits.inputBytes) throw limitExceeded('inputBytes', limits, { uri: uriOf(source) });
    parts.push(part);
  }
  return { bytes: joinBytes([...parts, utf8Bytes(held)]), isText };
}

function failureOf(cause: unknown, source: Streamed): XsltError {
  if (cause instanceof XsltError) return cause;
  if (typeof source.path === 'string' && systemCode(cause) !== undefined) return readFailure(cause, source.path);
  return new XsltError('READ_FAILED', `cannot read ${describe(source)}: ${systemReason(cause)}`, { cause });
}

/** `base` is the URI of what has none of its own. */
export async function readStream(
  source: Streamed,
  base: string,
  limits: Limits,
): Promise<{ resource: Resource; format: SourceFormat }> {
  const uri = uriOf(source) ?? base;
  if (source.ok === false) {
    throw new XsltError('FETCH_FAILED', `the Response has the status ${source.status}`, { uri: uri || undefined });
  }
  const { bytes, isText } = await collect(source, limits).catch((cause) => Promise.reject(failureOf(cause, source)));
  const type = contentTypeOf(source);
  const charset = isText ? 'utf-8' : /;\s*charset="?([^";\s]+)/i.exec(type)?.[1];
  const resource = { uri, bytes, charset, mediaType: type || undefined };
  return { resource, format: formatOf(typeof source.name === 'string' ? { ...resource, uri: source.name } : resource) };
}
