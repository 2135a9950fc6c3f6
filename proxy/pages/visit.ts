import type { IncomingHttpHeaders, IncomingMessage, RequestListener } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { XsltError } from '../../library/base/errors.js';
import { unescaped } from '../../library/files/uris.js';
import { firstOf } from './header-lists.js';
import { type Asker, subrequest } from './subrequest.js';

/** What belongs to one request or one connection, and says nothing of who is asking. */
const OWN_HEADERS =
  /^(:.*|accept(-encoding)?|(content|if|sec-fetch)-.*|range|cache-control|pragma|expect|origin|upgrade.*|connection|keep-alive|te|trailer|transfer-encoding)$/;

/** The cookies that a browser would send once it had these Set-Cookie headers. */
function cookiesAfter(cookie: string | undefined, settings: readonly string[]): string {
  const nameOf = (pair: string) => pair.split('=')[0].trim();
  let pairs = cookie?.split(/;\s*/) ?? [];
  for (const setting of settings) {
    const [pair] = setting.split(';');
    const [maxAge, expires] = [/;\s*max-age=(-?\d+)/i, /;\s*expires=([^;]+)/i].map((each) => each.exec(setting)?.[1]);
    const isRemoved = maxAge === undefined ? Date.parse(expires ?? '') <= Date.now() : Number(maxAge) <= 0;
    pairs = pairs.filter((each) => nameOf(each) !== nameOf(pair)).concat(isRemoved ? [] : [pair.trim()]);
  }
  return pairs.join('; ');
}

/** The path of a request's target as patterns see it: decoded, and without the query. */
export const pathOf = (target: string): string => unescaped(target.split('?', 1)[0]);

/** One visitor's request for a page, and the means to ask the site for more in that visitor's name. */
export class Visit implements Asker {
  /** The page's address, as the visitor knows it. */
  readonly url: URL;
  /** Those that go with every request on the visitor's behalf. */
  readonly headers: IncomingHttpHeaders = {};
  readonly socket: TLSSocket;

  constructor(
    readonly request: IncomingMessage,
    /** The path and query, as they were sent. */
    readonly target: string,
    readonly site: RequestListener,
  ) {
    const { headers } = request;
    this.socket = request.socket as TLSSocket;
    for (const name in headers) if (!OWN_HEADERS.test(name)) this.headers[name] = headers[name];
    this.headers.host ??= firstOf(headers[':authority']) ?? 'localhost';
    const isSecure = this.socket.encrypted || firstOf(headers['x-forwarded-proto']) === 'https';
    const origin = `${isSecure ? 'https' : 'http'}://${firstOf(headers['x-forwarded-host']) ?? this.headers.host}`;
    this.url = new URL(`${URL.parse(origin)?.origin ?? 'http://localhost'}/${target.slice(1)}`);
  }

  /** Whether the visitor has asked for nothing to come from a cache, as a reload does. */
  get isReload(): boolean {
    const { 'cache-control': control = '', pragma = '' } = this.request.headers;
    return /no-cache|max-age=0/i.test(control + pragma);
  }

  /** The page's own Set-Cookie counts for its stylesheet, as after logging in. */
  takeCookies(settings: readonly string[]): void {
    const cookie = cookiesAfter(this.headers.cookie, settings);
    if (cookie === '') delete this.headers.cookie;
    else this.headers.cookie = cookie;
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
      reply = await subrequest(this, { method, path, headers: { ...this.headers, ...headers }, signal });
      return await read(reply);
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
