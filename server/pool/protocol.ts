import type { MessagePort } from 'node:worker_threads';
import type { ErrorData } from '../../library/base/errors.js';
import type { RemoteReply, RemoteRequest } from '../../library/remote/remote-types.js';
import type { Settings } from '../settings/settings.js';
import type { WorkSettings } from '../work/executor.js';
import type { Answer, Task } from '../work/task.js';

export interface PoolSettings
  extends WorkSettings,
    Pick<Settings, 'workers' | 'workerMemory' | 'cacheDir' | 'timeout' | 'maxWait' | 'maxQueue' | 'maxQueueSize'> {
  /** The tasks are the library's calls. Those may write files, so they go singly: the tasks of a batch may run twice. */
  readonly makesCalls?: boolean;
}

export interface ThreadData {
  readonly makesCalls: boolean | undefined;
  readonly settings: WorkSettings;
  readonly cacheDir: string | undefined;
  /**
   * Shared, with a cell for each slot: the ticket of the task that may start next. A thread takes a task by moving
   * the cell on, and the pool takes back the rest of a batch by setting it to CLOSED.
   */
  readonly tickets: Int32Array;
}

export const CLOSED = -1;

/** Tasks that travel together, since a message between threads costs as much as a small transformation. */
export interface Batch {
  readonly slot: number;
  readonly firstTicket: number;
  /** Changes when the compiled stylesheets are to be dropped. */
  readonly generation: number;
  readonly tasks: readonly Task[];
  /** See `TransferBuffer`. */
  readonly transferred: ArrayBuffer;
}

export interface CompiledListing {
  readonly uri?: string;
  readonly engine: string;
  readonly age: number;
  /** A named stylesheet does not expire. */
  readonly named: boolean;
}

export interface BatchReply {
  /** For as many tasks as were started. Null for one that gave way while it waited. */
  readonly answers: readonly (Answer | null)[];
  readonly transferred: ArrayBuffer;
  /** The thread's compiled stylesheets, when they may have changed. */
  readonly compiled?: { readonly thread: number; readonly entries: readonly CompiledListing[] };
}

/** What a thread may ask of the pool: a remote document, or the turn to compile a named stylesheet. */
export type Question =
  | { readonly kind: 'fetch'; readonly request: RemoteRequest }
  | { readonly kind: 'begin compiling'; readonly stylesheet: string }
  | { readonly kind: 'end compiling' };

/** A question on behalf of a task. The reply goes to the port. */
export type Call = Question & { readonly slot: number; readonly ticket: number; readonly port: MessagePort };

export type ThreadMessage =
  Call | { readonly kind: 'save'; readonly stylesheet: string; readonly key: string; readonly bytes: Uint8Array };

export type FetchReply = { reply: RemoteReply } | { error: ErrorData };

/** The reply to a task that is to leave its thread, and run again when what it waits for has come. */
export const GIVE_WAY = 'give way';
