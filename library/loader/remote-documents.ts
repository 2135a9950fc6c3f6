import { limitExceeded, type Report, type Resource, ResourcePending, XsltError } from '../../engine/host.js';
import { systemReason } from '../base/system-error.js';
import { withoutCredentials } from '../files/uris.js';
import { addressesAllowedFor } from '../remote/allow-list.js';
import { type Allowance, newAllowance } from '../remote/allowance.js';
import type { RemoteReply, RemoteRequest, RemoteStatus } from '../remote/remote-types.js';
import type { LoaderSettings, Request } from './loader.js';

const AT_ONCE = 16;

const originOf = (uri: string) => (URL.canParse(uri) ? new URL(uri).origin : undefined);

function expectationOf({ expect, purpose, mayBeText }: Request): RemoteRequest['expect'] {
  return expect ?? (['dtd', 'entity', 'text'].includes(purpose) ? 'any' : mayBeText ? 'labelled' : 'xml');
}

/** Unwinds the work of a call that may not wait. Nothing is fetched. */
export class UnfetchedUrl extends ResourcePending {
  constructor(readonly url: string) {
    super(Promise.resolve());
  }
}

/** The URLs that one stretch of synchronous work asked for. */
interface Round {
  readonly wanted: Map<string, { readonly request: RemoteRequest; readonly pending: ResourcePending }>;
  readonly fetched: Promise<void>;
}

/** The remote documents of one call. Each is fetched once, and is then at hand however often the work is rerun. */
export class RemoteDocuments {
  readonly statuses: RemoteStatus[] = [];
  private readonly outcomes = new Map<string, Resource | XsltError>();
  /** What the caller sent with its own URL. It goes as well with what that origin's documents ask of that origin. */
  private credentials: { url: URL; headers: Request['headers'] } | undefined = undefined;
  private round: Round | undefined = undefined;
  /** The allowance stops downloads as they arrive. This also counts what came from the cache. */
  private bytes = 0;
  private readonly allowance: Allowance;

  constructor(
    private readonly settings: LoaderSettings,
    private readonly warn: (message: Report) => void,
    private readonly mayWait = true,
  ) {
    this.allowance = newAllowance(settings.limits.fetchedBytes);
  }

  get(uri: string, request: Request): Resource {
    const outcome = this.outcomes.get(uri);
    // Whoever catches an error adds a place to it, so each gets its own.
    if (outcome instanceof XsltError)
      throw Object.assign(new XsltError(outcome.code, outcome.message, { cause: outcome.cause }), outcome);
    if (outcome !== undefined) return outcome;
    throw this.round?.wanted.get(uri)?.pending ?? this.ask(uri, request);
  }

  private ask(uri: string, asked: Request): ResourcePending {
    const { network: allowed = true } = this.settings.access;
    if (allowed === false) {
      throw new XsltError('ACCESS_DENIED', `cannot fetch ${withoutCredentials(uri)}: network access is turned off`);
    }
    // A refusal ends the work, so it must come before anything later is asked for.
    addressesAllowedFor(new URL(uri), allowed);
    if (!this.mayWait) throw new UnfetchedUrl(withoutCredentials(uri));
    const { allowance, settings } = this;
    const bounds = { allowed, allowance, maximumBytes: settings.limits.inputBytes };
    const request = { ...this.authorized(uri, asked), ...bounds, expect: expectationOf(asked) };
    this.round ??= this.openRound();
    const pending = new ResourcePending(this.round.fetched);
    this.round.wanted.set(uri, { request, pending });
    return pending;
  }

  /** Its fetches start when the synchronous work has ended. */
  private openRound(): Round {
    const wanted: Round['wanted'] = new Map();
    const fetched = Promise.resolve().then(() => this.fetchAll(wanted));
    // Work that ends with an error of its own does not wait for it.
    fetched.catch(() => {});
    return { wanted, fetched };
  }

  private async fetchAll(wanted: Round['wanted']): Promise<void> {
    this.round = undefined;
    const deadline = Date.now() + this.settings.limits.time;
    const replies = new Map<string, RemoteReply>();
    const queue = wanted.entries();
    let hasEnded = false;
    const takeTurns = async (): Promise<void> => {
      for (const [uri, { request }] of queue) {
        const outcome = await this.fetch(request);
        if (outcome instanceof XsltError) this.outcomes.set(uri, outcome);
        else replies.set(uri, outcome);
        // The work will get no further than a refusal or a limit. If it does, it asks for the rest again.
        hasEnded ||= (outcome instanceof XsltError && outcome.code !== 'FETCH_FAILED') || Date.now() > deadline;
        if (hasEnded) return;
      }
    };
    await Promise.all(Array.from({ length: Math.min(AT_ONCE, wanted.size) }, takeTurns));
    for (const uri of wanted.keys()) if (replies.has(uri)) this.accept(uri, replies.get(uri) as RemoteReply);
  }

  private async fetch(request: RemoteRequest): Promise<RemoteReply | XsltError> {
    const { limits } = this.settings;
    try {
      const reply = await this.settings.fetcher(request);
      this.bytes += reply.bytes.length;
      return this.bytes > limits.fetchedBytes ? limitExceeded('fetchedBytes', limits, { uri: reply.url }) : reply;
    } catch (cause) {
      const message = `cannot fetch ${withoutCredentials(request.url)}: ${systemReason(cause)}`;
      return cause instanceof XsltError ? cause : new XsltError('FETCH_FAILED', message, { cause });
    }
  }

  private accept(asked: string, { url, uri, status, age, reason, bytes, charset, mediaType }: RemoteReply): void {
    this.outcomes.set(asked, { uri, bytes, charset, mediaType });
    this.statuses.push({ url, status, age, reason });
    if (status === 'stale') {
      const text = `using a stale copy, ${Math.round(age / 1000)} s old: ${reason}`;
      this.warn({ kind: 'warning', uri: url, text, cause: { code: 'FETCH_FAILED', transient: true } });
    }
  }

  private authorized(uri: string, request: Request): { url: string; headers: Request['headers'] } {
    const url = new URL(uri);
    if (request.byCaller) this.credentials = { url, headers: request.headers };
    const given = this.credentials;
    const involved = request.byCaller ? [uri] : [uri, ...request.referrers];
    if (given === undefined || involved.some((each) => originOf(each) !== given.url.origin)) {
      return { url: uri, headers: undefined };
    }
    if (url.username === '') Object.assign(url, { username: given.url.username, password: given.url.password });
    return { url: url.href, headers: given.headers };
  }
}
