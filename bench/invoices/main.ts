// The EN 16931 rules for UBL: `validate` on their Schematron, beside Saxon-HE on the XSLT that is published with them.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Contender, timeInTurns } from '../peers/contender.js';
import { timeCommand, XSLTKIT } from '../shared/command.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { geometricMean, median } from '../shared/statistics.js';

const flags = commandLine(
  'bench:invoices',
  'invoices',
  "$0 --checkouts DIR\n\nSAXON_HOME is the folder of Saxon-HE's jar.",
)
  .options({
    checkouts: { type: 'string', demandOption: true, describe: 'The folder that holds eInvoicing-EN16931' },
    warm: { type: 'number', default: 60, describe: 'The seconds for which each contender warms up, over all invoices' },
    seconds: { type: 'number', default: 2, describe: 'The seconds for which each is timed on each invoice' },
  })
  .parseSync();

const ubl = resolve(flags.checkouts, 'eInvoicing-EN16931/ubl');
const rules = join(ubl, 'schematron/EN16931-UBL-validation.sch');
const names = readdirSync(join(ubl, 'examples')).filter((name) => new RegExp(flags.only).test(name));
const folder = mkdtempSync(join(tmpdir(), 'xsltkit-invoices-'));
const output = join(folder, 'report.xml');
const [ours, saxon] = [new Contender('xsltkit'), new Contender('saxon')];
const report = new Report();

/** What a report says: how many rules fired, and which assertions failed. */
function outcome(): string {
  const svrl = readFileSync(output, 'utf8');
  const failed = [...svrl.matchAll(/<svrl:failed-assert(?:\s+[\w:]+="[^"]*")*?\s+id="([^"]*)"/g)].map(([, id]) => id);
  return `${svrl.split('<svrl:fired-rule').length - 1} rules and the assertions [${failed.sort()}]`;
}

async function prepare(name: string): Promise<void> {
  const source = join(ubl, 'examples', name);
  await saxon.ask('prepare', join(ubl, 'xslt/EN16931-UBL-validation.xslt'), source, output);
  const expected = outcome();
  await ours.ask('rules', rules, source, output);
  if (outcome() !== expected) throw new Error(`xsltkit fired ${outcome()}, and Saxon ${expected}`);
}

try {
  report.results.versions.saxon = await saxon.ask('version');
  for (const name of names) {
    await report.attempt(name, async () => {
      await prepare(name);
      for (const contender of [ours, saxon]) await contender.repeat(flags.warm / names.length);
    });
  }
  for (const name of names) {
    await report.attempt(name, async () => {
      await prepare(name);
      report.row({ group: 'warm', name, milliseconds: await timeInTurns([ours, saxon], flags.seconds) });
    });
  }
  const ratios = report.results.rows.map(({ milliseconds }) => milliseconds.saxon / milliseconds.xsltkit);
  report.figure("Warm, times Saxon-HE's speed", geometricMean(ratios), { atLeast: 3 });
  const first = (command: string[]): number =>
    median([0, 1, 2, 3, 4].map((run) => timeCommand(command, { output, cache: join(folder, `cache-${run}`) })));
  const xsltkit = first([...XSLTKIT, 'validate', '--schema', rules, join(ubl, 'examples/ubl-tc434-example1.xml')]);
  const node = first([process.execPath, '-e', '']);
  report.row({ group: 'first', name: 'run', milliseconds: { xsltkit, node } });
  report.figure("A first run, times an empty Node's", xsltkit / node, { atMost: 1000 / 35 });
} finally {
  for (const contender of [ours, saxon]) contender.close();
  rmSync(folder, { recursive: true });
}
report.finish(flags.json);
