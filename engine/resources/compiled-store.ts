import { join } from 'node:path';
import { BlobStore } from './blob-store.js';

/** The compiled stylesheets of a cache folder. */
export const compiledStore = (directory: string): BlobStore => new BlobStore(join(directory, 'compiled'));
