import type { Fetcher } from '../../library/remote/remote-types.js';
import type { Answer, Task } from '../work/task.js';
import type { FetchReply } from './protocol.js';

/** A task that the pool has accepted and not yet answered. */
export interface Entry {
  readonly task: Task;
  readonly size: number;
  /** Whether nobody waits for the answer any longer. */
  readonly isAbandoned: (() => boolean) | undefined;
  /** Gets its remote documents. */
  readonly fetch: Fetcher;
  readonly settle: (answer: Answer) => void;
  /** When it joined the queue. */
  queued: number;
  /** The time that it used before it gave way, and while it then waited for its URL. */
  spent: number;
  /** Its remote documents. They outlast a run that gives way, so that each is fetched once. */
  fetches: Map<string, Promise<FetchReply>> | undefined;
  /** Another thread's turn at its stylesheet, while it waits for that to end. */
  awaitedTurn: Promise<void> | undefined;
}
