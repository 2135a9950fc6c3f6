/** A reply is part of its request until its last byte has gone. */
import type { ServerResponse } from 'node:http';

/** Closes the connection if the visitor takes nothing of what is waiting for this long. A silent site does not count. */
export function dropStalledReader(response: ServerResponse, milliseconds: number): void {
  response.setTimeout(milliseconds, () => {
    if (response.writableLength > 0) response.destroy();
  });
}

/** A reply that waits behind another on its connection is not told when that closes. */
const waiting = new WeakMap<object, Set<() => void>>();

/** Calls `done` once, when the reply has gone or never will. */
export function whenOver(response: ServerResponse, done: () => void): void {
  const { socket } = response.req;
  if (response.writableLength === 0 || socket.destroyed) {
    done();
    return;
  }
  const calls = waiting.get(socket) ?? new Set();
  if (!waiting.has(socket)) {
    waiting.set(socket, calls);
    socket.once('close', () => {
      for (const call of calls) call();
    });
  }
  const call = () => calls.delete(call) && done();
  calls.add(call);
  response.once('close', call);
}
