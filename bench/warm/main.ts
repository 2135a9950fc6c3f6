import { Contender, timeInTurns } from '../peers/contender.js';
import { scratchFolder } from '../shared/files.js';
import { commandLine, DOCBOOK_OPTIONS } from '../shared/options.js';
import { Report, type Row, rounded } from '../shared/report.js';
import { geometricMean } from '../shared/statistics.js';
import { docbookCases, generatedCases, listedCases, type WarmCase } from './cases.js';
import { prepareAndCheck } from './check.js';

const options = commandLine('bench', 'warm', '$0 [CASES.json...]\n\nTimes warm transformations, from bytes to bytes.')
  .options({
    ...DOCBOOK_OPTIONS,
    peers: { type: 'string', default: 'libxslt,xsltc', choices: ['libxslt,xsltc', 'libxslt', 'xsltc'] },
    seconds: { type: 'number', default: 0.5, describe: 'Timing, for each case and processor' },
    'warm-up': { type: 'number', default: 1, describe: "Seconds of xsltkit's warm-up for each case" },
    'jvm-warm-up': { type: 'number', default: 3, describe: "Seconds of XSLTC's warm-up for each case" },
    quick: { type: 'boolean', describe: 'A rough look: libxslt alone, and a quarter of the time' },
  })
  .parseSync();

const scale = options.quick ? 0.25 : 1;
const warmUpSeconds = { xsltkit: options.warmUp, libxslt: 0.05, xsltc: options.jvmWarmUp, saxon: options.jvmWarmUp };
const folder = scratchFolder();
const report = new Report();
const xsltkit = new Contender('xsltkit');
const peers = (['libxslt', 'xsltc'] as const)
  .filter((name) => (options.quick ? name === 'libxslt' : options.peers.includes(name)))
  .map((name) => new Contender(name));

const speedUp = ({ milliseconds }: Row, peer: string): number => milliseconds[peer] / milliseconds.xsltkit;

async function measure(warmCase: WarmCase): Promise<void> {
  const { group, name } = warmCase;
  // DocBook needs extensions that XSLTC lacks. A run of it is long, so it is given more time.
  const isDocbook = group === 'docbook';
  const able = peers.filter((peer) => !isDocbook || peer.name === 'libxslt');
  const stretch = scale * (isDocbook ? 5 : 1);
  const { agreeing, remarks } = await prepareAndCheck(warmCase, xsltkit, able, folder);
  const contenders = [xsltkit, ...agreeing];
  for (const contender of contenders) await contender.repeat(warmUpSeconds[contender.name] * stretch);
  const row = { group, name, milliseconds: await timeInTurns(contenders, options.seconds * stretch) };
  const ratios = agreeing.map((peer) => `${rounded(speedUp(row, peer.name))} x ${peer.name}`);
  report.row(row, [...ratios, ...remarks].join(', '));
}

function summarize(group: string, peer: string): void {
  const rows = report.results.rows.filter((row) => row.group === group && peer in row.milliseconds);
  if (rows.length === 0) return;
  const title = `speed against ${peer}`;
  if (group === 'docbook') {
    for (const row of rows) report.figure(`docbook/${row.name}: ${title}`, speedUp(row, peer), { atLeast: 3 });
    return;
  }
  const mean = geometricMean(rows.map((row) => speedUp(row, peer)));
  const atLeast = peer === 'xsltc' ? 1.5 : group === 'xsltmark' ? 8 : 4;
  report.figure(`${group}: ${title}, geometric mean of ${rows.length}`, mean, { atLeast });
  const worst = rows.reduce((one, other) => (speedUp(other, peer) < speedUp(one, peer) ? other : one));
  const bound = peer === 'libxslt' ? { atLeast: 1 } : undefined;
  report.figure(`${group}: ${title}, worst case (${worst.name})`, speedUp(worst, peer), bound);
}

const cases = [
  ...options._.flatMap((file) => listedCases(`${file}`)),
  ...generatedCases(folder),
  ...(options.docbook === undefined ? [] : docbookCases(options.docbook, options.docbookXsl)),
].filter(({ group, name }) => new RegExp(options.only).test(`${group}/${name}`));

for (const contender of [xsltkit, ...peers]) report.results.versions[contender.name] = await contender.ask('version');
for (const warmCase of cases) await report.attempt(`${warmCase.group}/${warmCase.name}`, () => measure(warmCase));
for (const contender of [xsltkit, ...peers]) contender.close();
for (const group of new Set(cases.map(({ group }) => group))) for (const peer of peers) summarize(group, peer.name);
report.finish(options.json);
