/** The package's main entry: the library, and the pool that runs it on the service's threads. */
export * from '../library/index.js';
export { createPool, type PoolOptions, type XsltPool } from './runner/library-pool.js';
