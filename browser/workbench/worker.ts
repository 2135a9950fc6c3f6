/** The engine as a worker for the playground. It answers each `[operation, request]` with one message. */
import { decode } from './decode.js';
import type { Operations } from './protocol.js';
import { query } from './query.js';
import { transform } from './transform.js';

const OPERATIONS: Operations = { transform, query, decode };

addEventListener('message', ({ data: [operation, request] }: MessageEvent<[keyof Operations, never]>) => {
  postMessage(OPERATIONS[operation](request));
});
