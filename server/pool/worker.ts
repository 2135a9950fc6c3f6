import { once } from 'node:events';
import { MessageChannel, parentPort, threadId } from 'node:worker_threads';
import { Piscina, transferableSymbol, valueSymbol } from 'piscina';
import { errorFromData, type Fetcher, stylesheetCache } from '../../engine/host.js';
import { XsltError } from '../../engine/index.js';
import { Performer } from '../work/performer.js';
import type { Answer } from '../work/task.js';
import { Cargo } from './cargo.js';
import type { Batch, BatchReply, FetchCall, FetchReply, ThreadData } from './protocol.js';

/** After this long a thread hands in what it has, and the pool shares out the rest again. */
const BATCH_MILLISECONDS = 8;

const { settings, tickets } = Piscina.workerData as ThreadData;
const running = { lane: 0, ticket: 0, gaveWay: false };
let generation = 0;

const fetcher: Fetcher = async (request) => {
  const { port1, port2: port } = new MessageChannel();
  parentPort?.postMessage({ lane: running.lane, ticket: running.ticket, request, port } satisfies FetchCall, [port]);
  const [answer] = (await once(port1, 'message')) as [FetchReply];
  port1.close();
  if (answer === 'give way') {
    running.gaveWay = true;
    // No stylesheet recovers from an error with this code, so the run ends at once.
    throw new XsltError('LIMIT_EXCEEDED', 'the thread is needed for other requests');
  }
  if ('error' in answer) throw errorFromData(answer.error);
  return answer.reply;
};

const performer = new Performer(settings, fetcher);

function listCompiled(): BatchReply['compiled'] {
  return {
    thread: threadId,
    entries: stylesheetCache.list().map((each) => ({ ...each, uri: performer.concealer.uri(each.uri) })),
  };
}

export default async function performBatch(batch: Batch): Promise<unknown> {
  if (batch.generation !== generation) stylesheetCache.clear();
  generation = batch.generation;
  performer.refresh();
  const until = performance.now() + BATCH_MILLISECONDS;
  const answers: (Answer | null)[] = [];
  const { cargo } = batch;
  const results = new Cargo(cargo, 'results');
  let hasCompiled = false;
  for (const task of batch.tasks) {
    const ticket = batch.firstTicket + answers.length;
    if (Atomics.compareExchange(tickets, batch.lane, ticket, ticket + 1) !== ticket) break;
    running.lane = batch.lane;
    running.ticket = ticket;
    running.gaveWay = false;
    const answer = await performer.perform(task);
    answers.push(running.gaveWay ? null : 'bytes' in answer ? results.stow(answer) : answer);
    hasCompiled ||= !('cached' in answer && answer.cached);
    if (performance.now() > until) break;
  }
  const reply: BatchReply = { answers, cargo, compiled: hasCompiled ? listCompiled() : undefined };
  return Piscina.move({ [transferableSymbol]: [cargo], [valueSymbol]: reply });
}
