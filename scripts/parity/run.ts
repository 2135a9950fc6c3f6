import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { ParityCase } from './cases.js';

const INPUTS = fileURLToPath(new URL('inputs', import.meta.url));

export const XSLTPROC = ['xsltproc'];
export const XSLTKIT = [process.execPath, fileURLToPath(new URL('../../bin/xsltkit-xsltproc.cjs', import.meta.url))];

/** Starts an `xsltkit exec` that lasts until `end`, and gives the command line of its xsltproc. */
export async function startExec(): Promise<{ command: string[]; end(): void }> {
  const xsltkit = fileURLToPath(new URL('../../bin/xsltkit.cjs', import.meta.url));
  const args = [xsltkit, 'exec', '--', 'sh', '-c', 'echo "$XSLTPROC"; read -r _'];
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  for await (const path of createInterface(child.stdout)) return { command: [path], end: () => child.stdin.end('\n') };
  throw new Error('xsltkit exec did not start');
}

/**
 * Runs a case's steps in a new folder, which then holds all that they wrote: their files, and `N.stdout` and
 * `N.stderr` for each step. Returns what went wrong, if anything did.
 */
export async function runSteps({ steps }: ParityCase, command: string[], folder: string): Promise<string | undefined> {
  mkdirSync(folder, { recursive: true });
  symlinkSync(INPUTS, join(folder, 'in'));
  const env = { ...process.env, SOURCE_DATE_EPOCH: '1700000000', XDG_CACHE_HOME: join(dirname(folder), 'cache') };
  for (const [index, step] of steps.entries()) {
    const streams = ['stdout', 'stderr'].map((name) => openSync(join(folder, `${index + 1}.${name}`), 'w'));
    const [program, ...parameters] = [...command, '--nonet', ...step.split(' ')];
    const child = spawn(program, parameters, { cwd: folder, env, stdio: ['ignore', ...streams], timeout: 60_000 });
    const [code, signal] = await once(child, 'close');
    for (const stream of streams) closeSync(stream);
    if (code !== 0) return `step ${index + 1} ended with ${code ?? signal}`;
  }
  return undefined;
}
