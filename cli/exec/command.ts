/** Starts the build's command, and learns how it has ended. */
import { type SpawnOptions, spawn } from 'node:child_process';
import { readFileSync, readlinkSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { quietly } from '../../library/base/system-error.js';

/** An exit code, or the name of a signal. */
export type Ending = number | NodeJS.Signals;

type Start = [program: string, args: readonly string[], options: SpawnOptions];

export const exitCodeOfSignal = (signal: number): number => 128 + signal;

function runDirectly(start: Start, onStart: (pid: number) => void): Promise<Ending> {
  return new Promise((resolve, reject) => {
    const child = spawn(...start);
    child.on('error', reject).on('exit', (code, signal) => resolve(signal ?? code ?? 0));
    if (child.pid !== undefined) onStart(child.pid);
  });
}

/** A thread's event loop collects only its own children, and none while the thread waits at the gate. */
const THREAD = `
const { parentPort, workerData: { start, gate } } = process.getBuiltinModule('node:worker_threads');
const child = process.getBuiltinModule('node:child_process').spawn(...start);
child.on('exit', (code, signal) => parentPort.postMessage({ ending: signal ?? code ?? 0 }));
if (child.pid !== undefined) {
  parentPort.postMessage({ pid: child.pid });
  Atomics.wait(gate, 0, 0);
}`;

/** The field `exit_code` of proc_pid_stat(5), counted from the state. */
const EXIT_STATUS = 49;

/** The status that wait() would give for a process that has ended, or 0 where Linux does not tell. */
function statusIfEnded(pid: number): number | undefined {
  const line = quietly(() => readFileSync(`/proc/${pid}/stat`, 'latin1'));
  if (line === undefined) return 0;
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? Number(fields[EXIT_STATUS] ?? 0) : undefined;
}

/**
 * Node.js reports a death by a signal that has no name, such as a real-time one, as the exit code 0. So a thread starts
 * the command, and is kept from collecting it until its status has been read here.
 */
function runInThread(start: Start, onStart: (pid: number) => void): Promise<Ending> {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  let pid: number | undefined;
  let status: number | undefined;
  const look = (): void => {
    status ??= pid === undefined ? undefined : statusIfEnded(pid);
    if (status === undefined) return;
    Atomics.store(gate, 0, 1);
    Atomics.notify(gate, 0);
  };
  process.on('SIGCHLD', look);
  return new Promise<Ending>((resolve, reject) => {
    // To pass on the thread's output, Node.js would open our own streams, and make them non-blocking for the command too.
    const options = { eval: true, workerData: { start, gate }, stdout: true, stderr: true, execArgv: [], env: {} };
    new Worker(THREAD, options).on('error', reject).on('message', (message: { pid: number } | { ending: Ending }) => {
      if ('pid' in message) {
        pid = message.pid;
        onStart(pid);
        look();
        return;
      }
      const signal = (status ?? 0) & 0x7f;
      resolve(message.ending === 0 && signal !== 0 ? exitCodeOfSignal(signal) : message.ending);
    });
  }).finally(() => process.off('SIGCHLD', look));
}

/** Rejects if the command cannot be started. In a sandbox, /proc may be missing or show other process ids. */
export function runCommand(start: Start, onStart: (pid: number) => void): Promise<Ending> {
  const showsUs = process.platform === 'linux' && quietly(() => readlinkSync('/proc/self')) === `${process.pid}`;
  return (showsUs ? runInThread : runDirectly)(start, onStart);
}
