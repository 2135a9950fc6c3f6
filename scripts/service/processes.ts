import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const XSLTKIT = fileURLToPath(new URL('../../bin/xsltkit.cjs', import.meta.url));
const KEPT_LINES = 500;

const running = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

export const isInstalled = (program: string): boolean => spawnSync(program, ['--version']).error === undefined;

/** A child process that has said that it is ready. It does not outlive its parent. */
export class Started {
  /** The last lines that it printed. */
  readonly lines: string[] = [];
  readonly exited: Promise<number | null>;
  private readonly child: ChildProcess;
  private readonly ready: Promise<RegExpExecArray>;

  private constructor(command: readonly string[], sign: RegExp, variables: Record<string, string>) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^XSLTKIT_|_proxy$/i.test(name));
    const env = { ...Object.fromEntries(inherited), ...variables };
    const child = spawn(command[0], command.slice(1), { env, stdio: ['ignore', 'pipe', 'pipe'] });
    running.add(child);
    this.child = child;
    this.exited = once(child, 'close').then(([code]) => running.delete(child) && code);
    this.ready = new Promise((resolve, reject) => {
      for (const input of [child.stdout, child.stderr]) {
        createInterface({ input }).on('line', (line) => {
          if (this.lines.push(line) > 2 * KEPT_LINES) this.lines.splice(0, KEPT_LINES);
          const found = sign.exec(line);
          if (found !== null) resolve(found);
        });
      }
      this.exited.then(
        (code) => reject(new Error(`${command[0]} ended with ${code}:\n${this.lines.join('\n')}`)),
        reject,
      );
    });
  }

  /** Gives the process, and what the first group of `sign` matched. */
  static async start(command: readonly string[], sign: RegExp, variables = {}): Promise<[Started, string]> {
    const started = new Started(command, sign, variables);
    return [started, (await started.ready)[1]];
  }

  get pid(): number {
    return this.child.pid as number;
  }

  signal(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.signal(signal);
    return this.exited;
  }
}

export async function startService(flags: string[], variables = {}): Promise<Started & { url: string }> {
  const command = [process.execPath, XSLTKIT, 'serve', '--port', '0', ...flags];
  const [started, url] = await Started.start(command, /listening on (http:[^"]+)/, variables);
  return Object.assign(started, { url });
}

export async function startWorker(flags: string[]): Promise<Started> {
  return (await Started.start([process.execPath, XSLTKIT, 'worker', ...flags], /waiting for jobs/))[0];
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** On loopback. With a folder it keeps its append-only file there, and without one it keeps nothing. */
export async function startRedis(
  port: number,
  folder?: string,
  flags: string[] = [],
): Promise<Started & { url: string }> {
  const storage = folder === undefined ? [] : ['--appendonly', 'yes', '--dir', folder];
  const command = ['redis-server', '--bind', '127.0.0.1', '--port', `${port}`, '--save', '', ...storage, ...flags];
  const [started] = await Started.start(command, /Ready to accept connections/);
  return Object.assign(started, { url: `redis://127.0.0.1:${port}` });
}
