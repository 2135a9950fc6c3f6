import { createHash } from 'node:crypto';
import type { Redis } from 'ioredis';

type Argument = string | number | Buffer;

/** Makes a function of a Lua script, whose text ioredis sends only once for each connection. */
export function script<T>(lua: string): (redis: Redis, ...values: Argument[]) => Promise<T> {
  const name = `script${createHash('sha256').update(lua).digest('hex').slice(0, 16)}`;
  return (redis, ...values) => {
    if (!(name in redis)) redis.defineCommand(name, { lua, numberOfKeys: 0 });
    return (redis as unknown as Record<string, (...values: Argument[]) => Promise<T>>)[name](...values);
  };
}
