import { XsltError } from '../errors.js';
import { addressesAllowedFor } from './allow-list.js';
import { formatOf } from './format.js';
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
import { resolveHref, withoutCredentials } from './uris.js';

export const DEFAULT_TTL = 30 * 60_000;
const DEFAULT_TIMEOUT = 30_000;
/** After a timeout a stale copy is served at once for this long, or for the TTL if that is less. */
const PATIENCE = 60_000;

export interface RemoteCacheOptions {
  store?: RemoteStore;
  ttl?: number;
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
  private readonly settings: DownloadSettings;
  private readonly flights: Map<string, Promise<RemoteReply>>;

  constructor({ store, ttl = DEFAULT_TTL, timeout = DEFAULT_TIMEOUT, origins = {} }: RemoteCacheOptions = {}) {
    this.store = store;
    this.ttl = ttl;
    const byOrigin = Object.entries(origins).map(([origin, settings]) => [new URL(origin).origin, settings] as const);
    this.settings = { timeout, origins: new Map(byOrigin) };
    this.flights = flightsByStore.get(store ?? this) ?? new Map();
    flightsByStore.set(store ?? this, this.flights);
  }

  readonly fetch: Fetcher = async (request) => {
    addressesAllowedFor(new URL(request.url), request.allowed);
    const key = await this.keyOf(request);
    // Requests share a flight only if the same answer, or the same failure, is right for them all.
    const flightKey = `${key} ${request.expect} ${request.maximumBytes} ${this.ttl} ${this.settings.timeout}`;
    let flight = this.flights.get(flightKey);
    if (flight === undefined) {
      flight = this.obtain(key, request).finally(() => this.flights.delete(flightKey));
      this.flights.set(flightKey, flight);
    }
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
  private async keyOf({ url, headers = {}, allowed }: RemoteRequest): Promise<string> {
    const { createHash } = await import('node:crypto');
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

  private async read(key: string): Promise<RemoteEntry | undefined> {
    return decodeEntry(await this.store?.get(key));
  }

  private withoutAsking(copy: RemoteEntry | undefined): RemoteReply | undefined {
    if (copy === undefined) return undefined;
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
      if (copy === undefined || !(error instanceof XsltError) || error.code !== 'FETCH_FAILED') throw error;
      if ((error.cause as Error | undefined)?.name === 'TimeoutError') {
        await this.store?.put(key, encodeEntry({ ...copy, timedOut: { at: Date.now(), reason: error.message } }));
      }
      return toReply(copy, 'stale', error.message);
    }
    const { unchanged, noStore, ...document } = answer;
    const confirmed = Date.now();
    if (unchanged && copy !== undefined) {
      return toReply(await this.keep(key, { ...copy, confirmed, timedOut: undefined }, noStore), 'revalidated');
    }
    const expected = copy?.valid ?? (request.expect === 'detect' ? formatOf(document) : request.expect);
    const valid = expected === 'xml' || expected === 'json' ? expected : undefined;
    const entry: RemoteEntry = { ...document, url: withoutCredentials(request.url), confirmed, valid };
    const fault = this.store && (await faultIn(entry, copy));
    if (fault === undefined) return toReply(await this.keep(key, entry, noStore), 'miss');
    return copy === undefined ? toReply(entry, 'miss') : toReply(copy, 'stale', fault);
  }

  private async keep(key: string, entry: RemoteEntry, noStore: boolean): Promise<RemoteEntry> {
    await (noStore ? this.store?.delete(key) : this.store?.put(key, encodeEntry(entry)));
    return entry;
  }
}

/** Why a reply with a good status is still not worth keeping. */
async function faultIn(entry: RemoteEntry, copy: RemoteEntry | undefined): Promise<string | undefined> {
  const isPage = (resource: RemoteEntry) => resource.mediaType === 'text/html' && formatOf(resource) === 'html';
  if (copy !== undefined && isPage(entry) && !isPage(copy)) return 'the reply is an HTML page, unlike the copy';
  return entry.valid && (await import('./reply-check.js')).faultOf(entry, entry.valid);
}
