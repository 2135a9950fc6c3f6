import { type Limits, limitExceeded } from '../base/limits.js';

/** Input beyond this size raises the allowance in proportion. */
const ORDINARY_INPUT = 4 * 1024 * 1024;
/** What an expansion counts for beyond its text, so that a flood of empty ones is refused as well. */
export const EXPANSION_OVERHEAD = 24;
/** Likewise, for the use of a file. */
export const FILE_OVERHEAD = 16 * EXPANSION_OVERHEAD;

/** Bounds the text that a document brings forth beyond what its files hold: entities, defaults, repeated inclusions. */
export class ExpansionBudget {
  private spent = 0;
  private allowance = 0;
  private seen: Set<string> | undefined = undefined;

  /** `share` of what is spent here is spent from `whole` too. */
  constructor(
    private readonly limits: Limits,
    private inputBytes: number,
    private readonly whole?: ExpansionBudget,
    private readonly share = 1,
  ) {}

  spend(bytes: number): void {
    this.whole?.spend(bytes * this.share);
    this.spent += bytes;
    if (this.spent <= this.allowance) return;
    this.allowance = this.limits.entityBytes * Math.max(1, this.inputBytes / ORDINARY_INPUT);
    if (this.spent > this.allowance) throw limitExceeded('entityBytes', this.limits);
  }

  countInput(bytes: number): void {
    this.inputBytes += bytes;
    if (this.share === 1) this.whole?.countInput(bytes);
  }

  /** A file is input the first time that it is read, and expansion after that. */
  countFile(uri: string, bytes: number): void {
    this.seen ??= new Set();
    const file = uri.startsWith('file:') ? plainPath(uri) : uri;
    if (this.seen.has(file)) this.spend(bytes + FILE_OVERHEAD);
    else this.countInput(bytes);
    this.seen.add(file);
  }
}

/** The same for the many ways to spell one file's URI. */
function plainPath(uri: string): string {
  return uri
    .replace(/[?#].*/s, '')
    .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/\/+/g, '/');
}
