import type { LRUCache } from 'lru-cache';
import type { RemoteStore } from './remote-types.js';

const DEFAULT_BYTES = 128 * 1024 * 1024;
const MAXIMUM_ENTRIES = 10_000;

/** Keeps the most recently used entries that fit. */
export function memoryStore(maximumBytes = DEFAULT_BYTES): RemoteStore {
  let entries: LRUCache<string, Uint8Array> | undefined;
  const turns = new Map<string, Promise<unknown>>();
  return {
    get: (key) => entries?.get(key),
    async put(key, entry) {
      const { LRUCache } = await import('lru-cache');
      entries ??= new LRUCache({
        max: MAXIMUM_ENTRIES,
        maxSize: maximumBytes,
        sizeCalculation: ({ length }) => length,
      });
      entries.set(key, entry);
    },
    delete: (key) => void entries?.delete(key),
    lock(key, work) {
      const turn = (turns.get(key) ?? Promise.resolve()).then(work, work);
      turns.set(key, turn);
      return turn.finally(() => turns.get(key) === turn && turns.delete(key));
    },
    // Oldest first, so that reading them all leaves their order as it was.
    keys: () => [...(entries?.rkeys() ?? [])],
  };
}
