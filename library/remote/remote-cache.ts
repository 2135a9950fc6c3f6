import { type Resource, XsltError } from '../../engine/host.js';
import { formatOf } from '../files/format.js';
import { resolveHref, withoutCredentials } from '../files/uris.js';
import { addressesAllowedFor } from './allow-list.js';
import { isTimeout, isWithdrawal } from './fetch-failure.js';
import type { Download, DownloadSettings } from './http.js';
import { decodeEntry, encodeEntry, type RemoteEntry } from './remote-entry.js';
import type {
  Fetcher,
  OriginSettings,
  RemoteListing,
  RemoteReply,
  RemoteRequest,
  RemoteStatus,
  RemoteStore,
} from './remote-types.js';

export const DEFAULT_TTL = 30 * 60_000;
const DEFAULT_TIMEOUT = 30_000;
/** After a timeout a stale copy is served at once for this long, or for the TTL if that is less. */
const PATIENCE = 60_000;

export interface RemoteCacheOptions {
  store?: RemoteStore;
  ttl?: number;
  /** How long past the TTL a copy may stand in for its origin. By default there is no bound. */
  maxStale?: number;
  timeout?: number;
  origins?: Record<string, OriginSettings>;
}

/** The fetches under way, by key, for all the caches that share a store. */
const flightsByStore = new WeakMap<object, Map<string, Promise<RemoteReply>>>();

function toReply(entry: RemoteEntry, status: RemoteStatus['status'], reason?: string): RemoteReply {
  const { url, uri, bytes, charset, mediaType, confirmed } = entry;
  return { url, uri, bytes, charset, mediaType, status, reason, age: Math.max(0, Date.now() - confirmed) };
}

/** Fetches remote documents, once for each TTL. Without a store it keeps nothing. */
export class RemoteCache {
  private readonly store: RemoteStore | undefined;
  private readonly ttl: number;
  private readonly maxStale: number;
  private readonly settings: DownloadSettings;
  private readonly flights: Map<string, Promise<RemoteReply>>;

  constructor({
    store,
    ttl = DEFAULT_TTL,
    maxStale,
    timeout = DEFAULT_TIMEOUT,
    origins = {},
  }: RemoteCacheOptions = {}) {
    this.store = store;
    this.ttl = ttl;
    this.maxStale = maxStale ?? Number.POSITIVE_INFINITY;
    const byOrigin = Object.entries(origins).map(([origin, settings]) => [new URL(origin).origin, settings] as const);
    this.settings = { timeout, origins: new Map(byOrigin) };
    this.flights = flightsByStore.get(store ?? this) ?? new Map();
    flightsByStore.set(store ?? this, this.flights);
  }

  readonly fetch: Fetcher = async (request) => {
    addressesAllowedFor(new URL(request.url), request.allowed);
    const key = this.keyOf(request);
    // Requests share a flight only if the same answer, or the same failure, is right for them all.
    const flightKey = [
      key,
      request.expect,
      request.maximumBytes,
      this.ttl,
      this.maxStale,
      this.settings.timeout,
    ].join();
    const joined = this.flights.get(flightKey);
    // Another's allowance or signal is no reason for this request to fail.
    const isAnothers = (error?: XsltError) => error?.limit === 'fetchedBytes' || error?.code === 'ABORTED';
    if (joined) return joined.catch((error) => (isAnothers(error) ? this.fetch(request) : joined));
    const flight = this.obtain(key, request).finally(() => this.flights.delete(flightKey));
    this.flights.set(flightKey, flight);
    return flight;
  };

  async list(): Promise<RemoteListing[]> {
    const listings: RemoteListing[] = [];
    for (const key of (await this.store?.keys()) ?? []) {
      const entry = await this.read(key);
      if (entry === undefined) continue;
      const { url, bytes, mediaType, age } = toReply(entry, 'hit');
      listings.push({ url, bytes: bytes.length, mediaType, age, fresh: this.isRecent(entry.confirmed, this.ttl) });
    }
    return listings.sort((a, b) => (a.url < b.url ? -1 : 1));
  }

  /** Removes every entry, or those of one URL, and returns how many. */
  async clear(url?: string): Promise<number> {
    const wanted = url === undefined ? undefined : withoutCredentials(resolveHref(url, '') ?? url);
    let count = 0;
    for (const key of (await this.store?.keys()) ?? []) {
      if (wanted !== undefined && (await this.read(key))?.url !== wanted) continue;
      await this.store?.delete(key);
      count++;
    }
    return count;
  }

