import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectFile, scratchFolder } from '../../bench/shared/files.js';

/*
 * Runs the W3C cases of XPath 3.1 and XSLT 3.0, and holds their failures against w3c-failures.txt, which only shrinks.
 * Usage: w3c.ts RUNNER [ITS ARGUMENTS...]. With arguments, a listed case need not have been run.
 */

const [runner, ...rest] = process.argv.slice(2);
const namesIn = (file: string): string[] => readFileSync(file, 'utf8').match(/^x\S+/gm) ?? [];
const record = join(scratchFolder(), 'failures');
spawnSync(runner, [...rest, '--failures', record], { stdio: 'inherit' });

const [known, failed] = [projectFile('scripts/conformance/w3c-failures.txt'), record].map(namesIn);
const faults = [
  ...failed.filter((name) => !known.includes(name)).map((name) => `${name} fails, and is not a known failure.`),
  ...known
    .filter((name) => rest.length === 0 && !failed.includes(name))
    .map((name) => `${name} passes: take it off the list.`),
];
for (const fault of faults) console.log(fault);
process.exitCode = Number(faults.length > 0);
