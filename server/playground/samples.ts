import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../../library/base/own-files.js';
import type { Sample } from './sample.js';

/** The files are relative to the package. */
const SAMPLES: readonly Sample[] = [
  { title: 'A table of tides', source: 'samples/tides.xml', stylesheet: 'samples/tides.xsl', parameters: 'above=4.5' },
  { title: 'An RSS feed as a page', source: 'samples/rss.xml', stylesheet: 'stylesheets/feed-to-html.xsl' },
  { title: 'A JUnit report', source: 'samples/junit.xml', stylesheet: 'stylesheets/junit-to-html.xsl' },
  { title: 'XML to CSV', source: 'samples/orders.xml', stylesheet: 'stylesheets/xml-to-csv.xsl' },
  { title: 'JSON to XML', source: 'samples/orders.json', stylesheet: 'stylesheets/pretty-print.xsl', from: 'json' },
  {
    title: "An HTML page's links for a CDN",
    source: 'samples/page.html',
    stylesheet: 'stylesheets/rewrite-links.xsl',
    from: 'html',
    parameters: 'host=cdn.example.org',
  },
];

export function samples(): Promise<Sample[]> {
  const text = (file: string) => readFile(join(packageRoot(), file), 'utf8');
  return Promise.all(
    SAMPLES.map(async (each) => ({
      ...each,
      source: await text(each.source),
      stylesheet: await text(each.stylesheet),
    })),
  );
}
