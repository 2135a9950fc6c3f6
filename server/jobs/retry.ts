import type { Problem } from '../base/problem.js';

export const ATTEMPTS = 3;
export const FIRST_PAUSE = 1000;
/** A job whose origin asks for more than this fails at once, and its error says how long the origin asked for. */
const LONGEST_PAUSE = 3_600_000;

/** The milliseconds until a job that has failed `failures` times is run again, or undefined if that cannot help. */
export function pauseBeforeRetry({ status, transient, retryAfter = 0 }: Problem, failures: number): number | undefined {
  const mayPass = status === 503 || transient === true;
  if (!mayPass || failures >= ATTEMPTS || retryAfter > LONGEST_PAUSE) return undefined;
  return Math.max(FIRST_PAUSE * 2 ** (failures - 1), Math.ceil(retryAfter));
}
