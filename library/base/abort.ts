import { XsltError } from '../../engine/host.js';

/** It has the name by which programs know a cancellation. */
export function abortError({ reason }: AbortSignal): XsltError {
  return Object.assign(new XsltError('ABORTED', 'the call was cancelled', { cause: reason }), { name: 'AbortError' });
}

/** The outcome of `work`, unless the signal is aborted first. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal === undefined) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(abortError(signal));
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
