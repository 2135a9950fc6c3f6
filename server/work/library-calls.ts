import type { Message } from '../../engine/host.js';
import { errorToData } from '../../library/base/errors.js';
import { query, transform, validate } from '../../library/index.js';
import { jsonResult } from './results.js';
import type { LibraryCall, Success } from './task.js';

const METHODS = { transform, validate, query };

/** Makes a call for `createPool`, with all the rights that the library has on the main thread. */
export async function performCall({ method, values, isHeard }: LibraryCall): Promise<Success> {
  const [first, second, given] = values;
  const messages: Message[] = [];
  const options = isHeard ? { ...(given as object), onMessage: (message: Message) => messages.push(message) } : given;
  const outcome = await (METHODS[method] as (...values: unknown[]) => Promise<unknown>)(first, second, options).then(
    (value) => ({ value }),
    (error) => ({ error: errorToData(error) }),
  );
  return { ...jsonResult(null), messages, outcome };
}
