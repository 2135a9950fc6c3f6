/** Records to CSV beside Python's lxml, and a chain of three beside the same steps in a shell pipe. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resultsAgree } from '../shared/agree.js';
import { weighCommand, XSLTKIT, XSLTPROC } from '../shared/command.js';
import { countForMegabytes, RECORDS, writeDocument } from '../shared/documents.js';
import { benchStylesheet, projectFile, scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';

const flags = commandLine('bench:pipelines', 'pipelines', 'Times records to CSV (rows), and a chain of three (chain).')
  .options({
    'rows-megabytes': { type: 'number', default: 100, describe: 'The size of the file of records' },
    'chain-megabytes': { type: 'number', default: 20, describe: "The size of the chain's source" },
  })
  .parseSync();

const folder = scratchFolder();
const source = join(folder, 'source.xml');
const report = new Report();

/** Runs each command once, and requires the same result of them all. */
function race(name: string, commands: Record<string, string[]>, agree: (file: string, other: string) => boolean) {
  const outputOf = (contender: string) => join(folder, `${name} ${contender}`);
  const runs = Object.entries(commands).map(([contender, command]) => ({
    contender,
    ...weighCommand(command, { output: outputOf(contender), cache: join(folder, 'cache') }),
  }));
  for (const { contender } of runs.slice(1)) {
    if (!agree(outputOf(runs[0].contender), outputOf(contender))) throw new Error(`${contender} gives another result`);
  }
  const by = (measure: 'milliseconds' | 'cpuMilliseconds' | 'megabytes') =>
    Object.fromEntries(runs.map((run) => [run.contender, run[measure]]));
  const [time, cpu, megabytes] = [by('milliseconds'), by('cpuMilliseconds'), by('megabytes')];
  report.row({ group: 'pipelines', name, milliseconds: time, megabytes });
  const compare = (ours: string, theirs: string): void => {
    report.figure(`${name}: speed of ${ours} against ${theirs}`, time[theirs] / time[ours], { atLeast: 1 });
    report.figure(`${name}: the same by CPU time`, cpu[theirs] / cpu[ours]);
  };
  return { compare, megabytes };
}

function rows(): void {
  writeDocument(source, RECORDS, countForMegabytes(RECORDS, flags.rowsMegabytes));
  const found = [...XSLTKIT, 'convert', source, '--split', '/table/row', '--to', 'csv'];
  const paths = ['@id', '@ref', 'name', 'group', 'city', 'amount', 'note'];
  const chosen = [...found, ...paths.flatMap((path) => ['--column', `${path.replace('@', '')}=${path}`])];
  const lxml = [process.env.PYTHON ?? '/usr/bin/python3', projectFile('bench/peers/rows.py'), source];
  const commands = { lxml, 'found columns': found, 'chosen columns': chosen };
  const { compare, megabytes } = race('rows', commands, (file, other) =>
    readFileSync(file).equals(readFileSync(other)),
  );
  for (const ours of ['found columns', 'chosen columns']) {
    compare(ours, 'lxml');
    report.figure(`rows: peak memory of ${ours} in MB`, megabytes[ours], { atMost: 300 });
  }
}

function chain(): void {
  writeDocument(source, RECORDS, countForMegabytes(RECORDS, flags.chainMegabytes));
  const [first, ...later] = ['identity', 'records', 'identity'].map(benchStylesheet);
  const quoted = (words: string[]) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');
  const pipe = (program: string[]) => {
    const steps = [[first, source], ...later.map((step) => [step, '-'])].map((each) => quoted([...program, ...each]));
    return ['bash', '-o', 'pipefail', '-c', steps.join(' | ')];
  };
  const commands = {
    '--then': [...XSLTKIT, first, source, ...later.flatMap((step) => ['--then', step])],
    'xsltkit pipe': pipe(XSLTKIT),
    'xsltproc pipe': pipe(XSLTPROC),
  };
  const { compare } = race('chain', commands, resultsAgree);
  compare('--then', 'xsltkit pipe');
  compare('--then', 'xsltproc pipe');
}

for (const [name, measure] of Object.entries({ rows, chain })) {
  if (new RegExp(flags.only).test(name)) await report.attempt(name, measure);
}
report.finish(flags.json);
