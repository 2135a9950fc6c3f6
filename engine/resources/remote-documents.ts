import { type Message, XsltError } from '../errors.js';
import type { LoaderSettings, Request } from './loader.js';
import type { RemoteStatus } from './remote-types.js';
import { type Resource, ResourcePending } from './resource.js';
import { systemReason } from './system-error.js';
import { withoutCredentials } from './uris.js';

const originOf = (uri: string) => (URL.canParse(uri) ? new URL(uri).origin : undefined);

/** The remote documents of one call. Each is fetched once, and is then at hand however often the work is rerun. */
export class RemoteDocuments {
  readonly statuses: RemoteStatus[] = [];
  private readonly outcomes = new Map<string, Resource | XsltError>();
  /** What the caller sent with its own URL. It goes as well with what that origin's documents ask of that origin. */
  private credentials: { url: URL; headers: Request['headers'] } | undefined = undefined;

  constructor(
    private readonly settings: LoaderSettings,
    private readonly warn: (message: Message) => void,
  ) {}

  get(uri: string, request: Request): Resource {
    const outcome = this.outcomes.get(uri);
    // Whoever catches an error adds a place to it, so each gets its own.
    if (outcome instanceof XsltError)
      throw Object.assign(new XsltError(outcome.code, outcome.message, { cause: outcome.cause }), outcome);
    if (outcome !== undefined) return outcome;
    const { network = true } = this.settings.access;
    if (network === false) {
      throw new XsltError('ACCESS_DENIED', `cannot fetch ${withoutCredentials(uri)}: network access is turned off`);
    }
    throw new ResourcePending(this.fetch(uri, request, network));
  }

  private async fetch(uri: string, request: Request, allowed: true | readonly string[]): Promise<void> {
    const expect = request.expect ?? (['dtd', 'entity', 'text'].includes(request.purpose) ? 'any' : 'xml');
    const maximumBytes = this.settings.limits.inputBytes;
    try {
      const reply = await this.settings.fetcher({ ...this.authorized(uri, request), allowed, expect, maximumBytes });
      const { url, status, age, reason, bytes, charset, mediaType } = reply;
      this.outcomes.set(uri, { uri: reply.uri, bytes, charset, mediaType });
      this.statuses.push({ url, status, age, reason });
    } catch (cause) {
      const message = `cannot fetch ${withoutCredentials(uri)}: ${systemReason(cause)}`;
      this.outcomes.set(uri, cause instanceof XsltError ? cause : new XsltError('FETCH_FAILED', message, { cause }));
      return;
    }
    const { url, status, age, reason } = this.statuses[this.statuses.length - 1];
    if (status === 'stale') {
      this.warn({ kind: 'warning', uri: url, text: `using a stale copy, ${Math.round(age / 1000)} s old: ${reason}` });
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
