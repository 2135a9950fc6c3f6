import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { now } from '#platform';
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
function startThread(workerData: ThreadData, deliver: Deliver, onDeath: (id: number, reason: string) => void): Worker {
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

/** The main thread takes items too, so a small batch is over before the others have even started. */
export async function runInThreads(
  order: Order,
  host: Host,
  stylesheet: Stylesheet | undefined,
  deliver: Deliver,
): Promise<void> {
  const claims = Claims.forItems(order.items.length);
  const open = new Set(order.items.keys());
  let finish = (): void => {};
  const settle: Deliver = (result) => {
    open.delete(result.index);
    deliver(result);
    if (open.size === 0) finish();
  };
  const onDeath = (thread: number, reason: string): void => {
    const error = { code: 'TRANSFORM_FAILED', message: `the thread that had this file ended: ${reason}` } as const;
    for (const index of open) if (claims.takerOf(index) === thread) settle({ index, messages: [], error });
  };
  const count = Math.min(order.flags.jobs ?? availableParallelism(), order.items.length) - 1;
  const threads = Array.from({ length: count }, () => startThread({ order, claims: claims.memory }, settle, onDeath));
  const perform = executor(order, host, stylesheet);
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
