import type { Habits } from '../habits/habits.js';
import type { StripRule } from '../tree/builder.js';
import type { Tree } from '../tree/tree.js';
import type { Message } from './errors.js';
import type { Limits } from './limits.js';
import type { Resource, ResourceLoader } from './resource.js';

/** How XML is read. All are off unless given. */
export interface ParseSettings {
  /** Process XInclude in sources and in what document() loads. */
  xinclude?: boolean;
  /** Process XInclude in stylesheet modules. */
  xincludeStylesheets?: boolean;
  /** Do not load the external DTD subset. */
  skipExternalDtd?: boolean;
  /** Do not add the attributes that a DTD gives defaults for. */
  skipDefaultAttributes?: boolean;
}

/** The results of calls that have effects or differ each time, for work that may stop for a URL and start again. */
export interface ReplayableCalls {
  /** What the same call of this name gave in an earlier attempt; otherwise the result of `call`. */
  once(name: string, call: () => unknown): unknown;
  /** Reads the results from the start, and makes no call. */
  replay(): (name: string) => { result: unknown } | undefined;
}

/** What the synchronous core is given to read a document, compile a stylesheet or run one. */
export interface Environment {
  readonly loader: ResourceLoader;
  readonly limits: Limits;
  readonly habits: Habits;
  readonly parse: ParseSettings;
  /** Something else ends this thread if a run outlasts `limits.time`. */
  readonly isSupervised?: boolean;
  /** Absent if the work is never started again. */
  readonly callLog?: ReplayableCalls;
  report(message: Message): void;
}

/** A document in any format, ready to be read without waiting. It can be read more than once. */
export interface DocumentSource {
  readonly uri: string;
  /** Its bytes, if it is XML that is read from bytes. */
  readonly resource?: Resource;
  /** Appends the document to the tree and returns its root. */
  read(tree: Tree, environment: Environment, strip?: StripRule): number;
}

/** Makes a call that must not be repeated, and must give the same result, when the work starts again. */
export function callOnce<T>({ callLog }: Environment, name: string, call: () => T): T {
  return callLog === undefined ? call() : (callLog.once(name, call) as T);
}
