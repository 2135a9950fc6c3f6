/** Passes signals on to the command, each once. */
import { type ChildProcess, spawn } from 'node:child_process';
import { quietly } from '../../library/base/system-error.js';

const SIGNALS: readonly NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT', 'SIGTERM']
    : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2'];

interface Witness {
  readonly process: ChildProcess;
  /** Resolves to the signal that ended it, if one did. */
  readonly ended: Promise<NodeJS.Signals | null>;
}

/**
 * Ctrl-C reaches the whole process group, and a second signal would cut short the command's clearing up. Node.js does
 * not tell who sent a signal, so an idle `cat` in the group bears witness: if it got the signal, so did the command.
 */
function startWitness(shell: string, cat: string): Witness {
  const child = spawn(shell, ['-c', 'ulimit -c 0; exec "$0"', cat], { stdio: ['pipe', 'ignore', 'ignore'] });
  child.on('error', () => {});
  return { process: child, ended: new Promise((resolve) => child.on('close', (_, signal) => resolve(signal))) };
}

function dismiss(witness: Witness | undefined): Witness['ended'] | undefined {
  witness?.process.stdin?.destroy();
  return witness?.ended;
}

export class SignalRelay {
  /** The last signal that this process got. */
  received: NodeJS.Signals | undefined = undefined;
  /** The command's process id, while it runs. */
  private command: number | undefined = undefined;
  private witness: Witness | undefined = undefined;
  private nextWitness = (): Witness | undefined => undefined;

  /** From now on no signal ends this process before it has cleared up. */
  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.relay);
  }

  passTo(command: number, tools: { sh: string; cat: string } | undefined): void {
    this.command = command;
    if (tools !== undefined) this.nextWitness = () => startWitness(tools.sh, tools.cat);
    this.witness = this.nextWitness();
    if (this.received !== undefined) this.send(this.received);
  }

  /** The command has ended, and its id may be given to another process. */
  stop(): void {
    this.command = undefined;
  }

  async close(): Promise<void> {
    this.nextWitness = () => undefined;
    await dismiss(this.witness);
    for (const signal of SIGNALS) process.off(signal, this.relay);
  }

  private readonly relay = async (signal: NodeJS.Signals): Promise<void> => {
    const { witness, command } = this;
    this.received = signal;
    if (command === undefined) return;
    this.witness = this.nextWitness();
    if ((await dismiss(witness)) !== signal) this.send(signal);
  };

  /** On Windows only the console sends signals, and it sends them to every process. */
  private send(signal: NodeJS.Signals): void {
    const { command } = this;
    if (command !== undefined && process.platform !== 'win32') quietly(() => process.kill(command, signal));
  }
}
