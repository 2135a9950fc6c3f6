import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { sameResult } from '../../scripts/conformance/compare.js';
import { buildsIn } from '../../scripts/parity/saxon/builds.js';
import { stage } from '../../scripts/parity/saxon/stage.js';
import { Contender, SAXON_JARS, timeInTurns } from '../peers/contender.js';
import { timeCommand, XSLTKIT } from '../shared/command.js';
import { RECORDS, writeDocument } from '../shared/documents.js';
import { projectFile, scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report, rounded } from '../shared/report.js';
import { geometricMean } from '../shared/statistics.js';
import { listedCases, type WarmCase } from '../warm/cases.js';

const options = commandLine(
  'bench:saxon',
  'saxon',
  '$0\n\nTimes XSLT 3.0 beside Saxon-HE, whose jar is in the folder SAXON_HOME. The groups are warm, first, growth and compilers.',
)
  .options({
    checkouts: { type: 'string', describe: 'The folder that npm run parity:saxon takes, for its stylesheets too' },
    xsltmark: { type: 'string', describe: 'A list of 1.0 cases, to run on both of our compilers' },
    seconds: { type: 'number', default: 0.5, describe: 'Timing, for each case and processor' },
    'warm-up': { type: 'number', default: 4, describe: "Seconds of each processor's warm-up for each case" },
  })
  .parseSync();

const ROWS = 2000;
const folder = scratchFolder();
const report = new Report();
const [xsltkit, saxon] = [new Contender('xsltkit'), new Contender('saxon')];
const resultOf = (name: string): string => join(folder, `${name}.out`);

function generated(rows: number): WarmCase[] {
  const [source, stylesheets] = [join(folder, `${rows}.xml`), projectFile('bench/saxon/stylesheets')];
  writeDocument(source, RECORDS, rows);
  return readdirSync(stylesheets).map((file) => ({
    group: 'generated',
    name: file.replace('.xsl', ''),
    stylesheet: join(stylesheets, file),
    source,
  }));
}

/** The first step of each parity build, whose result `parity:saxon` checks. */
async function real(checkouts: string): Promise<WarmCase[]> {
  await stage(checkouts, join(folder, 'stage'), saxon);
  return buildsIn(checkouts, join(folder, 'stage')).map(({ name, steps: [[stylesheet, source]] }) => ({
    group: 'real',
    name,
    stylesheet,
    source,
  }));
}

async function prepare(
  contender: Contender,
  { stylesheet, source }: WarmCase,
  version: string,
  seconds: number,
): Promise<string> {
  await contender.ask('prepare', stylesheet, source, resultOf(contender.name), version);
  await contender.repeat(seconds);
  return readFileSync(resultOf(contender.name), 'utf8');
}

async function warm(each: WarmCase): Promise<Record<string, number>> {
  const [ours, theirs] = [
    await prepare(xsltkit, each, '3.0', options.warmUp),
    await prepare(saxon, each, '', options.warmUp),
  ];
  if (each.group === 'generated' && !sameResult(ours, theirs, 'xml')) throw new Error('the results differ');
  return timeInTurns([xsltkit, saxon], options.seconds);
}

async function first({ stylesheet, source }: WarmCase): Promise<Record<string, number>> {
  const settings = { output: resultOf('first'), cache: mkdtempSync(join(folder, 'cache-')) };
  return {
    xsltkit: timeCommand([...XSLTKIT, stylesheet, source], settings),
    saxon: timeCommand(
      ['java', '-cp', SAXON_JARS, 'net.sf.saxon.Transform', `-xsl:${stylesheet}`, `-s:${source}`],
      settings,
    ),
  };
}

/** The time of one contender in two forms of a case. */
async function twice(forms: Record<string, readonly [WarmCase, string]>): Promise<Record<string, number>> {
  const times: Record<string, number> = {};
  for (const [name, [each, version]] of Object.entries(forms)) {
    await prepare(xsltkit, each, version, options.warmUp / 8);
    times[name] = (await timeInTurns([xsltkit], options.seconds)).xsltkit;
  }
  return times;
}

/** Measures some cases, and gives for each the ratio of its second time to its first. */
async function ratios(
  group: string,
  cases: readonly WarmCase[],
  measure: (each: WarmCase) => Promise<Record<string, number>>,
): Promise<number[]> {
  const found: number[] = [];
  for (const each of cases.filter(({ name }) => new RegExp(options.only).test(`${group}/${name}`))) {
    await report.attempt(`${group}/${each.name}`, async () => {
      const milliseconds = await measure(each);
      const [one, other] = Object.values(milliseconds);
      found.push(other / one);
      report.row({ group, name: each.name, milliseconds }, rounded(other / one));
    });
  }
  return found;
}

for (const contender of [xsltkit, saxon]) report.results.versions[contender.name] = await contender.ask('version');
const small = generated(ROWS);
const large = generated(10 * ROWS);
const cases = [...small, ...(options.checkouts === undefined ? [] : await real(resolve(options.checkouts)))];
const speeds = await ratios('warm', cases, warm);
saxon.close();
const starts = await ratios('first', cases, first);
const growths = await ratios('growth', small, (each) =>
  twice({ small: [each, '3.0'], large: [large[small.indexOf(each)], '3.0'] }),
);
const shares = await ratios('compilers', options.xsltmark === undefined ? [] : listedCases(options.xsltmark), (each) =>
  twice({ '3.0': [each, '3.0'], '1.0': [each, ''] }),
);
xsltkit.close();

if (speeds.length > 0) {
  report.figure(`warm: speed against Saxon-HE, geometric mean of ${speeds.length}`, geometricMean(speeds), {
    atLeast: 1.5,
  });
  report.figure('warm: speed against Saxon-HE, worst case', Math.min(...speeds), { atLeast: 0.7 });
}
if (starts.length > 0)
  report.figure(`first run: share of Saxon-HE's time, geometric mean of ${starts.length}`, 1 / geometricMean(starts), {
    atMost: 0.35,
  });
if (growths.length > 0) report.figure('ten times the input: most growth in time', Math.max(...growths), { atMost: 15 });
if (shares.length > 0)
  report.figure(
    `the 3.0 compiler's share of the 1.0 compiler's speed, geometric mean of ${shares.length}`,
    geometricMean(shares),
    { atLeast: 0.7 },
  );
report.finish(options.json);
