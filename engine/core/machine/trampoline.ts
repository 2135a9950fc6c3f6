import { limitExceeded } from '../../base/limits.js';
import { MOST_FRAMES } from './error-trace.js';
import type { Machine } from './machine.js';

/** A running template or function. It yields each call that it makes, and returns its value or a tail call. */
type Activation = Generator<unknown, unknown, unknown>;

function isActivation(value: unknown): value is Activation {
  return typeof value === 'object' && 'next' in (value as object);
}

/** Runs calls on a stack in the heap, so that their depth is bounded by the limit alone. */
export function runDeep(machine: Machine, first: Activation): unknown {
  const { limits } = machine;
  const callers: Activation[] = [];
  const callersTailCalls: number[] = [];
  let current = first;
  let tailCalls = 0;
  let value: unknown;
  let failure: { error: unknown } | undefined;
  for (;;) {
    try {
      const step = failure === undefined ? current.next(value) : current.throw(failure.error);
      failure = undefined;
      value = step.value;
      if (isActivation(value)) {
        if (!step.done) {
          callers.push(current);
          callersTailCalls.push(tailCalls);
          tailCalls = 0;
        } else if (++tailCalls > limits.tailCalls) {
          throw machine.trace(limitExceeded('tailCalls', limits), machine.lastTailCall);
        }
        current = value;
        continue;
      }
      if (!step.done) continue;
      if (callers.length === 0) return value;
    } catch (error) {
      // Each caller adds its place to the trail. Only an error with a standard code can be caught by one further out.
      const mayBeCaught = (error as { standardCode?: string } | undefined)?.standardCode !== undefined;
      if (failure === undefined && !mayBeCaught) callers.splice(0, callers.length - MOST_FRAMES);
      if (callers.length === 0) throw error;
      failure = { error };
    }
    current = callers.pop() as Activation;
    tailCalls = callersTailCalls.pop() as number;
  }
}
