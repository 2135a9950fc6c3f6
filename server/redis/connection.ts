import { Redis, type RedisOptions } from 'ioredis';

export interface Log {
  info(details: object, message: string): void;
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}

export const KEY_PREFIX = 'xsltkit';

/** A command fails at once while Redis is away, and a Redis that falls silent counts as away. */
export const FAIL_FAST: RedisOptions = { enableOfflineQueue: false, maxRetriesPerRequest: 0, socketTimeout: 3000 };

/** It reconnects for ever, and logs only the changes between up and down. */
export function connect(url: string, options: RedisOptions, log?: Log): Redis {
  const redis = new Redis(url, {
    connectTimeout: 3000,
    disconnectTimeout: 100,
    retryStrategy: (attempts) => Math.min(100 * attempts, 1000),
    ...options,
  });
  let isUp: boolean | undefined;
  redis.on('ready', () => {
    if (isUp === false) log?.info({}, 'Redis is back');
    isUp = true;
  });
  redis.on('error', (error: NodeJS.ErrnoException) => {
    if (isUp !== false) log?.warn({ reason: error.message || error.code }, 'Redis is down');
    isUp = false;
  });
  return redis;
}

/** Waits for the first attempt to connect, and gives its error if it failed. */
export function firstAttempt(redis: Redis): Promise<Error | undefined> {
  if (redis.status === 'ready') return Promise.resolve(undefined);
  return new Promise((resolve) => redis.once('ready', () => resolve(undefined)).once('error', resolve));
}
