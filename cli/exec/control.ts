/** What an engine and the pool say to each other: a line of JSON each, on the engine's descriptor 3. */
import { readSome, writeAll } from '../../library/files/descriptors.js';

const CONTROL = 3;

export type EngineReport =
  /** The call has ended. `isLast` says that the engine ends with it. */
  | { readonly kind: 'done'; readonly isServed: boolean; readonly isLast: boolean }
  /** The engine is idle until the script has read the caller's input. */
  | { readonly kind: 'waiting' }
  /** A file to remove if the engine is killed during this call. */
  | { readonly kind: 'temporary'; readonly path: string };

export function report(message: EngineReport): void {
  try {
    writeAll(CONTROL, Buffer.from(`${JSON.stringify(message)}\n`));
  } catch {
    // The pool has gone. The call can end without it.
  }
}

/** The pool says only the number of a slot: one to serve, or one whose input is there. Undefined when it has gone. */
export function nextSlot(): number | undefined {
  const line = Buffer.alloc(16);
  const length = readSome(CONTROL, line);
  return length === 0 ? undefined : Number(line.toString('latin1', 0, length));
}
