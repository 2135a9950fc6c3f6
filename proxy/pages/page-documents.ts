import type { IncomingHttpHeaders } from 'node:http';
import { XsltError } from '../../library/base/errors.js';
import type { Fetcher, RemoteReply, RemoteRequest } from '../../library/remote/remote-types.js';
import { contentTypeOf } from '../../library/remote/reply-headers.js';
import { guessedLifetime, type Part, partOf } from './lifetimes.js';
import { isStylesheet } from './prolog.js';
import { identityOf, type SiteCache } from './site-cache.js';
import { contentOf, digestOf, REDIRECTS, type SiteReply } from './site-reply.js';
import type { Visit } from './visit.js';

const MAXIMUM_REDIRECTS = 10;
const ASKING = { accept: 'text/xml, application/xml, */*;q=0.8', 'accept-encoding': 'gzip, br' };

export interface Sources {
  readonly cache: SiteCache;
  /** For other origins. It is given nothing of the visitor's. */
  readonly remote: Fetcher;
  readonly allowed: readonly string[];
  readonly timeout: number;
  /** How long a document of another origin is used without asking. */
  readonly remoteTtl: number;
  readonly maximumBytes: number;
  /** The path at which the proxy offers a URL, if that is the site's own address behind the proxy. */
  readonly ownPath?: (url: URL) => string | undefined;
}

/** The stylesheets and documents of one page. */
export class PageDocuments {
  /** Of the content, by URL. */
  readonly digests = new Map<string, string>();
  /** Every answer of the site that had a part in the page, refusals and redirects included. */
  readonly replies: SiteReply[] = [];
  /** Those for which the site gave no answer. */
  private readonly otherParts: Part[] = [];

  constructor(
    private readonly visit: Visit,
    private readonly sources: Sources,
    /** Is told of the bytes that the page holds, and throws if there is no room for them. */
    private readonly count: (bytes: number) => void,
  ) {}

  /** A stylesheet that is anybody's, and says nothing of caching, sets no limit. Data may change at any time. */
  get parts(): Part[] {
    const [now, { hasCredentials }] = [performance.now(), this.visit];
    const parts = this.replies.map(({ headers, asked, bytes }) =>
      partOf(headers, now - asked, !hasCredentials && isStylesheet(bytes) ? Infinity : guessedLifetime(headers)),
    );
    return [...parts, ...this.otherParts];
  }

  async fetch(asked: string, expect: RemoteRequest['expect'] = 'xml'): Promise<RemoteReply> {
    try {
      return await this.follow(asked, expect);
    } catch (cause) {
      const { code, message, originStatus } = cause as XsltError;
      // To a browser, a DTD or a document() of another origin merely failed to load, and the page went on without it.
      if (code === 'ACCESS_DENIED') throw new XsltError('FETCH_FAILED', message, { cause });
      // A page that lacks a part must not outlast the fault.
      if (originStatus === undefined || originStatus >= 500) this.otherParts.push(partOf({}, 0, 0));
      throw cause;
    }
  }

  private async follow(asked: string, expect: RemoteRequest['expect']): Promise<RemoteReply> {
    let url = new URL(asked);
    for (let redirects = 0; redirects <= MAXIMUM_REDIRECTS; redirects++) {
      const path = this.pathOnSite(url);
      if (path === undefined) return this.fromElsewhere(asked, url, expect);
      const reply = await this.fromSite(path);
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

  private async fromSite(path: string): Promise<SiteReply> {
    const { visit, sources } = this;
    let counted = 0;
    const count = (bytes: number) => {
      counted += bytes;
      this.count(bytes);
    };
    const key = `${path}\n${identityOf(visit.connection, visit.headersFor(path))}`;
    const reply = await sources.cache.get(key, visit, (conditions) => this.ask(path, conditions, count));
    this.count(reply.bytes.length - counted);
    return reply;
  }

  private ask(path: string, conditions: IncomingHttpHeaders, count: (bytes: number) => void): Promise<SiteReply> {
    const { visit, sources } = this;
    const headers = { ...ASKING, referer: visit.url.href, ...conditions };
    const asked = performance.now();
    return visit.ask({ path, headers, timeout: sources.timeout }, async (reply) => {
      const { statusCode: status = 0, headers: given } = reply;
      const hasContent = status === 200 || status === 203;
      const content = hasContent
        ? await contentOf(reply, given['content-encoding'], sources.maximumBytes, path, count)
        : Buffer.alloc(0);
      // A copy of its own: a thread is sent the whole of the memory that an array is a part of.
      const bytes = content.length === content.buffer.byteLength ? content : new Uint8Array(content);
      return { status, headers: given, bytes, digest: digestOf(bytes), asked };
    });
  }

  private async fromElsewhere(asked: string, url: URL, expect: RemoteRequest['expect']): Promise<RemoteReply> {
    const { remote, allowed, maximumBytes, remoteTtl } = this.sources;
    const reply = await remote({ url: url.href, allowed, expect, maximumBytes });
    this.count(reply.bytes.length);
    this.otherParts.push(partOf({}, reply.age, remoteTtl));
    this.digests.set(asked, digestOf(reply.bytes));
    return { ...reply, url: asked };
  }
}
