import type { Redis } from 'ioredis';
import { KEY_PREFIX } from './connection.js';
import { script } from './script.js';

const ENTRY = `${KEY_PREFIX}:remote:`;
/** A sorted set of the keys, by the time of their last use. */
const USES = `${KEY_PREFIX}:remote-uses`;
/** A hash of the size of each entry, and of their `total`. An entry that expires counts until its turn to go. */
const SIZES = `${KEY_PREFIX}:remote-sizes`;
/** What Redis spends on an entry's key and on its place in those two. */
const OVERHEAD = 512;
/** Of Redis's `maxmemory`. The rest is for the jobs. */
const LARGEST_SHARE = 0.25;

const FORGET = `
local function uncount(key)
  redis.call('ZREM', '${USES}', key)
  local size = redis.call('HGET', '${SIZES}', key)
  if not size then return end
  redis.call('HDEL', '${SIZES}', key)
  redis.call('HINCRBY', '${SIZES}', 'total', '-' .. size)
end
local function forget(key)
  uncount(key)
  redis.call('UNLINK', '${ENTRY}' .. key)
end`;

const forget = script(`${FORGET} forget(ARGV[1])`);

/** Stores an entry, or without one counts what is stored already, and drops others to fit. Gives the room there is. */
const admit = script<number>(`${FORGET}
local key, room, now, entry, lifetime = ARGV[1], tonumber(ARGV[2]), ARGV[3], ARGV[4], ARGV[5]
local memory = redis.pcall('INFO', 'memory')
local maximum = type(memory) == 'string' and tonumber(string.match(memory, '\\nmaxmemory:(%d+)')) or 0
if maximum > 0 then room = math.min(room, maximum * ${LARGEST_SHARE}) end
if not entry and redis.call('HEXISTS', '${SIZES}', key) == 1 then return room end
local size = ${OVERHEAD} + (entry and #entry or redis.call('STRLEN', '${ENTRY}' .. key))
if size > room then
  forget(key)
  return room
end
uncount(key)
while (redis.call('HGET', '${SIZES}', 'total') or 0) + size > room do
  local oldest = redis.call('ZRANGE', '${USES}', 0, 0)[1]
  if oldest then forget(oldest) else redis.call('DEL', '${SIZES}') end
end
if entry then redis.call('SET', '${ENTRY}' .. key, entry, 'PX', lifetime) end
redis.call('ZADD', '${USES}', now, key)
redis.call('HSET', '${SIZES}', key, size)
redis.call('HINCRBY', '${SIZES}', 'total', size)
return room`);

/** The remote documents in Redis. The least recently used make way, so that together they stay within a size. */
export class BoundedEntries {
  /** As Redis last gave it. */
  private room: number;

  constructor(
    private readonly redis: Redis,
    private readonly size: number,
    private readonly lifetime: number,
  ) {
    this.room = size;
  }

  fits({ length }: Uint8Array): boolean {
    return length + OVERHEAD <= this.room;
  }

  get(key: string): Promise<Buffer | null> {
    this.redis.zadd(USES, 'XX', Date.now(), key).catch(() => {});
    return this.redis.getBuffer(ENTRY + key);
  }

  /** Returns whether it fitted. If not, an earlier entry of that key is gone too. */
  async put(key: string, entry: Uint8Array): Promise<boolean> {
    const value = Buffer.from(entry.buffer, entry.byteOffset, entry.length);
    if (this.fits(entry)) this.room = await admit(this.redis, key, this.size, Date.now(), value, this.lifetime);
    else await this.delete(key);
    return this.fits(entry);
  }

  async delete(key: string): Promise<void> {
    await forget(this.redis, key);
  }

  async keys(): Promise<string[]> {
    const keys: string[] = [];
    for await (const page of this.redis.scanStream({ match: `${ENTRY}*`, count: 1000 })) keys.push(...page);
    return keys.map((key) => key.slice(ENTRY.length));
  }

  /** Brings under the bound the entries of a release that had none. They are the first to go. */
  async countAll(): Promise<void> {
    for (const key of await this.keys()) this.room = await admit(this.redis, key, this.size, 0);
  }
}
