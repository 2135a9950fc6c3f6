import { createServer, type IncomingHttpHeaders, type IncomingMessage, type RequestListener, request } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { type Login, lendLogin } from '../http/logins.js';

/** Who asks the site, and how the site is reached. */
export interface Asker {
  readonly site: RequestListener;
  readonly socket: Socket;
  readonly login: Login | undefined;
}

/** The visitor's headers have passed a limit already. */
const HEADER_BYTES = 2 ** 20;

/** What a site may ask of a socket to learn about the visitor's connection. It gets the answers of the real one. */
const FACTS = `address localAddress localPort localFamily remoteAddress remotePort remoteFamily encrypted authorized
  authorizationError alpnProtocol servername getCertificate getCipher getEphemeralKeyInfo getPeerCertificate
  getPeerX509Certificate getProtocol getX509Certificate isSessionReused`.split(/\s+/);

/** One end of a connection in memory, with the methods of a socket that applications call. */
class End extends Duplex {
  other!: End;
  real: Socket | undefined = undefined;
  readonly bytesRead = 0;
  readonly bytesWritten = 0;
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
  ref = (): this => this;
  unref = (): this => this;
}

for (const name of FACTS) {
  Object.defineProperty(End.prototype, name, {
    get(this: End) {
      const value = this.real && Reflect.get(this.real, name);
      return typeof value === 'function' ? value.bind(this.real) : value;
    },
  });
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
  { site, socket, login }: Asker,
  options: { method: string; path: string; headers: IncomingHttpHeaders; signal: AbortSignal },
): Promise<IncomingMessage> {
  const [near, far] = [new End(), new End()];
  Object.assign(near, { other: far });
  Object.assign(far, { other: near, real: socket });
  if (login !== undefined) lendLogin(login, far);
  sites.set(far, site);
  server.emit('connection', far);
  return new Promise((resolve, reject) => {
    request({ ...options, maxHeaderSize: HEADER_BYTES, createConnection: () => near as unknown as Socket }, resolve)
      .on('error', reject)
      .end();
  });
}
