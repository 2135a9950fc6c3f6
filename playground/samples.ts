import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Sample } from './sample.js';

/** The files are relative to the package. */
const SAMPLES: readonly (Omit<Sample, 'sourceName' | 'stylesheetName' | 'files'> & { files?: string[] })[] = [
  {
    title: 'A menu from several files',
    source: 'samples/menu/menu.xml',
    stylesheet: 'samples/menu/menu.xsl',
    files: ['samples/menu/page.xsl', 'samples/menu/diets.xml'],
  },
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
  { title: 'A blank start', source: 'samples/blank.xml', stylesheet: 'samples/blank.xsl' },
];

/** `root` is the package's folder. */
export function samples(root: string): Sample[] {
  const text = (file: string): string => readFileSync(join(root, file), 'utf8');
  return SAMPLES.map(({ source, stylesheet, files, ...rest }) => ({
    ...rest,
    source: text(source),
    sourceName: basename(source),
    stylesheet: text(stylesheet),
    stylesheetName: basename(stylesheet),
    files: files && Object.fromEntries(files.map((file) => [basename(file), text(file)])),
  }));
}
