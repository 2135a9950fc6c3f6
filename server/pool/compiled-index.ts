import type { BatchReply, CompiledListing } from './protocol.js';

/** What the threads last reported of their compiled stylesheets, so that listing them waits for no thread. */
export class CompiledIndex {
  private readonly reports = new Map<number, { at: number; entries: readonly CompiledListing[] }>();

  constructor(private readonly ttl: number) {}

  note({ thread, entries }: NonNullable<BatchReply['compiled']>, living: readonly number[]): void {
    this.reports.set(thread, { at: Date.now(), entries });
    for (const known of this.reports.keys()) if (!living.includes(known)) this.reports.delete(known);
  }

  list(living: readonly number[]): (CompiledListing & { thread: number })[] {
    return living.flatMap((thread) => {
      const { at = 0, entries = [] } = this.reports.get(thread) ?? {};
      const aged = entries.map((entry) => ({ ...entry, age: entry.age + Date.now() - at, thread }));
      return aged.filter(({ age, named }) => named || age < this.ttl);
    });
  }

  clear(): void {
    this.reports.clear();
  }
}
