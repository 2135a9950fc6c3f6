import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Contender, timeInTurns } from '../peers/contender.js';
import { requireAgreement } from '../shared/agree.js';
import { RECORDS, writeDocument } from '../shared/documents.js';
import { scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { geometricMean } from '../shared/statistics.js';
import { IDIOMS, stylesheetOf } from './cases.js';

const options = commandLine('bench:idioms', 'idioms', '$0\n\nTimes grouping, counting, maxima and running totals.')
  .options({
    records: { type: 'number', default: 1000, describe: 'The size of the smaller input, which libxslt runs too' },
    seconds: { type: 'number', default: 0.5, describe: 'Timing, for each case and size' },
  })
  .parseSync();

const folder = scratchFolder();
const report = new Report();
const [xsltkit, libxslt] = [new Contender('xsltkit'), new Contender('libxslt')];
const [stylesheet, ours, theirs] = ['idiom.xsl', 'xsltkit.out', 'libxslt.out'].map((name) => join(folder, name));
const [small, large] = [options.records, options.records * 10].map((count) => {
  const source = join(folder, `${count}.xml`);
  writeDocument(source, RECORDS, count);
  return source;
});

async function warmTime(source: string): Promise<number> {
  await xsltkit.ask('prepare', stylesheet, source, ours);
  await xsltkit.repeat(options.seconds);
  return (await timeInTurns([xsltkit], options.seconds)).xsltkit;
}

async function measure(name: string, idiom: string): Promise<void> {
  writeFileSync(stylesheet, stylesheetOf(idiom));
  const milliseconds = { large: await warmTime(large), small: await warmTime(small), libxslt: 0 };
  await libxslt.ask('prepare', stylesheet, small, theirs);
  requireAgreement(ours, theirs);
  milliseconds.libxslt = await libxslt.repeat(options.seconds);
  report.row({ group: 'idioms', name, milliseconds });
  // A quadratic case would grow 100 times.
  report.figure(`${name}: growth in warm time`, milliseconds.large / milliseconds.small, { atMost: 25 });
}

for (const contender of [xsltkit, libxslt]) report.results.versions[contender.name] = await contender.ask('version');
for (const [name, idiom] of Object.entries(IDIOMS)) {
  if (new RegExp(options.only).test(name)) await report.attempt(name, () => measure(name, idiom));
}
for (const contender of [xsltkit, libxslt]) contender.close();
const speeds = report.results.rows.map(({ milliseconds }) => milliseconds.libxslt / milliseconds.small);
report.figure(`speed against libxslt, geometric mean of ${speeds.length}`, geometricMean(speeds));
report.figure('speed against libxslt, worst case', Math.min(...speeds), { atLeast: 4 });
report.finish(options.json);
