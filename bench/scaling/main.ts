import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Contender, timeInTurns } from '../peers/contender.js';
import { requireAgreement } from '../shared/agree.js';
import { timeCommand, weighCommand, XSLTKIT, XSLTPROC } from '../shared/command.js';
import { RECORDS, writeDocument } from '../shared/documents.js';
import { benchStylesheet, scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { median } from '../shared/statistics.js';
import { scatteredRead } from './latency.js';

const STYLESHEETS = [
  'identity',
  'grouping',
  'sorting',
  'numbering',
  'positional-patterns',
  'sibling-walk',
  'string-building',
  'string-splitting',
  'join-current',
  'join-variable',
  'invariant-path',
];

const options = commandLine('bench:scaling', 'scaling', '$0\n\nMeasures what ten times the input costs.')
  .options({
    records: { type: 'number', default: 10_000, describe: 'The size of the smaller input' },
    seconds: { type: 'number', default: 1, describe: 'Timing, for each case and size' },
    timeout: { type: 'number', default: 30, describe: 'Seconds after which one run is given up' },
  })
  .parseSync();

const folder = scratchFolder();
const report = new Report();
const [tiny, sample, small, large] = [1, 300, options.records, options.records * 10].map((count) => {
  const source = join(folder, `${count}.xml`);
  writeDocument(source, RECORDS, count);
  return source;
});
const ours = { output: join(folder, 'xsltkit.out'), cache: join(folder, 'cache'), timeoutSeconds: options.timeout };
const theirs = { ...ours, output: join(folder, 'xsltproc.out') };

async function warmTime(contender: Contender, stylesheet: string, source: string): Promise<number> {
  await contender.ask('prepare', stylesheet, source, ours.output);
  await contender.repeat(options.seconds / 2);
  return (await timeInTurns([contender], options.seconds)).xsltkit;
}

async function measure(contender: Contender, name: string): Promise<void> {
  const stylesheet = benchStylesheet(name);
  // Several cases take xsltproc quadratic time, so it confirms the result of a sample.
  timeCommand([...XSLTKIT, stylesheet, sample], ours);
  timeCommand([...XSLTPROC, stylesheet, sample], theirs);
  requireAgreement(ours.output, theirs.output);

  const peak = (source: string): number => weighCommand([...XSLTKIT, stylesheet, source], ours).megabytes;
  const idle = peak(tiny);
  const megabytes = { small: peak(small) - idle, large: peak(large) - idle };
  const milliseconds = {
    small: await warmTime(contender, stylesheet, small),
    large: await warmTime(contender, stylesheet, large),
  };
  report.row({ group: 'scaling', name, milliseconds, megabytes });
  const logarithm = name === 'sorting' ? Math.log(options.records * 10) / Math.log(options.records) : 1;
  report.figure(`${name}: growth in warm time`, milliseconds.large / milliseconds.small, { atMost: 12 * logarithm });
  const whole = (source: string): number =>
    median([0, 1, 2].map(() => timeCommand([...XSLTKIT, stylesheet, source], ours)));
  const start = whole(tiny);
  const growth = (whole(large) - start) / (whole(small) - start);
  report.figure(`${name}: growth in the command's time, less start-up`, growth, { atMost: 12 * logarithm });
  report.figure(`${name}: growth in memory`, megabytes.large / megabytes.small, { atMost: 12 });
}

const xsltkit = new Contender('xsltkit');
report.results.versions.xsltkit = await xsltkit.ask('version');
for (const name of STYLESHEETS) {
  if (new RegExp(options.only).test(name)) await report.attempt(name, () => measure(xsltkit, name));
}
xsltkit.close();
for (const source of [small, large]) {
  // A tree of these records takes about four times their text.
  const megabytes = Math.round((4 * statSync(source).size) / 1e6) || 1;
  report.figure(`the machine: nanoseconds for a scattered read in ${megabytes} MB`, scatteredRead(megabytes));
}
report.finish(options.json);
