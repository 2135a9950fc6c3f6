// Runs sixty stylesheets on a source of 4 MB, and prints what the process then holds. It needs --expose-gc.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { countingStylesheet, recordsOf } from './inputs.js';

const { transform } = createRequire(import.meta.url)(resolve(process.argv[2], 'dist/lib/index.cjs'));
const { source, rows } = recordsOf(4);
const STYLESHEETS = 60;

/** Gives the mean CPU time of a run, in milliseconds. */
async function runEach(): Promise<number> {
  const start = process.cpuUsage();
  for (let index = 0; index < STYLESHEETS; index++) {
    const { text } = await transform(countingStylesheet(index), source);
    if (text !== `${index}:${rows}`) throw new Error(`wrong result: ${text}`);
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / STYLESHEETS;
}

await runEach();
globalThis.gc?.();
await sleep(500);
const { rss, arrayBuffers } = process.memoryUsage();
console.log(JSON.stringify({ resident: rss / 2 ** 20, buffers: arrayBuffers / 2 ** 20, warm: await runEach() }));
