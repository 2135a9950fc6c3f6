import { LRUCache } from 'lru-cache';
import type { Page, Success, Upload } from '../../server/work/task.js';
import { digestOf } from './site-reply.js';

/** Short, because a stylesheet may read the clock. */
const LIFETIME = 1000;
const ROOM = 16 * 2 ** 20;

/**
 * Pages by everything that they were made from. A visitor gets one only after the site has given that visitor the very
 * same XML and files, so it is what rendering would give again.
 */
export const recentPages = (ttl: number): LRUCache<string, Success> | undefined =>
  ttl === 0
    ? undefined
    : new LRUCache({
        ttl: Math.min(ttl, LIFETIME),
        maxSize: ROOM,
        sizeCalculation: ({ bytes }, key) => bytes.length + key.length,
      });

/** Undefined for a local stylesheet of the operator's, whose files are read on the thread. */
export function inputsOf(
  { name, charset, bytes }: Upload,
  page: Page,
  digests: ReadonlyMap<string, string>,
): string | undefined {
  const { styling, documents } = page;
  if (styling !== undefined && 'file' in styling && !styling.isBundled) return undefined;
  const files = documents.map((each) => [each.url, each.uri, each.charset, each.mediaType, digests.get(each.url)]);
  return JSON.stringify([name, charset, digestOf(bytes), styling, files]);
}
