import type { IncomingHttpHeaders } from 'node:http';
import { XsltError } from '../../library/base/errors.js';
import type { Fetcher, RemoteReply, RemoteRequest } from '../../library/remote/remote-types.js';
import { contentTypeOf } from '../../library/remote/reply-headers.js';
import { identityOf, type SiteCache } from './site-cache.js';
import { contentOf, digestOf, type SiteReply } from './site-reply.js';
import type { Visit } from './visit.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAXIMUM_REDIRECTS = 10;
const ASKING = { accept: 'text/xml, application/xml, */*;q=0.8', 'accept-encoding': 'gzip, br' };

export interface Sources {
  readonly cache: SiteCache;
  /** For other origins. It is given nothing of the visitor's. */
  readonly remote: Fetcher;
  readonly allowed: readonly string[];
  readonly timeout: number;
  readonly maximumBytes: number;
  /** The path at which the proxy offers a URL, if that is the site's own address behind the proxy. */
  readonly ownPath?: (url: URL) => string | undefined;
}

/** The stylesheets and documents of one page. */
export class PageDocuments {
  /** Every answer of the site that had a part in the page, refusals and redirects included. */
  readonly replies: SiteReply[] = [];
  /** Of the content, by URL. */
  readonly digests = new Map<string, string>();
  private readonly identity: string;

  constructor(
    private readonly visit: Visit,
    private readonly sources: Sources,
  ) {
    this.identity = identityOf(visit.socket.remoteAddress, visit.headers);
  }

  async fetch(asked: string, expect: RemoteRequest['expect'] = 'xml'): Promise<RemoteReply> {
    let url = new URL(asked);
    for (let redirects = 0; redirects <= MAXIMUM_REDIRECTS; redirects++) {
      const path = this.pathOnSite(url);
      if (path === undefined) return this.fromElsewhere(asked, url, expect);
      const key = `${path}\n${this.identity}`;
      const reply = await this.sources.cache.get(key, this.visit.isReload, (conditions) => this.ask(path, conditions));
      this.replies.push(reply);
      const { status, headers, bytes, digest } = reply;
      if (status === 200 || status === 203) {
        this.digests.set(asked, digest);
        return { url: asked, uri: url.href, bytes, ...contentTypeOf(headers), status: 'miss', age: 0 };
      }
      const { location } = headers;
      const next = REDIRECTS.includes(status) && location !== undefined ? URL.parse(location, url.href) : null;
      if (next === null) {
        throw new XsltError('FETCH_FAILED', `cannot fetch ${asked}: the site answered ${status}`, {
          originStatus: status,
        });
      }
      url = next;
    }
    throw new XsltError('FETCH_FAILED', `cannot fetch ${asked}: it redirects more than ${MAXIMUM_REDIRECTS} times`);
  }

  /** The scheme is passed over, since TLS may end in front of the proxy. */
  private pathOnSite(url: URL): string | undefined {
    const isOwn = url.host === this.visit.url.host && /^https?:$/.test(url.protocol);
    return isOwn ? url.pathname + url.search : this.sources.ownPath?.(url);
  }

  private ask(path: string, conditions: IncomingHttpHeaders): Promise<SiteReply> {
    const { visit, sources } = this;
    const headers = { ...ASKING, referer: visit.url.href, ...conditions };
    return visit.ask({ path, headers, timeout: sources.timeout }, async (reply) => {
      const { statusCode: status = 0, headers: given } = reply;
      const hasContent = status === 200 || status === 203;
      const content = hasContent ? await contentOf(reply, given['content-encoding'], sources.maximumBytes, path) : [];
      // A copy of its own: a thread is sent the whole of the memory that an array is a part of.
      const bytes = new Uint8Array(content);
      return { status, headers: given, bytes, digest: digestOf(bytes) };
    });
  }

  /** To a browser, a DTD or a document() of another origin merely failed to load, and the page went on without it. */
  private async fromElsewhere(asked: string, url: URL, expect: RemoteRequest['expect']): Promise<RemoteReply> {
    const { remote, allowed, maximumBytes } = this.sources;
    const reply = await remote({ url: url.href, allowed, expect, maximumBytes }).catch((cause) => {
      throw cause.code === 'ACCESS_DENIED' ? new XsltError('FETCH_FAILED', cause.message, { cause }) : cause;
    });
    this.digests.set(asked, digestOf(reply.bytes));
    return { ...reply, url: asked };
  }
}
