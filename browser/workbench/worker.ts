/** The engine as a worker for the playground. It answers each `[operation, request]` with its notes, and then a value. */
import { decode } from './decode.js';
import type { Note, Operations, Reply } from './protocol.js';
import { query } from './query.js';
import { transform } from './transform.js';

const OPERATIONS: Operations = { transform, query, decode: (files) => files.map(decode) };

const send = (reply: Reply): void => postMessage(reply);

addEventListener('message', ({ data: [operation, request] }: MessageEvent<[keyof Operations, never]>) => {
  send({ value: OPERATIONS[operation](request, (note: Note) => send({ note })) });
});
