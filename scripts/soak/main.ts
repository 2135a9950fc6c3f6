import yargs from 'yargs';
import { median } from '../../bench/shared/statistics.js';
import { soak } from './soak.js';

/** The last third of the run may hold this much more memory than the middle third. */
const ALLOWED_GROWTH = 1.05;

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run soak --')
  .usage(
    'Loads a service on loopback with good, bad, looping and ever-new stylesheets and stalled readers, and checks every answer.',
  )
  .options({
    seconds: { type: 'number', default: 600 },
    seed: { type: 'number', default: 1 },
    clients: { type: 'number', default: 24 },
  })
  .strict()
  .version(false)
  .parseSync();

const { counts, wrong, megabytes, exitCode } = await soak({
  ...flags,
  timeout: 2000,
  clientTimeout: 5000,
  pause: 8000,
  onSample: (resident, requests) => console.log(`${requests} requests, ${Math.round(resident)} MB`),
});
const third = Math.floor(megabytes.length / 3);
const [first, middle, last] = [0, 1, 2].map((at) => Math.round(median(megabytes.slice(at * third, (at + 1) * third))));
const isLevel = last <= middle * ALLOWED_GROWTH;

console.table(counts);
console.log(`Median memory by thirds: ${first}, ${middle}, ${last} MB: ${isLevel ? 'level' : 'GROWING'}.`);
console.log(wrong.length === 0 ? 'Every answer was right, or a 503.' : `WRONG answers:\n${wrong.join('\n')}`);
if (exitCode !== 0) console.log(`The service ended with ${exitCode}.`);
process.exitCode = isLevel && wrong.length === 0 && exitCode === 0 ? 0 : 1;
