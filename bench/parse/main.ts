import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Contender, timeInTurns } from '../peers/contender.js';
import { ARTICLE, countForMegabytes, MAP, NON_ASCII_ARTICLE, RECORDS, writeDocument } from '../shared/documents.js';
import { benchStylesheet, scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report, rounded } from '../shared/report.js';
import { prepareAndCheck } from '../warm/check.js';

const SHAPES = { records: RECORDS, text: ARTICLE, attributes: MAP, 'non-ascii': NON_ASCII_ARTICLE };

const options = commandLine('bench:parse', 'parse', '$0\n\nTimes parsing, from bytes to a tree, beside libxml2.')
  .options({
    megabytes: { type: 'number', default: 4, describe: 'The size of each document' },
    seconds: { type: 'number', default: 2, describe: 'Timing, for each document and parser' },
  })
  .parseSync();

const folder = scratchFolder();
const report = new Report();
const xsltkit = new Contender('xsltkit');
const libxslt = new Contender('libxslt');

async function measure(name: string, source: string): Promise<void> {
  const census = { group: 'parse', name, stylesheet: benchStylesheet('census'), source };
  await prepareAndCheck(census, xsltkit, [libxslt], folder);
  // The library has no call that only parses, so its time includes a transformation that writes one name.
  await xsltkit.ask('prepare', benchStylesheet('root-name'), source, join(folder, 'root-name.out'));
  await libxslt.ask('parse', source);
  for (const contender of [xsltkit, libxslt]) await contender.repeat(options.seconds / 2);
  const { xsltkit: ours, libxslt: libxml2 } = await timeInTurns([xsltkit, libxslt], options.seconds);
  const rate = `${rounded(statSync(source).size / 1000 / ours)} MB/s`;
  report.row({ group: 'parse', name, milliseconds: { xsltkit: ours, libxml2 } }, rate);
  report.figure(`${name}: speed against libxml2`, libxml2 / ours, { atLeast: 3 });
}

for (const contender of [xsltkit, libxslt]) report.results.versions[contender.name] = await contender.ask('version');
for (const [name, shape] of Object.entries(SHAPES)) {
  if (!new RegExp(options.only).test(name)) continue;
  const source = join(folder, `${name}.xml`);
  writeDocument(source, shape, countForMegabytes(shape, options.megabytes));
  await report.attempt(name, () => measure(name, source));
}
for (const contender of [xsltkit, libxslt]) contender.close();
report.finish(options.json);
