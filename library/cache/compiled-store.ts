import { join } from 'node:path';
import { BlobStore } from './blob-store.js';

/** The compiled stylesheets of a cache folder. */
export const compiledStore = (directory: string): BlobStore => new BlobStore(join(directory, 'compiled'));

/** V8's code for the commands themselves. Each release and version of Node.js leaves an entry, so few are kept. */
export const commandCodeStore = (directory: string): BlobStore => new BlobStore(join(directory, 'code'), 8 * 2 ** 20);
