import type { ParseSettings } from '../../engine/base/environment.js';
import { type Message, type Phase, XsltError } from '../../engine/base/errors.js';
import { type Limits, limitExceeded } from '../../engine/base/limits.js';
import { ResourcePending } from '../../engine/base/resource.js';
import type { Habits } from '../../engine/habits/standard.js';
import type { RunEnvironment } from '../../engine/runtime/machine/habits.js';
import { toXsltError } from '../base/errors.js';
import { systemReason } from '../base/system-error.js';
import { Loader } from '../loader/loader.js';
import type { Settings } from '../options/settings.js';
import { CallLog } from './call-log.js';

/** A value, or a promise of it when there was something to wait for. Most calls never wait. */
export type Eventually<T> = T | Promise<T>;

/** In milliseconds. Unlike `performance`, it loads no module. */
export const now = (): number => process.uptime() * 1000;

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
  ) {
    this.limits = settings.limits;
    this.habits = settings.habits;
    this.parse = settings.parse;
    this.loader = new Loader(settings, (message) => this.deliver(message));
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
  attempt<T>(work: () => Eventually<T>): Eventually<T> {
    this.record = undefined;
    try {
      const result = work();
      return result instanceof Promise ? result.catch((thrown) => this.retry(thrown, work)) : result;
    } catch (thrown) {
      return this.retry(thrown, work);
    }
  }

  private async retry<T>(first: unknown, work: () => Eventually<T>): Promise<T> {
    const deadline = now() + this.limits.time;
    let thrown = first;
    while (thrown instanceof ResourcePending) {
      try {
        await thrown.fetched;
        if (now() > deadline) throw limitExceeded('time', this.limits);
        this.record?.rewind();
        return await work();
      } catch (next) {
        thrown = next;
      }
    }
    throw toXsltError(thrown, this.phase);
  }

  private deliver(message: Message): void {
    try {
      this.settings.options.onMessage?.(message);
    } catch (cause) {
      throw new XsltError('EXTENSION_FAILED', `onMessage threw: ${systemReason(cause)}`, { cause });
    }
  }
}
