import { once } from 'node:events';
import type { Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Settings } from '../../server/settings/settings.js';

const SWEEP_MILLISECONDS = 50;
/** What a reply with no known end is allowed, beyond the longest that a transformation can take. */
const GRACE_MILLISECONDS = 5000;

const willEnd = (response: ServerResponse): boolean => response.writableEnded || response.hasHeader('content-length');

/**
 * Returns a function that takes no new connection, and ends each open one when its replies have gone. Node's own
 * closing takes a connection for idle as soon as its reply has been handed over, and would cut that short.
 */
export function drainerOf(server: Server, { maxWait, timeout, clientTimeout }: Settings): () => Promise<void> {
  const lastReplies = new Map<Socket, ServerResponse | undefined>();
  server.on('connection', (socket) => {
    if (!lastReplies.has(socket)) socket.once('close', () => lastReplies.delete(socket));
    lastReplies.set(socket, undefined);
  });
  server.on('request', ({ socket }, response) => lastReplies.set(socket, response));

  function closeWhere(isDone: (response: ServerResponse) => boolean): void {
    for (const [socket, response] of lastReplies) if (response === undefined || isDone(response)) socket.destroy();
  }
  server.closeIdleConnections = () => closeWhere(({ writableFinished }) => writableFinished);

  /** A download may go on for as long as it moves. An event stream would never end. */
  function closeEndless(): void {
    closeWhere((response) => !willEnd(response));
    for (const socket of lastReplies.keys()) socket.setTimeout(clientTimeout, () => socket.destroy());
  }

  return async () => {
    const sweep = setInterval(() => server.closeIdleConnections(), SWEEP_MILLISECONDS);
    const deadline = setTimeout(closeEndless, maxWait + timeout + GRACE_MILLISECONDS);
    await once(server.close(), 'close');
    clearInterval(sweep);
    clearTimeout(deadline);
  };
}
