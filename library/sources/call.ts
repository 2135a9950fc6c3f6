import { now } from '#platform';
import type { DocumentSource } from '../../engine/documents.js';
import {
  type ErrorCode,
  type Limits,
  limitExceeded,
  type ParseSettings,
  type Phase,
  type Report,
  ResourcePending,
  XsltError,
} from '../../engine/host.js';
import type { Habits } from '../../engine/presets.js';
import type { RunEnvironment } from '../../engine/run.js';
import { abortError, unlessAborted } from '../base/abort.js';
import { byDeadline } from '../base/deadline.js';
import { invalidArgument, toXsltError } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import { systemReason } from '../base/system-error.js';
import { Loader } from '../loader/loader.js';
import { UnfetchedUrl } from '../loader/remote-documents.js';
import type { Settings } from '../options/settings.js';
import type { Source } from '../options/types.js';
import { CallLog } from './call-log.js';
import { openSource } from './source.js';

const CODE_OF_PHASE: Record<Phase, ErrorCode> = {
  stylesheet: 'STYLESHEET_INVALID',
  source: 'XML_MALFORMED',
  transform: 'TRANSFORM_FAILED',
  output: 'OUTPUT_INVALID',
};

/** The error that a warning is under `failOnWarning`. */
export function errorOfWarning({ text, uri, line, column, cause }: Report, phase: Phase): XsltError {
  const { code = CODE_OF_PHASE[phase], hint, originStatus, transient, retryAfter } = cause ?? {};
  const details = { uri, line, column, originStatus, transient, retryAfter };
  const remedy = hint ?? 'this is only a warning without --fail-on-warning or failOnWarning';
  return toXsltError(new XsltError(code, text, { ...details, hint: remedy }), phase);
}

/** One call of the library, as the synchronous core sees it. */
export class Call implements RunEnvironment {
  readonly limits: Limits;
  readonly habits: Habits;
  readonly parse: ParseSettings;
  readonly loader: Loader;
  readonly failsOnWarning: boolean;
  private record: CallLog | undefined = undefined;
  /** The warning that has become an error. It ends the call even if a fallback or an xsl:catch has caught it. */
  private failure: XsltError | undefined = undefined;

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
    this.failsOnWarning = settings.options.failOnWarning === true;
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

  /** Whether a warning has any effect. */
  get isHeard(): boolean {
    return this.settings.options.onMessage !== undefined || this.failsOnWarning;
  }

  readonly report = (message: Report): void => {
    if (this.isHeard && this.callLog?.isNew(message) !== false) this.deliver(message);
  };

  /**
   * Runs synchronous work, and runs it again each time that it stops for a URL, once that has been fetched.
   * Whatever goes wrong comes out as an XsltError with a phase.
   */
  *attempt<T>(work: () => T | Promise<T>): Steps<T> {
    this.record = undefined;
    const { signal } = this.settings.options;
    let deadline: number | undefined;
    for (let pending: ResourcePending | undefined; ; ) {
      try {
        if (signal?.aborted) throw abortError(signal);
        if (pending !== undefined) {
          deadline ??= now() + this.limits.time;
          const overdue = (): XsltError => limitExceeded('time', this.limits);
          // A supervisor keeps the time itself, and must not be left with a fetch that nobody waits for.
          const fetched = unlessAborted(pending.fetched, signal);
          yield this.isSupervised ? fetched : byDeadline(fetched, deadline, overdue);
          if (now() > deadline) throw overdue();
          (this.record as CallLog | undefined)?.rewind();
        }
        const result = work();
        const value = result instanceof Promise ? ((yield unlessAborted(result, signal)) as T) : result;
        if (this.failure !== undefined) throw this.failure;
        return value;
      } catch (thrown) {
        if (this.failure !== undefined) throw this.failure;
        if (!(thrown instanceof ResourcePending)) throw toXsltError(thrown, this.phase);
        if (thrown instanceof UnfetchedUrl) this.requireWaiting(`the URL ${thrown.url}`);
        pending = thrown;
      }
    }
  }

  open(source: Source): DocumentSource {
    return openSource(source, 'document', this).document;
  }

  /** The caller goes on past a piece of work that a warning has ended. */
  forgetFailure(): void {
    this.failure = undefined;
  }

  /** Throws if this call is synchronous. */
  requireWaiting(what: string): void {
    if (this.mayWait) return;
    const message = `a synchronous call cannot wait for ${what}: use the asynchronous ${this.asynchronousTwin}()`;
    throw toXsltError(invalidArgument(message), this.phase);
  }

  private deliver(report: Report): void {
    const { cause: _, ...message } = report;
    if (message.kind === 'warning' && this.failsOnWarning) {
      this.failure ??= errorOfWarning(report, this.phase);
      throw this.failure;
    }
    try {
      this.settings.options.onMessage?.(message);
    } catch (cause) {
      throw new XsltError('EXTENSION_FAILED', `onMessage threw: ${systemReason(cause)}`, { cause });
    }
  }
}
