import { threadId } from 'node:worker_threads';
import { Piscina, transferableSymbol, valueSymbol } from 'piscina';
import { stylesheetCache } from '../../library/stylesheets/stylesheet-cache.js';
import { Executor } from '../work/executor.js';
import { performCall } from '../work/library-calls.js';
import { Pages } from '../work/pages.js';
import type { Answer, Task, Upload } from '../work/task.js';
import { fetcher, running, sharedCompiler } from './calls.js';
import type { Batch, BatchReply, ThreadData } from './protocol.js';
import { freeSource, TransferBuffer } from './transfer.js';

/** After this long a thread hands in what it has, and the pool shares out the rest again. */
const BATCH_MILLISECONDS = 8;

const { settings, cacheDir, tickets, makesCalls } = Piscina.workerData as ThreadData;
const executor = new Executor(settings, fetcher, sharedCompiler(cacheDir));
const pages = new Pages(settings, fetcher);
let generation = 0;

function listCompiled(): BatchReply['compiled'] {
  return {
    thread: threadId,
    entries: stylesheetCache
      .list()
      .map((each) => ({ ...each, uri: executor.concealer.uri(each.uri), named: each.uri.startsWith('file:') })),
  };
}

function perform(task: Task): Promise<Answer> {
  if (task.call !== undefined && makesCalls) return performCall(task.call);
  return task.page ? pages.perform(task.source as Upload, task.page) : executor.perform(task);
}

export default async function performBatch(batch: Batch): Promise<unknown> {
  if (batch.generation !== generation) stylesheetCache.clear();
  generation = batch.generation;
  executor.refresh();
  const until = performance.now() + BATCH_MILLISECONDS;
  const answers: (Answer | null)[] = [];
  const { transferred } = batch;
  const results = new TransferBuffer(transferred, 'results');
  let hasCompiled = false;
  for (const task of batch.tasks) {
    const ticket = batch.firstTicket + answers.length;
    if (Atomics.compareExchange(tickets, batch.slot, ticket, ticket + 1) !== ticket) break;
    running.slot = batch.slot;
    running.ticket = ticket;
    running.gaveWay = false;
    const answer = await perform(task);
    answers.push(running.gaveWay ? null : 'bytes' in answer ? results.stow(answer) : answer);
    freeSource(task);
    hasCompiled ||= !('cached' in answer && answer.cached);
    if (performance.now() > until) break;
  }
  const reply: BatchReply = { answers, transferred, compiled: hasCompiled ? listCompiled() : undefined };
  return Piscina.move({ [transferableSymbol]: results.transfers, [valueSymbol]: reply });
}
