import { readFileSync } from 'node:fs';
import { projectFile } from '../shared/files.js';

const FEED_BYTES = 10 * 1024;

/** The sample feed, with its items repeated up to the size. */
export function makeFeed(): { feed: string; items: number } {
  const sample = readFileSync(projectFile('samples/rss.xml'), 'utf8');
  const items = sample.match(/<item>.*?<\/item>/gs) as string[];
  let [feed, count] = [sample, items.length];
  while (Buffer.byteLength(feed) < FEED_BYTES) feed = feed.replace('</channel>', `${items[count++ % items.length]}$&`);
  return { feed, items: count };
}
