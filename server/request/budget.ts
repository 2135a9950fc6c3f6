import { overLimit, Refusal } from '../base/problem.js';
import { showBytes } from '../settings/units.js';

/** The room for the bodies of all the requests in progress, from their first byte to their answer. */
export class Budget {
  used = 0;

  constructor(readonly limit: number) {}
}

/** What one request holds of a budget. A request that is alone may overdraw it, so that it is not refused for ever. */
export class Share {
  private held = 0;

  constructor(private readonly budget: Budget) {}

  /** Throws a 503 unless there is room for this many more bytes. */
  expect(bytes: number): void {
    const { used, limit } = this.budget;
    if (used + bytes <= limit || used === this.held) return;
    const what = 'size of the requests in progress';
    throw new Refusal(overLimit(503, 'maxQueueSize', '--max-queue-size', what, showBytes(limit)));
  }

  take(bytes: number): void {
    this.expect(bytes);
    this.held += bytes;
    this.budget.used += bytes;
  }

  release(): void {
    this.budget.used -= this.held;
    this.held = 0;
  }
}
