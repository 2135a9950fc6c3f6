/** Runs a command with an `xsltproc` whose calls go to warm engines. docs/builds.md has the promises. */
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { systemCode, systemReason } from '../../library/base/system-error.js';
import { Failure } from '../report/exit-codes.js';
import { install, removeFolder } from './folder.js';
import { inheritedDescriptors, withOriginalBytes } from './inheritance.js';
import { findTools, ordinaryScript, shellScript, type Tools } from './script.js';
import { SignalRelay } from './signals.js';
import { Slots } from './slots.js';

/** These are a shell's. */
const CANNOT_RUN = 126;
const NOT_FOUND = 127;
const exitCodeOf = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

function startFailure(name: string, cause: unknown): Failure {
  return systemCode(cause) === 'ENOENT'
    ? new Failure(NOT_FOUND, { code: 'NOT_FOUND', message: `cannot run ${name}: no such command` })
    : new Failure(CANNOT_RUN, { code: 'INVALID_ARGUMENT', message: `cannot run ${name}: ${systemReason(cause)}` });
}

function environmentWith(xsltproc: string): NodeJS.ProcessEnv {
  const name = Object.keys(process.env).find((each) => process.platform === 'win32' && /^path$/i.test(each)) ?? 'PATH';
  const path = `${dirname(xsltproc)}${delimiter}${process.env[name] ?? '/usr/bin:/bin'}`;
  return { ...process.env, [name]: path, XSLTPROC: xsltproc };
}

function run(
  command: readonly string[],
  options: { xsltproc: string; descriptors: number[]; tools: Tools | undefined; relay: SignalRelay },
): Promise<number | NodeJS.Signals> {
  const { xsltproc, descriptors, tools, relay } = options;
  const [program, ...args] = withOriginalBytes(command, tools?.sh);
  const stdio = Array.from({ length: Math.max(2, ...descriptors) + 1 }, (_, descriptor) =>
    descriptor <= 2 || descriptors.includes(descriptor) ? descriptor : ('ignore' as const),
  );
  return new Promise<number | NodeJS.Signals>((resolve, reject) => {
    const child = spawn(program, args, { stdio, env: environmentWith(xsltproc) });
    child.on('error', (error) => child.pid === undefined && reject(error));
    child.on('exit', (code, signal) => resolve(signal ?? code ?? 0));
    relay.passTo(child, tools);
  }).catch((cause) => Promise.reject(startFailure(command[0], cause)));
}

/** Resolves to the command's exit code. If a signal ended the command, the same one ends this process. */
export async function execute(command: readonly string[]): Promise<number> {
  const descriptors = inheritedDescriptors();
  const tools = findTools();
  const relay = new SignalRelay();
  const name = process.platform === 'win32' ? 'xsltproc.cmd' : 'xsltproc';
  const { folder, program } = install(name, (folder) => (tools ? shellScript(folder, tools) : ordinaryScript()));
  let slots: Slots | undefined;
  let ending: number | NodeJS.Signals | undefined;
  try {
    if (tools !== undefined) {
      slots = new Slots(folder);
      slots.open(tools.mkfifo);
    }
    ending = await run(command, { xsltproc: program, descriptors, tools, relay });
  } finally {
    const signal = typeof ending === 'string' ? ending : relay.received;
    await slots?.close(signal && exitCodeOf(signal));
    removeFolder(folder);
    await relay.close();
  }
  if (typeof ending === 'number') return ending;
  process.kill(process.pid, ending);
  return exitCodeOf(ending);
}
