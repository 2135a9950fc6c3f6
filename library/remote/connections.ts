import type { Socket } from 'node:net';
import type { buildConnector } from 'undici';

const STATUS_START = 'HTTP/1.1 100'.length;
const INTERIM = /^HTTP\/1\.\d 1(?!01)\d\d/;
const LONGEST_HEAD = 16 * 1024;

const lostOnReuse = new WeakSet<object>();

/** Whether a request failed on a connection that had served an earlier one, before any of its answer came. */
export function wasLostOnReuse(error: unknown): boolean {
  return error instanceof Error && lostOnReuse.has(error);
}

/** The bytes after any leading 1xx answers, and whether the final answer is known to start there. */
export function withoutInterim(received: Buffer): { rest: Buffer; isFinal: boolean } {
  let rest = received;
  while (rest.length >= STATUS_START) {
    if (!INTERIM.test(rest.toString('latin1', 0, STATUS_START))) return { rest, isFinal: true };
    const end = rest.indexOf('\r\n\r\n');
    if (end < 0) return { rest, isFinal: rest.length > LONGEST_HEAD };
    rest = rest.subarray(end + 4);
  }
  return { rest, isFinal: false };
}

/** A GET is one write, and the next waits for its answer, so what is read after a write is the start of an answer. */
function watch(socket: Socket): void {
  const { read, write } = socket;
  let requests = 0;
  /** Defined until the final answer starts. */
  let held: Buffer | undefined;
  socket.write = (...values: unknown[]) => {
    requests++;
    held = Buffer.alloc(0);
    return Reflect.apply(write, socket, values);
  };
  socket.read = (size) => {
    const chunk: Buffer | null = read.call(socket, size);
    if (chunk === null || held === undefined) return chunk;
    const { rest, isFinal } = withoutInterim(held.length === 0 ? chunk : Buffer.concat([held, chunk]));
    held = isFinal ? undefined : rest;
    return isFinal ? rest : socket.read(size);
  };
  socket.on('error', (error) => {
    if (requests > 1 && held !== undefined) lostOnReuse.add(error);
  });
}

/**
 * Makes up for two gaps in undici. It takes a `100 Continue` for a fault, where a client must pass over it (RFC 9110,
 * section 15.2), and its errors do not say whether the connection was a reused one.
 */
export function watching(connect: buildConnector.connector): buildConnector.connector {
  return (options, done) =>
    connect(options, (...outcome) => {
      if (outcome[1]) watch(outcome[1]);
      done(...outcome);
    });
}
