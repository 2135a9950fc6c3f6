import { createServer, type IncomingHttpHeaders, type IncomingMessage, type RequestListener, request } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';

/** Who asks the site, and how the site is reached. */
export interface Asker {
  readonly site: RequestListener;
  readonly socket: Pick<Socket, 'remoteAddress' | 'remotePort' | 'remoteFamily'> & { encrypted?: boolean };
}

/** The visitor's headers have passed a limit already. */
const HEADER_BYTES = 2 ** 20;

/** One end of a connection in memory, with the methods of a socket that applications call. */
class End extends Duplex {
  other!: End;
  private resumeWriter: (() => void) | undefined = undefined;

  override _read(): void {
    const resume = this.resumeWriter;
    this.resumeWriter = undefined;
    resume?.();
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    process.nextTick(() => {
      if (chunk.length === 0 || this.other.destroyed || this.other.push(chunk)) done();
      else this.other.resumeWriter = done;
    });
  }

  override _final(done: () => void): void {
    this.other.push(null);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this._read();
    process.nextTick(() => this.other.push(null));
    done(error);
  }

  setTimeout = (): this => this;
  setNoDelay = (): this => this;
  setKeepAlive = (): this => this;
}

const sites = new WeakMap<object, RequestListener>();
/** It never listens: it only speaks HTTP on the connections that it is given. */
const server = createServer({ maxHeaderSize: HEADER_BYTES, requireHostHeader: false }, (incoming, response) =>
  sites.get(incoming.socket)?.(incoming, response),
);

export const isSubrequest = ({ socket }: IncomingMessage): boolean => socket instanceof End;

/**
 * Asks the site through its own handler, in memory. So its access rules apply, and it sees the visitor's address: over
 * loopback, a stylesheet would be given whatever the site keeps for local clients.
 */
export function subrequest(
  { site, socket }: Asker,
  options: { method: string; path: string; headers: IncomingHttpHeaders; signal: AbortSignal },
): Promise<IncomingMessage> {
  const [near, far] = [new End(), new End()];
  const { remoteAddress, remotePort, remoteFamily, encrypted } = socket;
  Object.assign(near, { other: far });
  Object.assign(far, { other: near, remoteAddress, remotePort, remoteFamily, encrypted });
  sites.set(far, site);
  server.emit('connection', far);
  return new Promise((resolve, reject) => {
    request({ ...options, maxHeaderSize: HEADER_BYTES, createConnection: () => near as unknown as Socket }, resolve)
      .on('error', reject)
      .end();
  });
}
