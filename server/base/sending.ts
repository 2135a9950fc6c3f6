/** A reply is part of its request until its last byte has gone. */
import type { ServerResponse } from 'node:http';

/** What a reader must take within each --client-timeout. The system's buffers usually take this much at once. */
export const PIECE_BYTES = 64 * 1024;

/** By connection, since a reply that waits behind another is not told when that closes. */
const unsent = new WeakMap<object, Set<() => void>>();
let unsentCount = 0;

/** Whether any reply of this process has bytes that its reader has yet to take. */
export const isSending = (): boolean => unsentCount > 0;

/** Calls `done` once, when the reply has gone or never will. */
export function whenOver(response: ServerResponse, done: () => void): void {
  const { socket } = response.req;
  if (socket.destroyed) {
    done();
    return;
  }
  const calls = unsent.get(socket) ?? new Set();
  if (!unsent.has(socket)) {
    unsent.set(socket, calls);
    socket.once('close', () => {
      for (const call of calls) call();
    });
  }
  const call = (): void => {
    if (!calls.delete(call)) return;
    unsentCount--;
    done();
  };
  calls.add(call);
  unsentCount++;
  response.once('finish', call).once('close', call);
}

export interface Sending {
  /** How long the reader may take over each piece. */
  readonly milliseconds: number;
  /** Told the size of the body, if it is handed over whole. */
  onBody(bytes: number): void;
  /** The reply has gone, or never will. */
  onOver(): void;
}

/**
 * Watches a reply that is about to be sent, and closes the connection if its reader stalls. A large body that is given
 * to `response.end` goes piece by piece, and the reply ends only after the last: a server that closes takes the
 * connection of an ended reply for idle, and cuts it.
 */
export function sendWhole(response: ServerResponse, { milliseconds, onBody, onOver }: Sending): void {
  const { end } = response;
  const progress = (): void => void timer.refresh();
  // A reply has no socket while it waits behind another, and nothing to write while a stream is silent.
  const timer = setTimeout(
    () => (response.socket && response.writableLength > 0 ? response.destroy() : progress()),
    milliseconds,
  ).unref();
  let isOver = false;
  whenOver(response.on('drain', progress).on('socket', progress), () => {
    isOver = true;
    clearTimeout(timer);
    onOver();
  });

  function writeFrom(bytes: Uint8Array, at: number): void {
    progress();
    if (at >= bytes.length) response.end();
    else
      response.write(
        bytes.subarray(at, at + PIECE_BYTES),
        (error) => error || isOver || writeFrom(bytes, at + PIECE_BYTES),
      );
  }

  response.end = (...given: unknown[]) => {
    response.end = end;
    const [body] = given;
    const isWhole = !isOver && (typeof body === 'string' || body instanceof Uint8Array);
    if (isWhole) onBody(body.length);
    if (!isWhole || body.length <= PIECE_BYTES) return Reflect.apply(end, response, given);
    writeFrom(typeof body === 'string' ? Buffer.from(body) : body, 0);
    return response;
  };
}
