import { parentPort, threadId, workerData } from 'node:worker_threads';
import { Coverage } from '../../engine/tracing/coverage.js';
import { Host } from '../../library/run/host.js';
import { stylesheetOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';
import { Claims } from './claims.js';
import { executor } from './executor.js';
import type { Order } from './types.js';

export interface ThreadData {
  readonly order: Order;
  readonly claims: SharedArrayBuffer;
}

/** The main thread has compiled the stylesheet already, and has reported its warnings. */
export async function workInThread(): Promise<void> {
  const { order, claims: memory } = workerData as ThreadData;
  const coverage = order.flags.coverage === undefined ? undefined : new Coverage();
  const host = new Host({ ...(await hostOptions(order.flags)), coverage, onMessage: undefined });
  const perform = executor(
    order,
    host,
    order.stylesheet === undefined
      ? undefined
      : await host.compile(stylesheetOf(order.stylesheet, order.flags), order.parameters),
  );
  const claims = new Claims(memory);
  for (let index = claims.take(threadId); index !== undefined; index = claims.take(threadId)) {
    parentPort?.postMessage({ ...(await perform(index)), tallies: coverage?.take() });
  }
}
