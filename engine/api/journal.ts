import type { Message } from '../errors.js';

/** Past this many, a warning or a function call of an earlier attempt is made again. */
const MAXIMUM_ENTRIES = 100_000;

interface FunctionCall {
  readonly signature: string;
  readonly result: unknown;
}

/** What earlier attempts at a piece of work did to the world outside, so that the next does not do it again. */
export class Journal {
  private attempt = 0;
  private messagesDelivered = 0;
  private messagesSeen = 0;
  /** To the attempt that first gave it. Warnings are not counted, since some are given only on first use. */
  private readonly warnings = new Map<string, number>();
  private readonly calls: FunctionCall[] = [];
  private callsSeen = 0;

  rewind(): void {
    this.attempt++;
    this.messagesSeen = this.callsSeen = 0;
  }

  isNew({ kind, text, uri, line, column }: Message): boolean {
    if (kind === 'message') {
      if (++this.messagesSeen <= this.messagesDelivered) return false;
      this.messagesDelivered++;
      return true;
    }
    const key = `${uri} ${line} ${column} ${text}`;
    const first = this.warnings.get(key);
    if (first === undefined && this.warnings.size < MAXIMUM_ENTRIES) this.warnings.set(key, this.attempt);
    return first === undefined || first === this.attempt;
  }

  /** The result that an earlier attempt got at this point, if it made the same call; otherwise that of `call`. */
  once(signature: string, call: () => unknown): unknown {
    const index = this.callsSeen++;
    const earlier = this.calls[index];
    if (earlier?.signature === signature) return earlier.result;
    const result = call();
    if (index < MAXIMUM_ENTRIES) this.calls[index] = { signature, result };
    return result;
  }
}
