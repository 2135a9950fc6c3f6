import { LACKS_XSLT3, type Xslt3 } from './compilers.js';
import { decode } from './decode.js';
import type { Note, Operations, Reply } from './protocol.js';
import { query } from './query.js';
import { transform } from './transform.js';

const send = (reply: Reply): void => postMessage(reply);

/** Makes this worker answer each `[operation, request]` with its notes, and then a value. */
export function serve(xslt3: Xslt3): void {
  const operations: Operations = {
    transform: (request, onNote) => transform(request, xslt3, onNote),
    query: (request) => query(request, xslt3),
    decode: (files) => files.map(decode),
  };
  addEventListener('message', ({ data: [operation, request] }: MessageEvent<[keyof Operations, never]>) => {
    try {
      send({ value: operations[operation](request, (note: Note) => send({ note })) });
    } catch (error) {
      if (error !== LACKS_XSLT3) throw error;
      send({ lacksXslt3: true });
    }
  });
}
