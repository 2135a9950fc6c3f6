import { type Limits, limitExceeded } from '../limits.js';

/** Input beyond this size raises the allowance in proportion. */
const ORDINARY_INPUT = 4 * 1024 * 1024;
/** What an expansion counts for beyond its text, so that a flood of empty ones is refused as well. */
export const EXPANSION_OVERHEAD = 24;

/** Bounds the text that a document brings forth beyond what its files hold: entities, defaults, repeated inclusions. */
export class ExpansionBudget {
  private spent = 0;
  private allowance = 0;
  private seen: Set<string> | undefined = undefined;

  constructor(
    private readonly limits: Limits,
    private inputBytes: number,
  ) {}

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent <= this.allowance) return;
    this.allowance = this.limits.entityBytes * Math.max(1, this.inputBytes / ORDINARY_INPUT);
    if (this.spent > this.allowance) throw limitExceeded('entityBytes', this.limits);
  }

  /** A file is input the first time that it is read, and expansion after that. */
  countFile(uri: string, bytes: number): void {
    this.seen ??= new Set();
    const file = uri.startsWith('file:') ? uri.replace(/[?#].*/s, '').replace(/\/+/g, '/') : uri;
    if (this.seen.has(file)) this.spend(bytes + 16 * EXPANSION_OVERHEAD);
    else this.inputBytes += bytes;
    this.seen.add(file);
  }
}
