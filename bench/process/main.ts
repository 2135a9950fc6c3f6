import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder } from '../shared/files.js';
import { commandLine, DOCBOOK_OPTIONS } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { batch } from './batch.js';
import type { Context } from './context.js';
import { splitFile, wholeFile } from './large-file.js';
import { firstRuns } from './parity.js';
import { docbook, smallTransform } from './start-up.js';

const usage =
  '$0\n\nTimes whole processes beside xsltproc. The cases are small, docbook, parity, large, batch and split.';
const options = commandLine('bench:process', 'process', usage)
  .options({
    ...DOCBOOK_OPTIONS,
    rounds: { type: 'number', default: 7, describe: 'Runs of docbook; small has three times as many, parity a third' },
    earlier: { type: 'string', describe: 'The folder of an earlier build, for parity to compare with' },
    'large-megabytes': { type: 'number', default: 200, describe: 'The size of the file that is read whole' },
    'split-megabytes': { type: 'number', default: 400, describe: 'The size of the file for --split' },
    files: { type: 'number', default: 2000, describe: 'The number of files in the batch' },
  })
  .parseSync();

const { docbook: document, docbookXsl, rounds } = options;
const cases: Record<string, ((context: Context) => void | Promise<void>) | undefined> = {
  small: (context) => smallTransform(context, rounds * 3),
  docbook: document ? (context) => docbook(context, rounds, join(docbookXsl, 'html/docbook.xsl'), document) : undefined,
  parity: (context) => firstRuns(context, Math.ceil(rounds / 3), options.earlier && resolve(options.earlier)),
  large: (context) => wholeFile(context, options.largeMegabytes),
  batch: (context) => batch(context, options.files),
  split: (context) => splitFile(context, options.splitMegabytes),
};

const scratch = scratchFolder();
const report = new Report();
report.results.versions.xsltproc = execFileSync('xsltproc', ['--version'], { encoding: 'utf8' }).split('\n')[0];
for (const [name, measure] of Object.entries(cases)) {
  if (measure === undefined || !new RegExp(options.only).test(name)) continue;
  const folder = join(scratch, name);
  mkdirSync(folder);
  await report.attempt(name, () => measure({ report, folder }));
  rmSync(folder, { recursive: true });
}
report.finish(options.json);
