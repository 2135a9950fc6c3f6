import { connect as connectPlainly, isIP } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { AbstractConnector, type RedisOptions } from 'ioredis';

/** What is at the address cannot be used, and waiting will not change that. */
export class UnusableRedis extends Error {}

function unsupported(mode: 'Cluster' | 'Sentinel'): UnusableRedis {
  return new UnusableRedis(`Redis ${mode} is not supported: give an address that always leads to a single primary`);
}

/** The error of a refused SELECT, after which ioredis by itself would carry on in database 0. */
export function databaseFault(error: Error & { command?: { name: string; args: unknown[] } }): Error | undefined {
  if (error.command?.name !== 'select') return undefined;
  if (/cluster mode/i.test(error.message)) return unsupported('Cluster');
  if (/unknown command/i.test(error.message)) return unsupported('Sentinel');
  if (!/DB index|out of range/i.test(error.message)) return error;
  return new UnusableRedis(`Redis has no database ${error.command.args[0]} (${error.message})`);
}

function serverFault({ redis_mode, server_mode, role }: Record<string, string>): Error | undefined {
  // Valkey has the second name.
  const mode = redis_mode ?? server_mode;
  if (mode === 'cluster') return unsupported('Cluster');
  if (mode === 'sentinel') return unsupported('Sentinel');
  return role === 'slave' ? new Error('the server is a read-only replica, not the primary') : undefined;
}

/**
 * Opens each socket, also for the connections that BullMQ copies from ours. Unlike ioredis's own it sends SNI, and it
 * accepts only a primary, so that after a failover it tries until the address leads to the new one.
 */
export class PrimaryConnector extends AbstractConnector {
  private readonly options: RedisOptions;

  constructor(options: unknown) {
    super(100);
    this.options = options as RedisOptions;
  }

  async connect(): ReturnType<AbstractConnector['connect']> {
    const { host = 'localhost', port = 6379, family, path, tls } = this.options;
    const address = path ? { path } : { host, port, family };
    const servername = isIP(host) === 0 ? host : undefined;
    this.stream = tls ? connectSecurely({ ...address, servername, ...tls }) : connectPlainly(address);
    return this.stream.once('error', (error) => {
      this.firstError = error;
    });
  }

  override check(info: Record<string, string>): boolean {
    const fault = serverFault(info);
    if (fault !== undefined) this.stream.destroy(fault);
    return fault === undefined;
  }
}
