import { Redis, type RedisOptions } from 'ioredis';

/** An ioredis client that leaves nothing running, and neither do the copies that we and BullMQ make of it. */
export class Client extends Redis {
  private readonly copies: Client[] = [];

  constructor(
    private readonly url: string,
    options: RedisOptions,
  ) {
    super(url, options);
    // ioredis keeps the timer of a socket that has closed. It would end the next socket, and hold up the process's end.
    this.on('close', () => {
      const inner = this as unknown as { socketTimeoutTimer?: NodeJS.Timeout };
      clearTimeout(inner.socketTimeoutTimer);
      inner.socketTimeoutTimer = undefined;
    });
  }

  override duplicate(override?: Partial<RedisOptions>): Redis {
    const copy = new Client(this.url, { ...this.options, ...override });
    this.copies.push(copy);
    return copy;
  }

  /** For good: a client that has been told to reconnect would otherwise do so. */
  closeWithCopies(): void {
    for (const copy of this.copies) copy.closeWithCopies();
    this.options.retryStrategy = () => null;
    this.disconnect();
  }
}
