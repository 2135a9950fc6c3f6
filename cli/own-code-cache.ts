/** Built as dist/own-code-cache.cjs. It keeps a code cache in the user's folder, for a Node.js unlike the build's. */
import { commandCodeStore } from '../library/cache/compiled-store.js';
import { cacheDirectory } from './setup/cache-directory.js';

export function open(key: string, args: readonly string[]) {
  // The command line has not been read yet. One that may name another folder, or none, goes without.
  const directory = args.some((each) => /^--?(no-cache|cache-dir)/.test(each))
    ? undefined
    : cacheDirectory({ 'cache-dir': process.env.XSLTKIT_CACHE_DIR || undefined });
  if (directory === undefined) return undefined;
  const store = commandCodeStore(directory);
  return {
    get: (name: string) => store.get(name + key),
    put: (name: string, bytes: Uint8Array) => store.put(name + key, bytes),
  };
}
