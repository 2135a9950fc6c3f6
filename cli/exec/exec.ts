/** Runs a command with an `xsltproc` whose calls go to warm engines. docs/xsltproc.md has the promises. */
import { constants } from 'node:os';
import { delimiter, dirname } from 'node:path';
import { isatty } from 'node:tty';
import { systemCode, systemReason } from '../../library/base/system-error.js';
import { Failure } from '../report/exit-codes.js';
import { counted } from '../report/places.js';
import { tell } from '../report/streams.js';
import { type Ending, exitCodeOfSignal, runCommand } from './command.js';
import { install, removeFolder } from './folder.js';
import { inheritedDescriptors, withOriginalBytes } from './inheritance.js';
import { findTools, ordinaryScript, shellScript, type Tools } from './script.js';
import { SignalRelay } from './signals.js';
import { Slots } from './slots.js';

/** These are a shell's. */
const CANNOT_RUN = 126;
const NOT_FOUND = 127;
const exitCodeOf = (signal: NodeJS.Signals): number => exitCodeOfSignal(constants.signals[signal]);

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
): Promise<Ending> {
  const { xsltproc, descriptors, tools, relay } = options;
  const [program, ...args] = withOriginalBytes(command, tools?.sh);
  const stdio = Array.from({ length: Math.max(2, ...descriptors) + 1 }, (_, descriptor) =>
    descriptor <= 2 || descriptors.includes(descriptor) ? descriptor : ('ignore' as const),
  );
  return runCommand([program, args, { stdio, env: environmentWith(xsltproc) }], (pid) => relay.passTo(pid, tools))
    .catch((cause) => Promise.reject(startFailure(command[0], cause)))
    .finally(() => relay.stop());
}

function summaryOf({ calls, served } = { calls: 0, served: 0 }): string {
  if (calls > 0) return `xsltkit exec: ${served} of ${counted(calls, 'call')} of xsltproc went to a warm engine`;
  return 'xsltkit exec: no call of xsltproc reached a warm engine; a build that names it by its full path bypasses them';
}

/** Resolves to the command's exit code. If a signal ended the command, the same one ends this process. */
export async function execute(command: readonly string[], wantsSummary = false): Promise<number> {
  const descriptors = inheritedDescriptors();
  const tools = findTools();
  const relay = new SignalRelay();
  const name = process.platform === 'win32' ? 'xsltproc.cmd' : 'xsltproc';
  const { folder, program } = install(name, (folder) => (tools ? shellScript(folder, tools) : ordinaryScript()));
  let slots: Slots | undefined;
  let ending: Ending | undefined;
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
  const counts = slots?.pool.counts;
  // Unasked, only a person is told, so that a script sees nothing but the command's own output.
  if (wantsSummary || (ending === 0 && counts?.served === 0 && isatty(2))) tell(summaryOf(counts));
  if (typeof ending === 'number') return ending;
  process.kill(process.pid, ending);
  return exitCodeOf(ending);
}
