import yargs from 'yargs';
import { isInstalled } from '../service/processes.js';
import { chaos } from './chaos.js';

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run chaos --')
  .usage('Runs jobs on two workers, fails Redis over, kills a worker and then Redis, and checks every result.')
  .options({ jobs: { type: 'number', default: 1000 }, seed: { type: 'number', default: 1 } })
  .strict()
  .version(false)
  .parseSync();

if (!isInstalled('redis-server')) throw new Error('redis-server is not installed');
const { wrong, ...counts } = await chaos({ ...flags, lease: 5000, log: console.log });
console.table(counts);
console.log(wrong.length === 0 ? 'Every accepted job ended with the right result.' : `WRONG:\n${wrong.join('\n')}`);
process.exitCode = wrong.length === 0 && counts.right === flags.jobs ? 0 : 1;
