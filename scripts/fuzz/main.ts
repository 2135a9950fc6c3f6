import yargs from 'yargs';
import { attempt } from './attempt.js';
import { AGAINST_ITSELF, AGAINST_SAXON, AGAINST_XSLTPROC, LATER_AGAINST_ITSELF, runTrial } from './differential.js';
import { THEMES } from './generate/stylesheet.js';
import { checkHostileText } from './hostile.js';
import { TARGETS } from './targets.js';

type Outcome = string | { report: string };

const MOST_FAILURES = 5;

const options = yargs(process.argv.slice(2))
  .scriptName('npm run fuzz --')
  .usage(
    `$0 [TARGET...]\n\nTargets: ${Object.keys(TARGETS).join(', ')} and hostile; and only by name, optimiser and xsltproc, and for XSLT 3.0 optimiser3 and saxon (set SAXON_HOME).`,
  )
  .options({
    inputs: { type: 'number', default: 1_000_000, describe: 'Inputs for all the parsers together' },
    stylesheets: { type: 'number', default: 2000, describe: 'Stylesheets for each target that generates them' },
    theme: { choices: THEMES, describe: 'Only this kind of stylesheet, for optimiser and xsltproc' },
    seed: { type: 'number', default: 0, describe: 'The seed of the first input of each target' },
  })
  .strictOptions()
  .version(false)
  .wrap(110)
  .parseSync();

const runs: Record<string, { count: number; run(seed: number): Outcome }> = {
  ...Object.fromEntries(
    Object.entries(TARGETS).map(([name, target]) => [
      name,
      { count: Math.ceil((options.inputs * target.share) / 100), run: (seed: number) => attempt(target, seed) },
    ]),
  ),
  hostile: { count: options.stylesheets, run: checkHostileText },
  optimiser: { count: options.stylesheets, run: (seed) => runTrial(AGAINST_ITSELF, seed, options.theme) },
  optimiser3: { count: options.stylesheets, run: (seed) => runTrial(LATER_AGAINST_ITSELF, seed) },
  saxon: { count: options.stylesheets, run: (seed) => runTrial(AGAINST_SAXON, seed) },
  xsltproc: { count: options.stylesheets, run: (seed) => runTrial(AGAINST_XSLTPROC, seed, options.theme) },
};

const names = options._.length > 0 ? options._.map(String) : [...Object.keys(TARGETS), 'hostile'];
const unknown = names.find((name) => !Object.hasOwn(runs, name));
if (unknown !== undefined) {
  console.error(`There is no target "${unknown}": choose among ${Object.keys(runs).join(', ')}.`);
  process.exit(2);
}

for (const name of names) {
  const started = performance.now();
  const tally: Record<string, number> = { failed: 0 };
  for (let index = 0; index < runs[name].count && tally.failed < MOST_FAILURES; index++) {
    const outcome = runs[name].run(options.seed + index);
    const kind = typeof outcome === 'string' ? outcome : 'failed';
    tally[kind] = (tally[kind] ?? 0) + 1;
    if (typeof outcome !== 'string') console.log(`FAIL ${name}, ${outcome.report}\n`);
  }
  const counts = Object.entries(tally).map(([kind, count]) => `${count} ${kind}`);
  console.log(`${name}: ${counts.reverse().join(', ')} in ${Math.round((performance.now() - started) / 1000)} s`);
  if (tally.failed > 0) process.exitCode = 1;
}