  /** The allow-list is in the key, since a copy may have come through a redirect that another list forbids. */
  private keyOf({ url, headers = {}, allowed }: RemoteRequest): string {
    const { createHash } = process.getBuiltinModule('node:crypto');
    const parts = [
      url,
      Object.entries(headers).sort(),
      allowed === true || allowed.toSorted(),
      [...this.settings.origins],
    ];
    return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
  }

  private isRecent(time: number, span: number): boolean {
    // A clock on another replica may run a little ahead.
    return Math.abs(Date.now() - time) < span;
  }

  private mayStandIn(copy: RemoteEntry | undefined): copy is RemoteEntry {
    return copy !== undefined && this.isRecent(copy.confirmed, this.ttl + this.maxStale);
  }

  private async read(key: string): Promise<RemoteEntry | undefined> {
    return decodeEntry(await this.store?.get(key));
  }

  private withoutAsking(copy: RemoteEntry | undefined): RemoteReply | undefined {
    if (!this.mayStandIn(copy)) return undefined;
    if (this.isRecent(copy.confirmed, this.ttl)) return toReply(copy, 'hit');
    const waiting = copy.timedOut && this.isRecent(copy.timedOut.at, Math.min(this.ttl, PATIENCE));
    return waiting ? toReply(copy, 'stale', copy.timedOut?.reason) : undefined;
  }

  private async obtain(key: string, request: RemoteRequest): Promise<RemoteReply> {
    const refresh = async () => {
      const copy = await this.read(key);
      return this.withoutAsking(copy) ?? this.refresh(key, request, copy);
    };
    if (this.store?.lock === undefined) return refresh();
    return this.withoutAsking(await this.read(key)) ?? this.store.lock(key, refresh);
  }

  private async refresh(key: string, request: RemoteRequest, copy: RemoteEntry | undefined): Promise<RemoteReply> {
    const { download } = await import('./http.js');
    let answer: Download;
    try {
      answer = await download(request, this.settings, copy);
    } catch (error) {
      if (copy === undefined || !(error instanceof XsltError)) throw error;
      return this.afterFailure(key, error, copy);
    }
    const { unchanged, noStore, ...document } = answer;
    const confirmed = Date.now();
    if (unchanged && copy !== undefined) {
      return toReply(await this.keep(key, { ...copy, confirmed, timedOut: undefined }, noStore), 'revalidated');
    }
    const valid = copy?.valid ?? formatToCheck(request.expect, document);
    const entry: RemoteEntry = { ...document, url: withoutCredentials(request.url), confirmed, valid };
    const fault = this.store && (await faultIn(entry, copy));
    if (fault === undefined) return toReply(await this.keep(key, entry, noStore), 'miss');
    return this.mayStandIn(copy) ? toReply(copy, 'stale', fault) : toReply(entry, 'miss');
  }

  /** A copy stands in only for an origin that is in trouble (RFC 5861, section 4). */
  private async afterFailure(key: string, error: XsltError, copy: RemoteEntry): Promise<RemoteReply> {
    if (isWithdrawal(error)) await this.store?.delete(key);
    if (!error.transient || !this.mayStandIn(copy)) throw error;
    if (isTimeout(error)) {
      await this.store?.put(key, encodeEntry({ ...copy, timedOut: { at: Date.now(), reason: error.message } }));
    }
    return toReply(copy, 'stale', error.message);
  }

  private async keep(key: string, entry: RemoteEntry, noStore: boolean): Promise<RemoteEntry> {
    await (noStore ? this.store?.delete(key) : this.store?.put(key, encodeEntry(entry)));
    return entry;
  }
}

function formatToCheck(expect: RemoteRequest['expect'], reply: Resource): RemoteEntry['valid'] {
  if (expect === 'labelled') {
    const isMarkup = /^(\xef\xbb\xbf)?\s*</.test(String.fromCharCode(...reply.bytes.subarray(0, 64)));
    return isMarkup && /[/+]xml$/.test(reply.mediaType ?? '') ? 'xml' : undefined;
  }
  const format = expect === 'detect' ? formatOf(reply) : expect;
  return format === 'xml' || format === 'json' ? format : undefined;
}

/** Why a reply with a good status is still not worth keeping. */
async function faultIn(entry: RemoteEntry, copy: RemoteEntry | undefined): Promise<string | undefined> {
  const isPage = (resource: RemoteEntry) => resource.mediaType === 'text/html' && formatOf(resource) === 'html';
  if (copy !== undefined && isPage(entry) && !isPage(copy)) return 'the reply is an HTML page, unlike the copy';
  return entry.valid && (await import('./reply-check.js')).faultOf(entry, entry.valid);
}
