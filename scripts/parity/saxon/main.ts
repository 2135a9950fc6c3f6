import { mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import yargs from 'yargs';
import { Contender } from '../../../bench/peers/contender.js';
import { differences, readResults } from '../compare.js';
import { type Build, buildsIn } from './builds.js';
import { neutral, unwrapped } from './neutral.js';
import { stage } from './stage.js';

const options = yargs(process.argv.slice(2))
  .scriptName('npm run parity:saxon --')
  .usage(
    '$0 CHECKOUTS [NAME...]\n\nCompares the bytes that Saxon-HE and xsltkit write with the stylesheets of TEIC/Stylesheets, docbook/xslTNG, xspec/xspec and dita-ot/dita-ot. CHECKOUTS is a folder with a clone of each, and SAXON_HOME the folder of saxon-he-12.5.jar.',
  )
  .options({ keep: { type: 'boolean', describe: 'Keep the results even if they are the same' } })
  .demandCommand(1)
  .strictOptions()
  .version(false)
  .parseSync();

const [checkouts, ...names] = options._.map(String);
const results = mkdtempSync(join(tmpdir(), 'xsltkit-parity-'));
const [saxon, xsltkit] = [new Contender('saxon'), new Contender('xsltkit')];

/** Both run in the same folder, since results may hold its address. */
async function resultsOf({ name, steps, wrapsVary }: Build, contender: Contender): Promise<Map<string, string>> {
  const folder = join(results, name, 'work');
  mkdirSync(folder, { recursive: true });
  try {
    for (const [stylesheet, source, result, ...parameters] of steps) {
      const input = source.startsWith('#') ? source : resolve(folder, source);
      await contender.ask('transform', resolve(folder, stylesheet), input, resolve(folder, result), ...parameters);
    }
    return readResults(folder, wrapsVary ? unwrapped : neutral);
  } finally {
    renameSync(folder, join(results, name, contender.name));
  }
}

await stage(resolve(checkouts), join(results, 'stage'), saxon);
const chosen = buildsIn(resolve(checkouts), join(results, 'stage')).filter(
  ({ name }) => names.length === 0 || names.some((part) => name.includes(part)),
);
const totals = { failed: 0, files: 0, bytes: 0 };
for (const build of chosen) {
  let faults: string[];
  try {
    const theirs = await resultsOf(build, saxon);
    totals.files += theirs.size;
    for (const content of theirs.values()) totals.bytes += content.length;
    faults = differences(theirs, await resultsOf(build, xsltkit), 'saxon');
  } catch (error) {
    faults = [(error as Error).message];
  }
  console.log([`${faults.length === 0 ? 'same' : 'FAIL'} ${build.name}`, ...faults.slice(0, 3)].join('\n  '));
  if (faults.length > 0) totals.failed++;
}
for (const contender of [saxon, xsltkit]) contender.close();
console.log(
  `${chosen.length - totals.failed} of ${chosen.length} builds are the same (${totals.files} files, ${totals.bytes} bytes).`,
);
if (totals.failed > 0 || options.keep) console.log(`The results are in ${results}`);
else rmSync(results, { recursive: true });
process.exitCode = totals.failed > 0 ? 1 : 0;
