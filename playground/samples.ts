import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { formatOfName } from './workspace/names.js';
import { NO_FILES, paneOf, type Workspace } from './workspace/workspace.js';

/** An example that the playground offers. The files are relative to the package. */
interface Sample {
  readonly title: string;
  readonly source: string;
  readonly stylesheet: string;
  readonly laterSteps?: readonly string[];
  readonly schemas?: readonly string[];
  readonly files?: readonly string[];
  readonly parameters?: Workspace['parameters'];
}

const SAMPLES: readonly Sample[] = [
  {
    title: 'A menu from several files',
    source: 'samples/menu/menu.xml',
    stylesheet: 'samples/menu/menu.xsl',
    files: ['samples/menu/page.xsl', 'samples/menu/diets.xml'],
  },
  {
    title: 'A table of tides',
    source: 'samples/tides.xml',
    stylesheet: 'samples/tides.xsl',
    parameters: { above: '4.5' },
  },
  { title: 'Grouping in XSLT 3.0', source: 'samples/ferries/ferries.xml', stylesheet: 'samples/ferries/timetable.xsl' },
  {
    title: 'JSON in and out, in XSLT 3.0',
    source: 'samples/ferries/ferries.xml',
    stylesheet: 'samples/ferries/fares.xsl',
    files: ['samples/ferries/fares.json'],
  },
  {
    title: 'An invoice, checked and then shown',
    source: 'samples/invoice/invoice.xml',
    schemas: ['samples/invoice/rules.sch'],
    stylesheet: 'samples/invoice/sort-lines.xsl',
    laterSteps: ['samples/invoice/view.xsl'],
  },
  { title: 'An RSS feed as a page', source: 'samples/rss.xml', stylesheet: 'stylesheets/feed-to-html.xsl' },
  { title: 'A JUnit report', source: 'samples/junit.xml', stylesheet: 'stylesheets/junit-to-html.xsl' },
  { title: 'XML to CSV', source: 'samples/orders.xml', stylesheet: 'stylesheets/xml-to-csv.xsl' },
  { title: 'JSON to XML', source: 'samples/orders.json', stylesheet: 'stylesheets/pretty-print.xsl' },
  {
    title: "An HTML page's links for a CDN",
    source: 'samples/page.html',
    stylesheet: 'stylesheets/rewrite-links.xsl',
    parameters: { host: 'cdn.example.org' },
  },
  { title: 'A blank start', source: 'samples/blank.xml', stylesheet: 'samples/blank.xsl' },
];

/** `root` is the package's folder. */
export function samples(root: string): Workspace[] {
  return SAMPLES.map(({ title, source, stylesheet, laterSteps = [], schemas = [], files = [], parameters = {} }) => ({
    ...NO_FILES,
    name: title,
    files: [source, stylesheet, ...laterSteps, ...schemas, ...files].map((file) => ({
      name: basename(file),
      pane: paneOf(file),
      text: readFileSync(join(root, file), 'utf8').replaceAll('\r\n', '\n'),
    })),
    source: basename(source),
    stylesheets: [stylesheet, ...laterSteps].map((file) => basename(file)),
    schemas: schemas.map((file) => basename(file)),
    from: formatOfName(source),
    parameters,
  }));
}
