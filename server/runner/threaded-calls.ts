import { availableParallelism } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { DEFAULT_LIMITS, XsltError } from '../../engine/host.js';
import { abortError, unlessAborted } from '../../library/base/abort.js';
import { errorFromData, invalidArgument } from '../../library/base/errors.js';
import { isRecord, shape } from '../../library/options/checks.js';
import type { TransformOptions } from '../../library/options/types.js';
import { portableCall } from '../../library/run/portable.js';
import type { Problem } from '../base/problem.js';
import { Pool } from '../pool/pool.js';
import type { LibraryCall, Success } from '../work/task.js';

const NEVER = Number.POSITIVE_INFINITY;

/** The pool has given up on a thread. */
function errorOf({ limit, detail }: Problem, cause: string | undefined): XsltError {
  if (limit !== 'workerMemory') return new XsltError('INTERNAL', cause ?? detail);
  return new XsltError('LIMIT_EXCEEDED', 'the thread ran out of memory (raise it with node --max-old-space-size)');
}

/** Makes the library's calls on the threads of a pool. Each thread fetches, and keeps the limits, as the library does. */
export class ThreadedCalls {
  private readonly pool: Pool;
  private readonly underWay = new Set<Promise<unknown>>();
  private closing: Promise<void> | undefined = undefined;

  constructor(workers = availableParallelism()) {
    const settings = {
      workers,
      stylesheets: undefined,
      allowRemote: undefined,
      cacheDir: undefined,
      workerMemory: getHeapStatistics().heap_size_limit,
      limits: DEFAULT_LIMITS,
      clientEngines: false,
      stylesheetTtl: 0,
      timeout: NEVER,
      maxWait: NEVER,
      maxQueue: NEVER,
      maxQueueSize: NEVER,
      makesCalls: true,
    };
    const fetch = () => Promise.reject(new XsltError('INTERNAL', 'a thread asked the pool to fetch'));
    // A thread that fails is replaced, and its call is told.
    this.pool = new Pool(settings, fetch, () => {});
  }

  perform(method: LibraryCall['method'], operands: readonly unknown[], options: unknown): Promise<unknown> {
    if (this.closing !== undefined) return Promise.reject(invalidArgument('the pool is closed'));
    const work = this.send(method, operands, options);
    this.underWay.add(work);
    return work.finally(() => this.underWay.delete(work));
  }

  close(): Promise<void> {
    this.closing ??= Promise.allSettled(this.underWay).then(() => this.pool.close());
    return this.closing;
  }

  private async send(method: LibraryCall['method'], operands: readonly unknown[], options: unknown): Promise<unknown> {
    if (!isRecord(options)) shape({})(options, 'options');
    const { signal, onMessage } = options as TransformOptions;
    const values = await portableCall(operands, options as TransformOptions);
    if (signal?.aborted) throw abortError(signal);
    const call = { method, values, isHeard: onMessage !== undefined };
    const answer = await unlessAborted(
      this.pool.run({ action: 'transform', call }, () => signal?.aborted === true),
      signal,
    );
    if ('problem' in answer) throw errorOf(answer.problem, answer.cause);
    try {
      for (const message of answer.messages ?? []) onMessage?.(message);
    } catch (cause) {
      throw new XsltError('EXTENSION_FAILED', `onMessage threw: ${(cause as Error)?.message ?? cause}`, { cause });
    }
    const { value, error } = answer.outcome as NonNullable<Success['outcome']>;
    if (error !== undefined) throw errorFromData(error);
    return withBuffers(value);
  }
}

/** A Buffer crosses between threads as a plain Uint8Array. */
function withBuffers(value: unknown): unknown {
  if (!isRecord(value) || !ArrayBuffer.isView(value.bytes)) return value;
  const { buffer, byteOffset, byteLength } = value.bytes;
  value.bytes = Buffer.from(buffer, byteOffset, byteLength);
  for (const document of (value.documents as unknown[] | undefined) ?? []) withBuffers(document);
  return value;
}
