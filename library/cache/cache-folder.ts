import { join } from 'node:path';
import { XsltError } from '../../engine/host.js';
import { quietly, systemReason } from '../base/system-error.js';
import { RemoteCache } from '../remote/remote-cache.js';
import type { RemoteListing, RemoteStore } from '../remote/remote-types.js';
import { BlobStore } from './blob-store.js';
import { commandCodeStore, compiledStore } from './compiled-store.js';
import { withFileLock } from './file-lock.js';

const remoteBlobs = (directory: string): BlobStore => new BlobStore(join(directory, 'remote'));

/** What each batch's results were made from, by output folder. */
export const batchRecords = (directory: string): BlobStore => new BlobStore(join(directory, 'batches'));

export function diskStore(directory: string): RemoteStore {
  const blobs = remoteBlobs(directory);
  return {
    get: (key) => blobs.get(key),
    put: (key, entry) => void blobs.put(key, entry),
    delete: (key) => blobs.delete(key),
    keys: () => blobs.keys(),
    lock(key, work) {
      quietly(() => blobs.makeFolder());
      return withFileLock(`${blobs.pathOf(key)}.lock`, work);
    },
  };
}

export async function listCacheFolder(
  directory: string,
  ttl?: number,
): Promise<{ remote: RemoteListing[]; compiled: { count: number; bytes: number } }> {
  const remote = await new RemoteCache({ store: diskStore(directory), ttl }).list();
  return { remote, compiled: compiledStore(directory).usage() };
}

/** Returns the number of entries removed. */
export function clearCacheFolder(directory: string): number {
  try {
    batchRecords(directory).clear();
    commandCodeStore(directory).clear();
    return remoteBlobs(directory).clear() + compiledStore(directory).clear();
  } catch (cause) {
    throw new XsltError('WRITE_FAILED', `cannot clear the cache in ${directory}: ${systemReason(cause)}`, { cause });
  }
}
