import type { Message, ReplayableCalls } from '../../engine/host.js';

/** Past this many, a warning or a call of one function of an earlier attempt is made again. */
const MAXIMUM_ENTRIES = 100_000;

interface Results {
  readonly values: unknown[];
  /** By this attempt. */
  seen: number;
}

/** What earlier attempts at a piece of work did to the world outside, so that the next does not do it again. */
export class CallLog implements ReplayableCalls {
  private attempt = 0;
  private messagesDelivered = 0;
  private messagesSeen = 0;
  /** To the attempt that first gave it. Warnings are not counted, since some are given only on first use. */
  private readonly warnings = new Map<string, number>();
  private readonly calls = new Map<string, Results>();

  rewind(): void {
    this.attempt++;
    this.messagesSeen = 0;
    for (const results of this.calls.values()) results.seen = 0;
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

  once(name: string, call: () => unknown): unknown {
    let results = this.calls.get(name);
    if (results === undefined) {
      results = { values: [], seen: 0 };
      this.calls.set(name, results);
    }
    const index = results.seen++;
    if (index < results.values.length) return results.values[index];
    const result = call();
    if (index < MAXIMUM_ENTRIES && index === results.values.length) results.values.push(result);
    return result;
  }

  replay(): ReturnType<ReplayableCalls['replay']> {
    const seen = new Map<string, number>();
    return (name) => {
      const index = seen.get(name) ?? 0;
      const values = this.calls.get(name)?.values ?? [];
      seen.set(name, index + 1);
      return index < values.length ? { result: values[index] } : undefined;
    };
  }
}
