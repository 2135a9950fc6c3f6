/** A process on whose behalf this one works, and whose standard streams and descriptors it does not have. */
export interface Client {
  write(descriptor: 1 | 2, bytes: Uint8Array): void;
  /** Returns the path or descriptor to read in the place of `file`. */
  beforeReading(file: string | number, limit: number): string | number;
  beforeWriting(path: string): void;
  beforeCreating(temporary: string): void;
}

/** Undefined except in the engines of `xsltkit exec`. */
export let client: Client | undefined;

export function actFor(other: Client | undefined): void {
  client = other;
}
