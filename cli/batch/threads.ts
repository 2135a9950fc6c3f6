import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { now } from '#platform';
import type { ErrorData } from '../../library/base/errors.js';
import { packageRoot } from '../../library/base/own-files.js';
import { systemReason } from '../../library/base/system-error.js';
import type { Stylesheet } from '../../library/options/host-types.js';
import type { Host } from '../../library/run/host.js';
import { Claims } from './claims.js';
import { executor } from './executor.js';
import type { ThreadData } from './thread.js';
import type { Deliver, Order } from './types.js';

const MAIN_THREAD = 0;
/** How long the main thread works before it looks at what the others have sent. */
const TURN_MILLISECONDS = 25;

/** `onDeath` is told when a thread ends by a fault, such as running out of memory. */
function startThread<Result>(
  workerData: ThreadData,
  deliver: (result: Result) => void,
  onDeath: (id: number, reason: string) => void,
): Worker {
  const thread = new Worker(join(packageRoot(), 'dist', 'batch-thread.cjs'), { workerData });
  const { threadId } = thread;
  let reason = 'it exited';
  return thread
    .on('message', deliver)
    .on('error', (error) => {
      reason = systemReason(error);
    })
    .on('exit', () => onDeath(threadId, reason));
}

/** Items that threads take one by one. `work` tells a thread how to make its own `perform`. */
interface Sharing<Result> {
  readonly work: ThreadData['work'];
  readonly count: number;
  readonly jobs: number | undefined;
  perform(index: number): Promise<Result>;
  /** The result for an item whose thread has died. */
  lost(index: number, error: ErrorData): Result;
  deliver(result: Result): void;
}

export function runInThreads(
  order: Order,
  host: Host,
  stylesheet: Stylesheet | undefined,
  deliver: Deliver,
): Promise<void> {
  return shareOut<Parameters<Deliver>[0]>({
    work: { order },
    count: order.items.length,
    jobs: order.flags.jobs,
    perform: executor(order, host, stylesheet),
    lost: (index, error) => ({ index, messages: [], error }),
    deliver,
  });
}

/** The main thread takes items too, so a small batch is over before the others have even started. */
export async function shareOut<Result extends { readonly index: number }>(sharing: Sharing<Result>): Promise<void> {
  const { work, count, jobs = availableParallelism(), perform, lost, deliver } = sharing;
  const claims = Claims.forItems(count);
  const open = new Set(Array(count).keys());
  let finish = (): void => {};
  const settle = (result: Result): void => {
    open.delete(result.index);
    deliver(result);
    if (open.size === 0) finish();
  };
  const onDeath = (thread: number, reason: string): void => {
    const error = { code: 'TRANSFORM_FAILED', message: `the thread that had this file ended: ${reason}` } as const;
    for (const index of open) if (claims.takerOf(index) === thread) settle(lost(index, error));
  };
  const length = Math.min(jobs, count) - 1;
  const threads = Array.from({ length }, () => startThread({ work, claims: claims.memory }, settle, onDeath));
  let turn = now();
  for (let index = claims.take(MAIN_THREAD); index !== undefined; index = claims.take(MAIN_THREAD)) {
    settle(await perform(index));
    if (now() - turn < TURN_MILLISECONDS) continue;
    await nextTurn();
    turn = now();
  }
  if (open.size > 0) {
    await new Promise<void>((resolve) => {
      finish = resolve;
    });
  }
  for (const thread of threads) void thread.terminate();
}
