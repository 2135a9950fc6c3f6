/**
 * Work that may have to wait, written once for the asynchronous methods and their synchronous twins. It yields the
 * promises that it waits for, and is given their outcomes. Most work yields none.
 */
export type Steps<T> = Generator<Promise<unknown>, T, unknown>;

/** What needs no waiting is done before it returns. */
export async function complete<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) {
    step = await step.value.then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

/** For the steps of a call that refuses to wait, which never yield. */
export const completeSync = <T>(steps: Steps<T>): T => steps.next().value as T;
