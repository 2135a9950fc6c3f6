import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import type { RemoteStore } from '../../library/remote/remote-types.js';
import type { BoundedEntries } from './bounded-entries.js';
import { KEY_PREFIX } from './connection.js';

const LOCK = `${KEY_PREFIX}:fetching:`;
/** The holder of a lock renews it, so a replica that dies holds the others up for no longer than this. */
const LEASE = 3000;
const IF_OWNED = "if redis.call('get', KEYS[1]) == ARGV[1] then return redis.call('pexpire', KEYS[1], ARGV[2]) end";

const UNREACHED = Symbol('Redis did not answer');
const attempt = <T>(command: Promise<T>): Promise<T | typeof UNREACHED> => command.catch(() => UNREACHED);

/** Remote documents in Redis, with a copy in memory that serves while Redis is away. */
export class SharedStore implements RemoteStore {
  /** Entries that Redis has not been given, because it was away or full, or has no room for one so large. */
  private readonly unshared = new Set<string>();

  constructor(
    private readonly redis: Redis,
    private readonly entries: BoundedEntries,
    private readonly memory: RemoteStore,
  ) {}

  async get(key: string): Promise<Uint8Array | undefined> {
    const own = this.unshared.has(key) ? await this.memory.get(key) : undefined;
    if (own !== undefined) {
      if (this.entries.fits(own)) await this.share(key, own);
      return own;
    }
    this.unshared.delete(key);
    const entry = await attempt(this.entries.get(key));
    if (entry === UNREACHED) return this.memory.get(key);
    await (entry === null ? this.memory.delete(key) : this.memory.put(key, entry));
    return entry ?? undefined;
  }

  async put(key: string, entry: Uint8Array): Promise<void> {
    await this.memory.put(key, entry);
    await this.share(key, entry);
  }

  async delete(key: string): Promise<void> {
    this.unshared.delete(key);
    await this.memory.delete(key);
    await attempt(this.entries.delete(key));
  }

  async keys(): Promise<string[]> {
    const shared = await this.entries.keys().catch(() => []);
    return [...new Set([...(await this.memory.keys()), ...shared])];
  }

  async lock<T>(key: string, work: () => Promise<T>): Promise<T> {
    const owner = randomUUID();
    while ((await attempt(this.redis.set(LOCK + key, owner, 'PX', LEASE, 'NX'))) === null) await sleep(20);
    const holdFor = (milliseconds: number) => attempt(this.redis.eval(IF_OWNED, 1, LOCK + key, owner, milliseconds));
    const renewal = setInterval(holdFor, LEASE / 3, LEASE);
    try {
      return await work();
    } finally {
      clearInterval(renewal);
      await holdFor(0);
    }
  }

  private async share(key: string, entry: Uint8Array): Promise<void> {
    if ((await attempt(this.entries.put(key, entry))) === true) return void this.unshared.delete(key);
    this.unshared.add(key);
    if (this.unshared.size % 1024 !== 0) return;
    const held = new Set(await this.memory.keys());
    for (const each of this.unshared) if (!held.has(each)) this.unshared.delete(each);
  }
}
