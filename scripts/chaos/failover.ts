import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { freePort, type Started, startRedis } from '../service/processes.js';

interface Member {
  readonly port: number;
  readonly folder: string;
  process: Started;
}

async function startMember(folder: string): Promise<Member> {
  mkdirSync(folder);
  const port = await freePort();
  return { port, folder, process: await startRedis(port, folder, ['--repl-diskless-sync-delay', '0']) };
}

async function ask({ port }: Member, command: string, ...words: (string | number)[]): Promise<unknown> {
  const redis = new Redis({ host: '127.0.0.1', port });
  try {
    return await redis.call(command, ...words);
  } finally {
    redis.disconnect();
  }
}

async function untilInfoHas(member: Member, ...lines: string[]): Promise<void> {
  for (;;) {
    const info = (await ask(member, 'INFO')) as string;
    if (lines.every((line) => info.includes(line))) return;
    await sleep(20);
  }
}

/**
 * A primary and its replica behind one address, as a managed Redis has them. Like a name in DNS, the address leads each
 * new connection to the primary of the moment, and leaves open connections where they are.
 */
export class RedisPair {
  private readonly address = createServer({ noDelay: true }, (socket) => {
    pipeline(socket, connect({ host: '127.0.0.1', port: this.primary.port, noDelay: true }), socket, () => {});
  });

  private constructor(
    private primary: Member,
    private replica: Member,
  ) {}

  static async start(folder: string): Promise<RedisPair> {
    const pair = new RedisPair(await startMember(join(folder, 'a')), await startMember(join(folder, 'b')));
    await ask(pair.replica, 'REPLICAOF', '127.0.0.1', pair.primary.port);
    await untilInfoHas(pair.replica, 'master_link_status:up', 'aof_rewrite_in_progress:0', 'aof_rewrite_scheduled:0');
    await untilInfoHas(pair.primary, 'state=online');
    await once(pair.address.listen(0, '127.0.0.1'), 'listening');
    return pair;
  }

  get url(): string {
    return `redis://127.0.0.1:${(this.address.address() as AddressInfo).port}`;
  }

  /** The two change roles. The address still leads to the old primary until `redirect` is called. */
  async failOver(): Promise<void> {
    await ask(this.primary, 'FAILOVER');
    await untilInfoHas(this.primary, 'role:slave', 'master_failover_state:no-failover');
  }

  redirect(): void {
    [this.primary, this.replica] = [this.replica, this.primary];
  }

  async killPrimary(): Promise<void> {
    await this.primary.process.stop('SIGKILL');
  }

  async restartPrimary(): Promise<void> {
    this.primary.process = await startRedis(this.primary.port, this.primary.folder);
  }

  async stop(): Promise<void> {
    this.address.close();
    await Promise.all([this.primary, this.replica].map(({ process }) => process.stop('SIGKILL')));
  }
}
