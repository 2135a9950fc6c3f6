import type { IncomingHttpHeaders } from 'node:http';
import { LRUCache } from 'lru-cache';
import { directivesOf, membersOf } from './header-lists.js';
import type { SiteReply } from './site-reply.js';

/** Headers that differ from one request of a visitor to the next. A reply that varies by one is not kept. */
const PASSING =
  /^(\*|referer|priority|trace(parent|state)|baggage|sentry-trace|cf-ray|x-(b3-.*|varnish|request-start|cloud-trace-context|(request|correlation|amzn-trace|amz-cf)-id))$/i;

interface Copy {
  readonly reply: SiteReply;
  /** When the site was last asked for it. */
  readonly asked: number;
  readonly lifetime: number;
}

export interface SiteCacheSettings {
  readonly size: number;
  /** The longest that a copy is used without asking the site. */
  readonly ttl: number;
  /** The lifetime of a reply that states none. */
  readonly assumedTtl: number;
}

/** Everything by which the site could tell one visitor from another. */
export function identityOf(address: string | undefined, headers: IncomingHttpHeaders): string {
  let identity = `${address}`;
  for (const name in headers) if (!PASSING.test(name)) identity += `\n${name}:${headers[name]}`;
  return identity;
}

/** In milliseconds, if the reply states one (RFC 9111, section 4.2.1). */
export function statedLifetime(headers: IncomingHttpHeaders): number | undefined {
  const directives = directivesOf(headers['cache-control']);
  if (directives.has('no-cache') || /no-cache/i.test(headers.pragma ?? '')) return 0;
  const age = 1000 * (Number(headers.age) || 0);
  if (directives.has('max-age')) return 1000 * (Number(directives.get('max-age')) || 0) - age;
  if (headers.expires === undefined) return undefined;
  return (Date.parse(headers.expires) - (Date.parse(headers.date ?? '') || Date.now()) || 0) - age;
}

/** Whether the site says, or shows by setting a cookie, that a reply is for one visitor. */
export function isPrivate(headers: IncomingHttpHeaders): boolean {
  const directives = directivesOf(headers['cache-control']);
  return directives.has('private') || directives.has('no-store') || headers['set-cookie'] !== undefined;
}

const mayShare = ({ headers }: SiteReply): boolean =>
  !isPrivate(headers) && !membersOf(headers.vary).some((name) => PASSING.test(name));

function conditionsFor({ etag, 'last-modified': modified }: IncomingHttpHeaders = {}): IncomingHttpHeaders {
  if (etag !== undefined) return { 'if-none-match': etag };
  return modified === undefined ? {} : { 'if-modified-since': modified };
}

/**
 * The site's stylesheets and documents, kept for each visitor apart, as their browsers kept them. A site that was
 * built with no proxy in mind need not mark what is private, so no header makes one visitor's copy serve another.
 */
export class SiteCache {
  private readonly copies: LRUCache<string, Copy>;
  private readonly flights = new Map<string, { began: number; reply: Promise<SiteReply> }>();
  private changed = 0;

  constructor(private readonly settings: SiteCacheSettings) {
    const sizeCalculation = ({ reply }: Copy, key: string) => reply.bytes.length + key.length + 1024;
    this.copies = new LRUCache({ maxSize: settings.size, sizeCalculation });
  }

  /** A request may have changed the site, so every copy has to be confirmed before its next use. */
  invalidate(): void {
    this.changed = performance.now();
  }

  /** `ask` gets the headers of a conditional request. */
  async get(
    key: string,
    mustConfirm: boolean,
    ask: (conditions: IncomingHttpHeaders) => Promise<SiteReply>,
  ): Promise<SiteReply> {
    const copy = this.copies.get(key);
    const began = performance.now();
    if (copy && !mustConfirm && copy.asked > this.changed && began - copy.asked < copy.lifetime) return copy.reply;
    const joined = this.flights.get(key);
    if (joined !== undefined && !mustConfirm && joined.began > this.changed) {
      const reply = await joined.reply;
      if (mayShare(reply)) return reply;
    }
    const flight = {
      began,
      reply: ask(conditionsFor(copy?.reply.headers)).then((got) => this.keep(key, got, copy, began)),
    };
    this.flights.set(key, flight);
    return flight.reply.finally(() => this.flights.get(key) === flight && this.flights.delete(key));
  }

  private keep(key: string, got: SiteReply, copy: Copy | undefined, asked: number): SiteReply {
    const { ttl, assumedTtl } = this.settings;
    const isConfirmed = got.status === 304 && copy !== undefined;
    const reply = isConfirmed ? { ...copy.reply, headers: { ...copy.reply.headers, age: '0', ...got.headers } } : got;
    const lifetime = Math.min(ttl, statedLifetime(reply.headers) ?? assumedTtl);
    if (reply.status === 200 && mayShare(reply)) this.copies.set(key, { reply, asked, lifetime });
    else this.copies.delete(key);
    return reply;
  }
}
