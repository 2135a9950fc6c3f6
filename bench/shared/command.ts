import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { projectFile } from './files.js';

export const XSLTKIT = [process.execPath, projectFile('bin/xsltkit.cjs')];
export const XSLTPROC = ['xsltproc', '--nonet'];

export interface CommandSettings {
  /** The file that takes standard output. */
  output: string;
  /** The user's cache folder, for this run. */
  cache: string;
  timeoutSeconds?: number;
}

/** Runs a command to its end and returns the wall time in milliseconds. Throws when it fails. */
export function timeCommand(command: string[], { output, cache, timeoutSeconds }: CommandSettings): number {
  // Extra certificates slow the start of every Node.js process.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined, XSLTKIT_CACHE_DIR: cache };
  const [program, ...parameters] = timeoutSeconds ? ['timeout', `${timeoutSeconds}`, ...command] : command;
  const descriptor = openSync(output, 'w');
  const start = performance.now();
  const run = spawnSync(program, parameters, { env, stdio: ['ignore', descriptor, 'pipe'], maxBuffer: 1 << 26 });
  const elapsed = performance.now() - start;
  closeSync(descriptor);
  if (run.error) throw run.error;
  if (timeoutSeconds && run.status === 124) throw new Error(`no result within ${timeoutSeconds} s`);
  if (run.status !== 0) throw new Error(`${command.join(' ')} ended with ${run.status}: ${run.stderr.subarray(-300)}`);
  return elapsed;
}

/** As `timeCommand`, with the peak resident memory and the CPU time, which GNU time measures. */
export function weighCommand(
  command: string[],
  settings: CommandSettings,
): { milliseconds: number; cpuMilliseconds: number; megabytes: number } {
  const record = `${settings.output}.peak`;
  const milliseconds = timeCommand(['time', '--format=%M %U %S', `--output=${record}`, ...command], settings);
  const [kilobytes, user, system] = readFileSync(record, 'utf8').split(' ').map(Number);
  return { milliseconds, cpuMilliseconds: 1000 * (user + system), megabytes: (kilobytes * 1024) / 1e6 };
}
