import { memoryStore } from '../../library/remote/memory-store.js';
import { RemoteCache } from '../../library/remote/remote-cache.js';
import { Pool } from '../pool/pool.js';
import type { Log } from '../redis/connection.js';
import type { Replicas } from '../redis/replicas.js';
import type { Settings } from '../settings/settings.js';
import { preload } from './preload.js';

/** What the service and a job worker have in common: the threads, and the cache of remote documents that feeds them. */
export interface Runner {
  readonly pool: Pool;
  readonly remote: RemoteCache;
  readonly replicas: Replicas | undefined;
  close(): Promise<void>;
}

export async function startRunner(settings: Settings, log: Log): Promise<Runner> {
  const { redis, cacheTtl: ttl, origins, timeout, fetchTimeout = Math.ceil(timeout / 2) } = settings;
  const memory = memoryStore(settings.cacheSize);
  const forget = (url?: string) => {
    if (url === undefined) pool.clearCompiled();
    void new RemoteCache({ store: memory }).clear(url);
  };
  const replicas =
    redis === undefined ? undefined : new (await import('../redis/replicas.js')).Replicas(redis, log, forget);
  const remote = new RemoteCache({
    store: replicas?.store(memory, settings) ?? memory,
    ttl,
    maxStale: settings.maxStale,
    timeout: fetchTimeout,
    origins,
  });
  const pool = new Pool(settings, remote.fetch, (err) => log.error({ err }, 'a worker thread failed'));
  const close = () => {
    replicas?.close();
    return pool.close();
  };
  try {
    await Promise.all([pool.ready(), replicas?.ready()]);
    await preload(pool, settings, log);
  } catch (error) {
    await close();
    throw error;
  }
  return { pool, remote, replicas, close };
}
