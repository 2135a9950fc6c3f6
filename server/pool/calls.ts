import { once } from 'node:events';
import { MessageChannel, parentPort } from 'node:worker_threads';
import { errorFromData, XsltError } from '../../library/base/errors.js';
import { compiledStore } from '../../library/cache/compiled-store.js';
import type { SharedCompiler } from '../../library/options/host-types.js';
import type { Fetcher } from '../../library/remote/remote-types.js';
import type { StoredForms } from './compilations.js';
import { type FetchReply, GIVE_WAY, type Question, type ThreadMessage } from './protocol.js';

/** The task that this thread has in hand. */
export const running = { slot: 0, ticket: 0, gaveWay: false };

async function ask<Reply>(question: Question): Promise<Reply> {
  const { slot, ticket } = running;
  const { port1, port2: port } = new MessageChannel();
  parentPort?.postMessage({ ...question, slot, ticket, port } satisfies ThreadMessage, [port]);
  const [reply] = await once(port1, 'message');
  port1.close();
  if (reply !== GIVE_WAY) return reply;
  if (running.slot === slot && running.ticket === ticket) running.gaveWay = true;
  // No stylesheet recovers from an error with this code, so the run ends at once.
  throw new XsltError('LIMIT_EXCEEDED', 'the thread is needed for other requests');
}

/** Gets remote documents from the pool, which has the cache. */
export const fetcher: Fetcher = async (request) => {
  const answer = await ask<FetchReply>({ kind: 'fetch', request });
  if ('error' in answer) throw errorFromData(answer.error);
  return answer.reply;
};

/** Compiles when it is this thread's turn, with what the process and the cache folder have stored. */
export function sharedCompiler(cacheDir: string | undefined): SharedCompiler {
  const disk = cacheDir === undefined ? undefined : compiledStore(cacheDir);
  return async (stylesheet, compile) => {
    const forms = await ask<StoredForms>({ kind: 'begin compiling', stylesheet });
    try {
      return await compile({
        get: (key) => forms.get(key) ?? disk?.get(key),
        put(key, ...parts) {
          const bytes = Buffer.concat(parts);
          parentPort?.postMessage({ kind: 'save', stylesheet, key, bytes } satisfies ThreadMessage);
          disk?.put(key, bytes);
        },
      });
    } finally {
      forms.clear();
      // The reply shows that the pool has what was saved, before another thread gets the turn.
      await ask({ kind: 'end compiling' });
    }
  };
}
