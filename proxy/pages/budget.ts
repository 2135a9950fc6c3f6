/** The memory that all pages hold, from the first byte of their XML until the last byte of their reply has gone. */
export interface Budget {
  readonly limit: number;
  used: number;
}

/** One page's part of the budget. */
export class Share {
  private bytes = 0;

  constructor(private readonly budget: Budget) {}

  get isOver(): boolean {
    return this.budget.used > this.budget.limit;
  }

  get isAlone(): boolean {
    return this.budget.used === this.bytes;
  }

  add(bytes: number): void {
    this.bytes += bytes;
    this.budget.used += bytes;
  }

  set(bytes: number): void {
    this.add(bytes - this.bytes);
  }
}
