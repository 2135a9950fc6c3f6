import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { RemoteStore } from '../../engine/host.js';
import { connect, FAIL_FAST, firstAttempt, KEY_PREFIX, type Log } from './connection.js';
import { SharedStore } from './shared-store.js';

/** Holds a new random value after each clearing, so that a replica that was cut off finds out later. */
const CLEARED = `${KEY_PREFIX}:cleared`;
const HEARTBEAT = 1000;

/** This process's link to the others that use the same Redis. */
export class Replicas {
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
    this.redis = connect(url, FAIL_FAST, log);
    this.listener = connect(url, { maxRetriesPerRequest: null, autoResubscribe: false });
    this.channel = `${CLEARED}:${this.redis.options.db}`;
    this.listener.on('ready', () => this.listener.subscribe(this.channel).catch(() => {}));
    this.listener.on('message', (_, target: string) => (target === '' ? this.catchUp() : onClear(target)));
    this.heartbeat = setInterval(() => this.catchUp(), HEARTBEAT).unref();
  }

  get isUp(): boolean {
    return this.redis.status === 'ready';
  }

  /** Resolves whether or not Redis is there. */
  async ready(): Promise<void> {
    await firstAttempt(this.redis);
    await this.catchUp();
  }

  store(memory: RemoteStore, ttl: number): RemoteStore {
    return new SharedStore(this.redis, memory, ttl);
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
    this.redis.disconnect();
    this.listener.disconnect();
  }

  private async catchUp(): Promise<void> {
    const clearing = await this.redis.get(CLEARED).catch(() => undefined);
    if (clearing === undefined) return;
    if (clearing !== null && this.lastClearing !== undefined && clearing !== this.lastClearing) this.onClear();
    this.lastClearing = clearing;
  }
}
