import { resolve } from 'node:path';
import yargs from 'yargs';
import { runCase, xsltkit, xsltproc } from './run-case.js';
import { findCases } from './suites.js';

const options = yargs(process.argv.slice(2))
  .scriptName('npm run conformance --')
  .usage('$0 DIR...\n\nRuns the cases of a checkout of apache/xalan-test or GNOME/libxslt on the built library.')
  .options({
    only: { type: 'string', default: '', describe: 'Run the cases whose id holds this text' },
    show: { type: 'boolean', describe: 'Print the expected and the actual result of each miss' },
    xsltproc: { type: 'boolean', describe: 'Run xsltproc in place of xsltkit' },
    'at-least': { type: 'number', default: 100, describe: 'The percentage of cases that must pass for exit code 0' },
  })
  .demandCommand(1, 'Name the folder of a suite.')
  .strictOptions()
  .version(false)
  .parseSync();

const cases = options._.flatMap((folder) => findCases(resolve(`${folder}`))).filter(({ id }) =>
  id.includes(options.only),
);
if (cases.length === 0) {
  console.error(`No case found in ${options._.join(', ')}: expected tests/conf and tests/conf-gold, or tests/general.`);
  process.exit(2);
}

let failed = 0;
for (const suiteCase of cases) {
  const miss = await runCase(suiteCase, options.xsltproc ? xsltproc : xsltkit);
  if (miss === undefined) continue;
  failed++;
  console.log(`FAIL ${suiteCase.id}: ${miss.reason}`);
  if (options.show) console.log(`--- expected\n${miss.expected}\n--- actual\n${miss.actual ?? ''}`);
}
const passed = cases.length - failed;
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = 100 * passed >= options.atLeast * cases.length ? 0 : 1;
