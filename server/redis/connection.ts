import { setTimeout as sleep } from 'node:timers/promises';
import type { RedisOptions } from 'ioredis';
import { XsltError } from '../../library/base/errors.js';
import { Client } from './client.js';
import { databaseFault, PrimaryConnector, UnusableRedis } from './connector.js';

export interface Log {
  info(details: object, message: string): void;
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}

export const KEY_PREFIX = 'xsltkit';

/** A command fails at once while Redis is away, and a Redis that falls silent counts as away. */
export const FAIL_FAST: RedisOptions = { enableOfflineQueue: false, maxRetriesPerRequest: 0, socketTimeout: 3000 };

const PROBE_INTERVAL = 1000;
/** How long a health check waits for its own probe, before it goes by the one before. */
const PROBE_PATIENCE = 500;
const MAXIMUM_REASONS = 20;
/** ioredis's words for a command that met no connection. The reason for that has been logged already. */
const CONSEQUENCE = /Stream isn't writeable|max retries per request|Connection is closed/;

export const isOutOfMemory = ({ message }: Error): boolean => /\bOOM\b/.test(message);

/** ioredis would take anything but a number for database 0. */
function checkDatabase(url: string): void {
  const { pathname, searchParams } = new URL(url);
  const database = pathname.slice(1) || searchParams.get('db') || '0';
  if (/^\d+\/?$/.test(database)) return;
  throw new XsltError('INVALID_ARGUMENT', '--redis: the database must be a number, as in redis://localhost/1');
}

/** A connection to the primary. It reconnects for ever, knows whether Redis takes writes, and logs why not. */
export class Connection {
  readonly redis: Client;
  private readonly firstAttempt: Promise<Error | undefined>;
  private readonly timer: NodeJS.Timeout;
  /** Those that were logged since Redis last worked. */
  private readonly reasons = new Set<string>();
  private refusal: Error | undefined;
  private probing: Promise<void> | undefined;

  /** `purpose` tells this process's connections apart in the log. */
  constructor(
    url: string,
    options: RedisOptions,
    private readonly purpose: string,
    private readonly log?: Log,
  ) {
    checkDatabase(url);
    this.redis = new Client(url, {
      Connector: PrimaryConnector,
      connectTimeout: 3000,
      retryStrategy: (attempts) => Math.min(100 * attempts, 1000),
      reconnectOnError: (error) => {
        if (!/\bREADONLY\b/.test(error.message)) return databaseFault(error) !== undefined;
        this.report(error);
        // 2 has the command wait for the new primary.
        return options.enableOfflineQueue === false ? 1 : 2;
      },
      ...options,
    });
    this.firstAttempt = new Promise((resolve) => {
      this.redis.on('ready', () => this.probe().then(() => resolve(undefined)));
      this.redis.on('error', (error) => {
        const fault = databaseFault(error) ?? error;
        this.report(fault);
        resolve(fault);
      });
      // A proxy with nothing behind it accepts a connection, and closes it without an error.
      this.redis.once('close', () => resolve(new Error('the connection was closed')));
    });
    this.timer = setInterval(() => this.probe(), PROBE_INTERVAL).unref();
  }

  get isConnected(): boolean {
    return this.redis.status === 'ready';
  }

  get state(): 'up' | 'full' | 'down' {
    if (!this.isConnected) return 'down';
    if (this.refusal === undefined) return 'up';
    return isOutOfMemory(this.refusal) ? 'full' : 'down';
  }

  /** The last probe may have come just before a failover. */
  async currentState(): Promise<Connection['state']> {
    await Promise.race([this.probe(), sleep(PROBE_PATIENCE, undefined, { ref: false })]);
    return this.state;
  }

  /** Waits for the first attempt to connect, and gives its error. It throws, and closes, if no attempt can succeed. */
  async start(): Promise<Error | undefined> {
    const fault = await this.firstAttempt;
    if (!(fault instanceof UnusableRedis)) return fault;
    this.close();
    throw new XsltError('INVALID_ARGUMENT', `--redis: ${fault.message}`);
  }

  /** Logs each reason once, until Redis works again. */
  report({ message, code }: NodeJS.ErrnoException): void {
    const reason = message || `${code}`;
    if (CONSEQUENCE.test(reason) || this.reasons.has(reason) || this.reasons.size >= MAXIMUM_REASONS) return;
    this.reasons.add(reason);
    this.log?.warn({ connection: this.purpose, reason }, 'Redis cannot be used');
  }

  close(): void {
    clearInterval(this.timer);
    this.redis.closeWithCopies();
  }

  private probe(): Promise<void> {
    if (!this.isConnected) return Promise.resolve();
    // A write that changes nothing, since the key never exists. A replica, or a Redis that is full, refuses it.
    this.probing ??= this.redis
      .set(`${KEY_PREFIX}:probe`, '', 'XX')
      .then(
        () => undefined,
        (error: Error) => error,
      )
      .then((refusal) => {
        [this.refusal, this.probing] = [refusal, undefined];
        if (refusal !== undefined) return this.report(refusal);
        if (this.reasons.size > 0) this.log?.info({ connection: this.purpose }, 'Redis is back');
        this.reasons.clear();
      });
    return this.probing;
  }
}
