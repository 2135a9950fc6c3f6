import { now } from '#platform';

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The outcome of `work`, unless `now()` passes the deadline first. `giveUp` then supplies the error. */
export function byDeadline<T>(work: Promise<T>, deadline: number, giveUp: () => Error): Promise<T> {
  const milliseconds = deadline - now();
  if (milliseconds > LONGEST_TIMER) return work;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(giveUp()), Math.max(0, milliseconds));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
