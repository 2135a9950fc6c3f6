import { now } from '#platform';
import type { ParseSettings } from '../../engine/base/environment.js';
import { type Message, type Phase, XsltError } from '../../engine/base/errors.js';
import { type Limits, limitExceeded } from '../../engine/base/limits.js';
import { ResourcePending } from '../../engine/base/resource.js';
import type { Habits } from '../../engine/habits/standard.js';
import type { RunEnvironment } from '../../engine/runtime/machine/habits.js';
import { byDeadline } from '../base/deadline.js';
import { invalidArgument, toXsltError } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import { systemReason } from '../base/system-error.js';
import { Loader } from '../loader/loader.js';
import { UnfetchedUrl } from '../loader/remote-documents.js';
import type { Settings } from '../options/settings.js';
import { CallLog } from './call-log.js';

/** One call of the library, as the synchronous core sees it. */
export class Call implements RunEnvironment {
  readonly limits: Limits;
  readonly habits: Habits;
  readonly parse: ParseSettings;
  readonly loader: Loader;
  private record: CallLog | undefined = undefined;

  constructor(
    readonly settings: Settings,
    /** What an error is put down to, unless it says otherwise. */
    public phase: Phase,
    /** A synchronous call refuses to wait, and names this method instead. */
    private readonly asynchronousTwin?: string,
  ) {
    this.limits = settings.limits;
    this.habits = settings.habits;
    this.parse = settings.parse;
    this.loader = new Loader(settings, (message) => this.deliver(message), this.mayWait);
  }

  get mayWait(): boolean {
    return this.asynchronousTwin === undefined;
  }

  get isSupervised(): boolean {
    return this.settings.options.isSupervised === true;
  }

  get callLog(): CallLog | undefined {
    if (this.settings.access.network === false) return undefined;
    this.record ??= new CallLog();
    return this.record;
  }

  readonly report = (message: Message): void => {
    if (this.settings.options.onMessage !== undefined && this.callLog?.isNew(message) !== false) this.deliver(message);
  };

  /**
   * Runs synchronous work, and runs it again each time that it stops for a URL, once that has been fetched.
   * Whatever goes wrong comes out as an XsltError with a phase.
   */
  *attempt<T>(work: () => T | Promise<T>): Steps<T> {
    this.record = undefined;
    let deadline: number | undefined;
    for (let pending: ResourcePending | undefined; ; ) {
      try {
        if (pending !== undefined) {
          deadline ??= now() + this.limits.time;
          const overdue = (): XsltError => limitExceeded('time', this.limits);
          // A supervisor keeps the time itself, and must not be left with a fetch that nobody waits for.
          yield this.isSupervised ? pending.fetched : byDeadline(pending.fetched, deadline, overdue);
          if (now() > deadline) throw overdue();
          (this.record as CallLog | undefined)?.rewind();
        }
        const result = work();
        return result instanceof Promise ? ((yield result) as T) : result;
      } catch (thrown) {
        if (!(thrown instanceof ResourcePending)) throw toXsltError(thrown, this.phase);
        if (thrown instanceof UnfetchedUrl) this.requireWaiting(`the URL ${thrown.url}`);
        pending = thrown;
      }
    }
  }

  /** Throws if this call is synchronous. */
  requireWaiting(what: string): void {
    if (this.mayWait) return;
    const message = `a synchronous call cannot wait for ${what}: use the asynchronous ${this.asynchronousTwin}()`;
    throw toXsltError(invalidArgument(message), this.phase);
  }

  private deliver(message: Message): void {
    try {
      this.settings.options.onMessage?.(message);
    } catch (cause) {
      throw new XsltError('EXTENSION_FAILED', `onMessage threw: ${systemReason(cause)}`, { cause });
    }
  }
}
