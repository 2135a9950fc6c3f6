import type { Redis } from 'ioredis';
import { KEY_PREFIX } from '../redis/connection.js';
import { script } from '../redis/script.js';
import { QUEUE_NAME, type Stored } from './format.js';

/** BullMQ keeps each job in a hash under this and its id, and its lists and sets beside them. */
const QUEUE = `${KEY_PREFIX}:${QUEUE_NAME}:`;
const SEALED_AT_ONCE = 20;

/**
 * Sealing takes a job that has ended out of BullMQ's hands, which would expire it by the TTL of whichever job ends
 * next. It drops the input, notes the `outcome` so that a status needs no result, and has Redis expire the hash.
 */
const SEAL = `
local function seal(id, now)
  local job = '${QUEUE}' .. id
  redis.call('ZREM', '${QUEUE}completed', id)
  redis.call('ZREM', '${QUEUE}failed', id)
  local finishedOn, options, result = unpack(redis.call('HMGET', job, 'finishedOn', 'opts', 'returnvalue'))
  if not finishedOn then return end
  redis.call('HDEL', job, 'data', 'stacktrace')
  -- In JSON these characters can only be a member's name: in a string, the quotes would be escaped.
  local isSuccess = result and not string.find(result, '"problem":{', 1, true)
  redis.call('HSET', job, 'outcome', isSuccess and 'completed' or 'failed')
  local keep = cjson.decode(options).removeOnComplete
  if type(keep) == 'table' and keep.age then
    redis.call('PEXPIRE', job, string.format('%d', keep.age * 1000 - math.max(0, now - finishedOn)))
  end
end`;

const sealSome = script<number>(`${SEAL}
local count = 0
for _, set in ipairs({'completed', 'failed'}) do
  for _, id in ipairs(redis.call('ZRANGE', '${QUEUE}' .. set, 0, ${SEALED_AT_ONCE - 1})) do
    seal(id, ARGV[1])
    count = count + 1
  end
end
-- The events hold a copy of each result, and nothing reads them.
redis.call('XTRIM', '${QUEUE}events', 'MAXLEN', 0)
return count`);

const read = script<(string | null)[]>(`${SEAL}
local id, now, wantsResult = ARGV[1], ARGV[2], ARGV[3] == 'true'
local job = '${QUEUE}' .. id
if redis.call('HEXISTS', job, 'finishedOn') > redis.call('HEXISTS', job, 'outcome') then seal(id, now) end
local fields = redis.call('HMGET', job, 'timestamp', 'ats', 'finishedOn', 'outcome')
local outcome = fields[4]
fields[4] = outcome or (redis.call('LPOS', '${QUEUE}active', id) and 'active' or 'waiting')
fields[5] = (outcome == 'failed' or (outcome and wantsResult)) and redis.call('HGET', job, 'returnvalue')
fields[6] = tostring(redis.call('HSTRLEN', job, 'returnvalue'))
return fields`);

export interface JobRecord {
  readonly state: 'waiting' | 'active' | 'completed' | 'failed';
  readonly attempts: number;
  readonly createdAt: string;
  readonly finishedAt?: string;
  /** The bytes that the result takes in Redis, whether or not it was asked for. */
  readonly resultSize: number;
  /** Of a job that failed, unless its workers were lost; of one that completed, if it was asked for. */
  readonly result?: Stored;
}

/** Seals every job that has ended, whichever worker or release ran it. */
export async function sealEnded(redis: Redis): Promise<void> {
  while ((await sealSome(redis, Date.now())) >= SEALED_AT_ONCE);
}

/** It never reads a job's input. */
export async function readRecord(redis: Redis, id: string, wantsResult: boolean): Promise<JobRecord | undefined> {
  const [created, attempts, finished, state, result, size] = await read(redis, id, Date.now(), `${wantsResult}`);
  if (created === null) return undefined;
  return {
    state: state as JobRecord['state'],
    attempts: Number(attempts),
    createdAt: new Date(Number(created)).toISOString(),
    finishedAt: finished === null ? undefined : new Date(Number(finished)).toISOString(),
    resultSize: Number(size),
    result: result === null ? undefined : JSON.parse(result),
  };
}
