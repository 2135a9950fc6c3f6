import { execFileSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CASES } from '../../scripts/parity/cases.js';
import { startExec } from '../../scripts/parity/run.js';
import { projectFile, scratchFolder } from '../shared/files.js';
import { commandLine, DOCBOOK_OPTIONS } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { geometricMean } from '../shared/statistics.js';
import { BUILDS, type Build, timeBuild } from './builds.js';
import { manPage } from './man-pages.js';

const usage =
  '$0\n\nTimes builds under xsltkit exec beside xsltproc. The cases are man-pages, and parity/NAME for each stylesheet.';
const options = commandLine('bench:exec', 'exec', usage)
  .options({
    'docbook-xsl': DOCBOOK_OPTIONS['docbook-xsl'],
    rounds: { type: 'number', default: 1, describe: 'Runs of each build' },
    pages: { type: 'number', default: 100, describe: 'The number of man pages' },
    calls: { type: 'number', default: 20, describe: 'Calls of each parity stylesheet' },
  })
  .parseSync();

const MAN_PAGES: Build = {
  script: 'make -s -j2',
  prepare(folder) {
    const names = Array.from({ length: options.pages }, (_, index) => `page${index}`);
    for (const [index, name] of names.entries()) writeFileSync(join(folder, `${name}.xml`), manPage(name, index + 1));
    const rule = `%.1: %.xml\n\txsltproc --nonet ${options.docbookXsl}/manpages/docbook.xsl $<\n`;
    writeFileSync(join(folder, 'Makefile'), `all: ${names.map((name) => `${name}.1`).join(' ')}\n${rule}`);
  },
};

/** A step may read what those before it wrote, so they are run first, and not timed. */
function repeated(step: string, earlier: readonly string[]): Build {
  return {
    script: `n=0; while [ $((n += 1)) -le ${options.calls} ]; do xsltproc --nonet ${step}; done`,
    prepare(cwd) {
      symlinkSync(projectFile('scripts/parity/inputs'), join(cwd, 'in'));
      const env = { ...process.env, SOURCE_DATE_EPOCH: '1700000000' };
      for (const each of earlier)
        execFileSync('xsltproc', ['--nonet', ...each.split(' ')], { cwd, env, stdio: 'ignore' });
    },
  };
}

// Timed commands run without these, and a call whose values differ from those of its `exec` runs the ordinary way.
delete process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_OPTIONS;
const exec = await startExec();
const scratch = scratchFolder();
const report = new Report();
report.results.versions.xsltproc = execFileSync('xsltproc', ['--version'], { encoding: 'utf8' }).split('\n')[0];

async function measure(group: string, name: string, build: Build): Promise<void> {
  if (!new RegExp(options.only).test(`${group}/${name}`)) return;
  const setting = { scratch: join(scratch, name), rounds: options.rounds, running: exec.command[0] };
  await report.attempt(name, () => report.row({ group, name, milliseconds: timeBuild(build, setting) }));
}

function sumUp(group: string, title: string, atMost: number): void {
  const rows = report.results.rows.filter((row) => row.group === group);
  for (const build of rows.length === 0 ? [] : BUILDS) {
    const ratio = geometricMean(rows.map(({ milliseconds }) => milliseconds[build] / milliseconds.xsltproc));
    report.figure(
      `${title}, ${build}: time against xsltproc`,
      ratio,
      build === 'part of a build' ? undefined : { atMost },
    );
  }
}

await measure('make', 'man-pages', MAN_PAGES);
for (const { name, steps } of CASES) {
  for (const [index, step] of steps.entries()) {
    await measure('parity', steps.length > 1 ? `${name}-${index + 1}` : name, repeated(step, steps.slice(0, index)));
  }
}
exec.end();
sumUp('make', `${options.pages} man pages`, 0.25);
sumUp('parity', `${options.calls} calls of each parity stylesheet`, 0.6);
report.finish(options.json);
