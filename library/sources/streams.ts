/** Reads a stream, a Blob or a Response whole. */
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { now, utf8Bytes } from '#platform';
import { type Limits, limitExceeded, type Resource, XsltError } from '../../engine/host.js';
import { abortError, unlessAborted } from '../base/abort.js';
import { byDeadline } from '../base/deadline.js';
import { describe, invalidArgument } from '../base/errors.js';
import { GatheredBytes } from '../base/gathered-bytes.js';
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
  /** Of a Response or Request; `method` and `headers` also of an IncomingMessage. */
  readonly method?: unknown;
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

/** The reading of one stream. */
interface Reader {
  /** Gives each chunk to `take`, and stops if that throws. */
  read(take: (chunk: unknown) => void): Promise<void>;
  /** Also works while a chunk is awaited. */
  close(): unknown;
}

/** A stream's iterator costs several promises and callbacks for each chunk, and its events next to nothing. */
function flowingReader(stream: Readable): Reader {
  let onData = (_: unknown): void => {};
  return {
    read: (take) =>
      new Promise((resolve, reject) => {
        onData = (chunk) => {
          try {
            take(chunk);
          } catch (error) {
            stream.off('data', onData).pause();
            reject(error);
          }
        };
        process.getBuiltinModule('node:stream/promises').finished(stream, { writable: false }).then(resolve, reject);
        stream.on('data', onData).resume();
      }),
    close() {
      stream.off('data', onData);
      // To destroy a request would end the connection before the reply.
      if (typeof (stream as Streamed).method !== 'string') stream.destroy();
    },
  };
}

function pullingReader(next: () => Promise<{ done?: boolean; value?: unknown }>, close: Reader['close']): Reader {
  return {
    async read(take) {
      for (let step = await next(); !step.done; step = await next()) take(step.value);
    },
    close,
  };
}

function readerOf(source: Streamed): Reader {
  if (source.bodyUsed || source.locked || (source.readableEnded && source.readableDidRead)) {
    throw invalidArgument(`${describe(source)} can be read only once, and has been read already`);
  }
  const stream = Symbol.asyncIterator in source ? source : (source.stream?.() ?? source.body ?? new Blob([]).stream());
  if ('readableFlowing' in stream && (stream as Readable).listenerCount('readable') === 0) {
    return flowingReader(stream as Readable);
  }
  if (hasMethod(stream, 'getReader')) {
    const reader = (stream as ReadableStream).getReader();
    return pullingReader(
      () => reader.read(),
      () => reader.cancel(),
    );
  }
  const chunks = (stream as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  return pullingReader(
    () => chunks.next(),
    () => chunks.return?.(),
  );
}

/** A stream that fails or passes a limit is closed. */
async function collect(
  source: Streamed,
  limits: Limits,
  signal?: AbortSignal,
): Promise<{ bytes: Uint8Array; isText: boolean }> {
  const reader = readerOf(source);
  const deadline = now() + limits.time;
  const over = (limit: 'time' | 'inputBytes'): XsltError => limitExceeded(limit, limits, { uri: uriOf(source) });
  const bytes = new GatheredBytes();
  let isText = false;
  /** The first half of a surrogate pair that the next chunk completes. */
  let held = '';
  const take = (chunk: unknown): void => {
    if (typeof chunk === 'string') {
      const text = held + chunk;
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      bytes.add(utf8Bytes(text.slice(0, text.length - held.length)));
      isText = true;
    } else if (isBytes(chunk)) bytes.add(chunk);
    else throw invalidArgument(`a stream must give bytes or text, not ${describe(chunk)}`);
    if (bytes.size > limits.inputBytes) throw over('inputBytes');
    if (signal?.aborted) throw abortError(signal);
    // A stream that always has a chunk ready lets no timer fire.
    if (deadline < Number.POSITIVE_INFINITY && now() > deadline) throw over('time');
  };
  try {
    await byDeadline(unlessAborted(reader.read(take), signal), deadline, () => over('time'));
  } catch (error) {
    Promise.resolve(reader.close()).catch(() => {});
    throw error;
  }
  bytes.add(utf8Bytes(held));
  return { bytes: bytes.joined(), isText };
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
  signal?: AbortSignal,
): Promise<{ resource: Resource; format: SourceFormat }> {
  const uri = uriOf(source) ?? base;
  if (source.ok === false) {
    throw new XsltError('FETCH_FAILED', `the Response has the status ${source.status}`, { uri: uri || undefined });
  }
  const { bytes, isText } = await collect(source, limits, signal).catch((cause) =>
    Promise.reject(failureOf(cause, source)),
  );
  const type = contentTypeOf(source);
  const charset = isText ? 'utf-8' : /;\s*charset="?([^";\s]+)/i.exec(type)?.[1];
  const resource = { uri, bytes, charset, mediaType: type || undefined };
  return { resource, format: formatOf(typeof source.name === 'string' ? { ...resource, uri: source.name } : resource) };
}
