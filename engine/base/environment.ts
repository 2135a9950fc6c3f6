import type { Report } from './errors.js';
import type { Limits } from './limits.js';
import type { ResourceLoader } from './resource.js';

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
export interface Environment<Habits = unknown> {
  readonly loader: ResourceLoader;
  readonly limits: Limits;
  /** Each layer declares the choices that it reads. */
  readonly habits: Habits;
  readonly parse: ParseSettings;
  /** Something else ends this thread if a run outlasts `limits.time`. */
  readonly isSupervised?: boolean;
  /** Absent if the work is never started again. */
  readonly callLog?: ReplayableCalls;
  report(message: Report): void;
  /** `report` throws for a warning. */
  readonly failsOnWarning?: boolean;
}

/** The same environment, but for its loader. */
export function withLoader<Habits>(outer: Environment<Habits>, loader: ResourceLoader): Environment<Habits> {
  const { limits, habits, parse, isSupervised, callLog } = outer;
  return { loader, limits, habits, parse, isSupervised, callLog, report: (message) => outer.report(message) };
}

/** Makes a call that must not be repeated, and must give the same result, when the work starts again. */
export function callOnce<T>({ callLog }: Environment, name: string, call: () => T): T {
  return callLog === undefined ? call() : (callLog.once(name, call) as T);
}
