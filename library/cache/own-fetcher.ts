import { memoryStore } from '../remote/memory-store.js';
import { RemoteCache, type RemoteCacheOptions } from '../remote/remote-cache.js';
import type { Fetcher } from '../remote/remote-types.js';
import { diskStore } from './cache-folder.js';

const threadStore = memoryStore();

/** Fetches through the cache in a folder, or else through the one that all processors of this thread share. */
export function ownFetcher(
  cache: { ttl?: number; maxStale?: number; directory?: string } | undefined,
  options: Pick<RemoteCacheOptions, 'timeout' | 'origins'> | undefined,
): Fetcher {
  const store = cache && (cache.directory === undefined ? threadStore : diskStore(cache.directory));
  return new RemoteCache({ ...options, store, ttl: cache?.ttl, maxStale: cache?.maxStale }).fetch;
}
