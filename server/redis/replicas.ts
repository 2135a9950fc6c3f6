import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { RemoteStore } from '../../library/remote/remote-types.js';
import { BoundedEntries } from './bounded-entries.js';
import { Connection, FAIL_FAST, KEY_PREFIX, type Log } from './connection.js';
import { SharedStore } from './shared-store.js';

/** Holds a new random value after each clearing, so that a replica that was cut off finds out later. */
const CLEARED = `${KEY_PREFIX}:cleared`;
const HEARTBEAT = 1000;
const DAY = 24 * 3_600_000;

interface StoreSettings {
  readonly cacheTtl: number;
  readonly maxStale?: number;
  readonly sharedCacheSize: number;
}

/** An entry outlives its TTL by a day or by --max-stale, for revalidation and for when the origin is down. */
const lifetimeOf = ({ cacheTtl, maxStale = 0 }: StoreSettings): number =>
  Math.min(cacheTtl + Math.max(DAY, maxStale), Number.MAX_SAFE_INTEGER);

/** This process's link to the others that use the same Redis. */
export class Replicas {
  readonly connection: Connection;
  private readonly redis: Redis;
  private readonly listener: Redis;
  /** Channels are common to all the databases of a Redis. */
  private readonly channel: string;
  private readonly heartbeat: NodeJS.Timeout;
  private lastClearing: string | null | undefined;

  /** `onClear` drops what this process holds: everything, or one URL. */
  constructor(
    url: string,
    log: Log,
    private readonly onClear: (url?: string) => void,
  ) {
    this.connection = new Connection(url, FAIL_FAST, 'cache', log);
    this.redis = this.connection.redis;
    const subscribing = { enableOfflineQueue: true, maxRetriesPerRequest: null, autoResubscribe: false };
    this.listener = this.redis.duplicate(subscribing).on('error', () => {});
    // A subscriber writes nothing, and would never find out by itself that its Redis is no longer the primary.
    this.redis.on('reconnecting', () => this.listener.status === 'ready' && this.listener.disconnect(true));
    this.channel = `${CLEARED}:${this.redis.options.db}`;
    this.listener.on('ready', () => this.listener.subscribe(this.channel).catch(() => {}));
    this.listener.on('message', (_, target: string) => (target === '' ? this.catchUp() : onClear(target)));
    this.heartbeat = setInterval(() => this.catchUp(), HEARTBEAT).unref();
  }

  get isUp(): boolean {
    return this.connection.state === 'up';
  }

  /** Resolves whether or not Redis is there, unless it is one that can never be used. */
  async ready(): Promise<void> {
    await this.connection.start();
    await this.catchUp();
  }

  store(memory: RemoteStore, settings: StoreSettings): RemoteStore {
    const entries = new BoundedEntries(this.redis, settings.sharedCacheSize, lifetimeOf(settings));
    this.redis.once('ready', () => entries.countAll().catch(() => {}));
    return new SharedStore(this.redis, entries, memory);
  }

  /** Has the others drop what they hold. Returns whether Redis took the news. */
  async announceClearing(url?: string): Promise<boolean> {
    try {
      if (url === undefined) {
        const clearing = randomUUID();
        await this.redis.set(CLEARED, clearing);
        this.lastClearing = clearing;
      }
      await this.redis.publish(this.channel, url ?? '');
      return true;
    } catch {
      return false;
    }
  }

  close(): void {
    clearInterval(this.heartbeat);
    this.connection.close();
  }

  private async catchUp(): Promise<void> {
    const clearing = await this.redis.get(CLEARED).catch(() => undefined);
    if (clearing === undefined) return;
    if (clearing !== null && this.lastClearing !== undefined && clearing !== this.lastClearing) this.onClear();
    this.lastClearing = clearing;
  }
}
