import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requireAgreement } from '../shared/agree.js';
import { timeCommand, XSLTKIT, XSLTPROC } from '../shared/command.js';
import { scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { GROWTH_CASES, type GrowthCase, stylesheetOf } from './cases.js';

const options = commandLine(
  'bench:growth',
  'growth',
  '$0\n\nTimes the command on thousands of faults, prefixes, attributes and rules, and on a quarter as many.',
)
  .options({ command: { type: 'string', default: XSLTKIT[1], describe: 'The bin/xsltkit.cjs to measure' } })
  .parseSync();

const folder = scratchFolder();
const report = new Report();
const [stylesheet, source, ours, theirs] = ['style.xsl', 'source.xml', 'xsltkit.out', 'xsltproc.out'].map((name) =>
  join(folder, name),
);
let runs = 0;

/** Each run has an empty cache, so it compiles the stylesheet. */
function time(command: string[], output: string): number {
  return timeCommand([...command, stylesheet, source], { output, cache: join(folder, `cache-${runs++}`) });
}

function timeAt({ make }: GrowthCase, size: number): number {
  const input = make(size);
  writeFileSync(stylesheet, stylesheetOf(input));
  writeFileSync(source, input.source);
  return time([process.execPath, options.command], ours);
}

function measure(name: string, each: GrowthCase): void {
  const [quarter, xsltkit] = [each.size / 4, each.size].map((size) => timeAt(each, size));
  const xsltproc = time([...XSLTPROC, '--huge', '--maxdepth', '100000'], theirs);
  requireAgreement(ours, theirs);
  report.row({ group: 'growth', name, milliseconds: { quarter, xsltkit, xsltproc } });
  // A quadratic case would come near 16.
  report.figure(`${name}: growth in time`, xsltkit / quarter, { atMost: 5 });
  report.figure(`${name}: time against xsltproc's`, xsltkit / xsltproc);
}

for (const [name, each] of Object.entries(GROWTH_CASES)) {
  if (new RegExp(options.only).test(name)) await report.attempt(name, () => measure(name, each));
}
report.finish(options.json);
