import { parentPort, threadId, workerData } from 'node:worker_threads';
import { Coverage } from '../../engine/tracing/coverage.js';
import { Host } from '../../library/run/host.js';
import { stylesheetOf } from '../setup/operands.js';
import { hostOptions } from '../setup/options.js';
import { examiner, type Inspection } from '../validate/examine.js';
import { Claims } from './claims.js';
import { executor } from './executor.js';
import type { Order } from './types.js';

export interface ThreadData {
  readonly work: { readonly order: Order } | { readonly inspection: Inspection };
  readonly claims: SharedArrayBuffer;
}

/** The main thread has compiled the stylesheet already, and has reported its warnings. */
async function transformer(order: Order): Promise<(index: number) => Promise<object>> {
  const coverage = order.flags.coverage === undefined ? undefined : new Coverage();
  const host = new Host({ ...(await hostOptions(order.flags)), coverage, onMessage: undefined });
  const perform = executor(
    order,
    host,
    order.stylesheet === undefined
      ? undefined
      : await host.compile(stylesheetOf(order.stylesheet, order.flags), order.parameters),
  );
  return async (index) => ({ ...(await perform(index)), tallies: coverage?.take() });
}

export async function workInThread(): Promise<void> {
  const { work, claims: memory } = workerData as ThreadData;
  const perform = await ('order' in work ? transformer(work.order) : examiner(work.inspection));
  const claims = new Claims(memory);
  for (let index = claims.take(threadId); index !== undefined; index = claims.take(threadId)) {
    parentPort?.postMessage(await perform(index));
  }
}
