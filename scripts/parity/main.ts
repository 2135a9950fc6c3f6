import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import yargs from 'yargs';
import { CASES, type ParityCase } from './cases.js';
import { differences, readResults } from './compare.js';
import { runSteps, startExec, XSLTKIT, XSLTPROC } from './run.js';

const options = yargs(process.argv.slice(2))
  .scriptName('npm run parity --')
  .usage(
    '$0 [NAME...]\n\nCompares what xsltproc and the built xsltkit-xsltproc write with stylesheets that Debian ships.\nWith names, runs only the cases whose names hold one of them.',
  )
  .options({
    keep: { type: 'boolean', describe: 'Keep the results even if they are the same' },
    exec: { type: 'boolean', describe: 'Run each case twice, and all under one xsltkit exec' },
  })
  .strictOptions()
  .version(false)
  .parseSync();

function stop(reason: string): never {
  console.error(reason);
  process.exit(2);
}

const chosen = CASES.filter(({ name }) => options._.length === 0 || options._.some((part) => name.includes(`${part}`)));
if (chosen.length === 0) stop(`No such case. There are: ${CASES.map(({ name }) => name).join(', ')}.`);
const missing = chosen
  .flatMap(({ steps }) => steps.flatMap((step) => step.split(' ')))
  .find((word) => word.startsWith('/usr/') && !existsSync(word));
if (missing !== undefined) stop(`${missing} is missing. Install the Debian packages with: bash .ci/install-packages`);

const results = mkdtempSync(join(tmpdir(), 'xsltkit-parity-'));
const totals = { failed: 0, files: 0, bytes: 0 };

const exec = options.exec ? await startExec() : undefined;

async function faultsOf(parityCase: ParityCase): Promise<string[]> {
  const folderOf = (side: string): string => join(results, parityCase.name, side);
  const theirFault = await runSteps(parityCase, XSLTPROC, folderOf('xsltproc'));
  if (theirFault !== undefined) return [`xsltproc: ${theirFault}`];
  const theirs = readResults(folderOf('xsltproc'));
  const written = [...theirs.values()].filter((content) => content !== '');
  if (written.length === 0) return ['xsltproc wrote nothing'];
  totals.files += written.length;
  for (const content of written) totals.bytes += content.length;
  for (const side of exec ? ['xsltkit', 'xsltkit-again'] : ['xsltkit']) {
    const ourFault = await runSteps(parityCase, exec?.command ?? XSLTKIT, folderOf(side));
    const faults = ourFault === undefined ? differences(theirs, readResults(folderOf(side))) : [`${side}: ${ourFault}`];
    if (faults.length > 0) return faults;
  }
  return [];
}

async function work(queue: Iterable<ParityCase>): Promise<void> {
  for (const parityCase of queue) {
    const faults = await faultsOf(parityCase);
    console.log(`${faults.length === 0 ? 'same' : 'FAIL'} ${parityCase.name}`);
    for (const fault of faults.slice(0, 3)) console.log(`  ${fault}`);
    if (faults.length > 3) console.log(`  and ${faults.length - 3} more`);
    if (faults.length > 0) totals.failed++;
  }
}

const queue = chosen.values();
await Promise.all(Array.from({ length: availableParallelism() }, () => work(queue)));
exec?.end();
console.log(
  `${chosen.length - totals.failed} of ${chosen.length} cases are the same (${totals.files} files, ${totals.bytes} bytes).`,
);
if (totals.failed > 0 || options.keep) console.log(`The results and messages are in ${results}`);
else rmSync(results, { recursive: true });
process.exitCode = totals.failed > 0 ? 1 : 0;
