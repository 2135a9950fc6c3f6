import { overLimit, Refusal } from '../base/problem.js';
import { PIECE_BYTES } from '../base/sending.js';
import { showBytes } from '../settings/units.js';

/** The room for all the requests in progress, from the first byte of a body to the last byte of its reply. */
export class Budget {
  used = 0;
  /** The part of `used` that replies hold. */
  replies = 0;

  constructor(readonly limit: number) {}
}

/** What one request holds of a budget. A request that is alone may overdraw it, so that it is not refused for ever. */
export class Share {
  private body = 0;
  private reply = 0;

  constructor(private readonly budget: Budget) {}

  /** Throws a 503 unless there is room for this many more bytes of the body. */
  expect(bytes: number): void {
    const { used, limit } = this.budget;
    if (used + bytes > limit && used !== this.body) throw this.refusal();
  }

  take(bytes: number): void {
    this.expect(bytes);
    this.body += bytes;
    this.budget.used += bytes;
  }

  /** As `holdReply`, but it throws a 503 if a large reply does not fit beside others that are still unsent. */
  takeReply(bytes: number): void {
    const { used, replies, limit } = this.budget;
    const more = bytes - this.reply;
    if (more > PIECE_BYTES && used + more > limit && replies > this.reply) throw this.refusal();
    this.holdReply(bytes);
  }

  /** The reply has this size, whatever was said before. */
  holdReply(bytes: number): void {
    this.budget.used += bytes - this.reply;
    this.budget.replies += bytes - this.reply;
    this.reply = bytes;
  }

  release(): void {
    this.holdReply(0);
    this.budget.used -= this.body;
    this.body = 0;
  }

  private refusal(): Refusal {
    const what = 'size of the requests and replies in progress';
    return new Refusal(overLimit(503, 'maxQueueSize', '--max-queue-size', what, showBytes(this.budget.limit)));
  }
}
