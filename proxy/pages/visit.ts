import type { IncomingHttpHeaders, IncomingMessage, RequestListener } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { XsltError } from '../../library/base/errors.js';
import { unescaped } from '../../library/files/uris.js';
import { firstOf } from '../http/header-lists.js';
import { isHandshake, type Login, loginOf } from '../http/logins.js';
import { cookiesAfter } from './cookies.js';
import { type Asker, subrequest } from './subrequest.js';

/** What belongs to one request or one connection, and says nothing of who is asking. */
const OWN_HEADERS =
  /^(:.*|accept(-encoding)?|(content|if|sec-fetch)-.*|range|cache-control|pragma|expect|origin|upgrade.*|connection|keep-alive|te|trailer|transfer-encoding)$/;

/** With these, a visitor or a gateway in front says who is asking. */
const CREDENTIALS = /cookie|auth|user(?!-agent)|token|session|key|cert|mail/;
/** Of a reply that is not wanted. Reading it to its end keeps the site's connection, and a login on it. */
const MOST_SKIPPED = 2 ** 20;

/** Where a request came to, as its server sees it. */
export interface Route {
  /** The path and query, as they were sent. */
  readonly target: string;
  /** As the visitor knows it. */
  origin(): string;
  readonly site: RequestListener;
}

/** The path of a request's target as patterns see it: decoded, and without the query. */
export const pathOf = (target: string): string => unescaped(target.split('?', 1)[0]);

async function skip(reply: IncomingMessage): Promise<void> {
  let size = 0;
  for await (const { length } of reply) {
    size += length;
    if (size > MOST_SKIPPED) return;
  }
}

/** One visitor's request for a page, and the means to ask the site for more in that visitor's name. */
export class Visit implements Asker {
  /** The page's address, as the visitor knows it. */
  readonly url: URL;
  readonly target: string;
  readonly site: RequestListener;
  readonly socket: TLSSocket;
  readonly login: Login | undefined;
  /** Those that go with every request on the visitor's behalf. */
  private readonly headers: IncomingHttpHeaders = {};
  /** The fingerprint of the visitor's TLS certificate. */
  private readonly certificate: string | undefined;
  private settings: readonly string[] = [];

  constructor(
    readonly request: IncomingMessage,
    { target, origin, site }: Route,
  ) {
    const { headers } = request;
    this.target = target;
    this.site = site;
    this.socket = request.socket as TLSSocket;
    this.login = loginOf(request);
    this.certificate = this.socket.getPeerCertificate?.()?.fingerprint256;
    for (const name in headers) {
      // A handshake is not repeated: that would end the login that it made.
      if (!OWN_HEADERS.test(name) && !(name === 'authorization' && isHandshake(headers[name])))
        this.headers[name] = headers[name];
    }
    this.headers.host ??= firstOf(headers[':authority']) ?? 'localhost';
    this.url = new URL(`${URL.parse(origin())?.origin ?? 'http://localhost'}/${target.slice(1)}`);
  }

  /** What the site knows of the visitor apart from headers. */
  get connection(): string {
    return `${this.socket.remoteAddress} ${this.login?.id} ${this.certificate}`;
  }

  /** Whether the site may know who the visitor is. */
  get hasCredentials(): boolean {
    if (this.login !== undefined || this.certificate !== undefined || this.settings.length > 0) return true;
    return Object.keys(this.headers).some((name) => CREDENTIALS.test(name));
  }

  /** Whether the visitor has asked for nothing to come from a cache, as a reload does. */
  get isReload(): boolean {
    const { 'cache-control': control = '', pragma = '' } = this.request.headers;
    return /no-cache|max-age=0/i.test(control + pragma);
  }

  /** The page's own Set-Cookie counts for its stylesheet, as after logging in. */
  takeCookies(settings: readonly string[]): void {
    this.settings = settings;
  }

  /** Those that go with a request for this path and query. */
  headersFor(path: string): IncomingHttpHeaders {
    if (this.settings.length === 0) return this.headers;
    const { cookie: before, ...others } = this.headers;
    const cookie = cookiesAfter(before, this.settings, this.url.pathname, path.split('?', 1)[0]);
    return cookie === '' ? others : { ...others, cookie };
  }

  /** `read` has until the same deadline. Whatever it leaves of the reply is dropped. */
  async ask<T>(
    { method = 'GET', path, headers, timeout }: Question,
    read: (reply: IncomingMessage) => T | Promise<T>,
  ): Promise<T> {
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), timeout);
    let reply: IncomingMessage | undefined;
    try {
      const { signal } = controller;
      const send = (more?: IncomingHttpHeaders) =>
        subrequest(this, { method, path, headers: { ...this.headersFor(path), ...headers, ...more }, signal });
      reply = await send();
      // Some sites want a Kerberos ticket with every request.
      const { authorization } = this.request.headers;
      if (reply.statusCode === 401 && isHandshake(authorization)) {
        await skip(reply);
        reply = await send({ authorization });
      }
      const value = await read(reply);
      if (this.login !== undefined && reply.readable) await skip(reply);
      return value;
    } catch (cause) {
      const isLate = controller.signal.aborted;
      if (cause instanceof XsltError && !isLate) throw cause;
      const reason = isLate ? `no whole answer came within ${timeout} ms` : (cause as Error).message;
      throw new XsltError('FETCH_FAILED', `cannot fetch ${path}: ${reason}`, { cause });
    } finally {
      clearTimeout(timer);
      reply?.destroy();
    }
  }
}

interface Question {
  readonly method?: string;
  readonly path: string;
  readonly headers: IncomingHttpHeaders;
  readonly timeout: number;
}
