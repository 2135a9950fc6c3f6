import type { IncomingHttpHeaders } from 'node:http';
import { LRUCache } from 'lru-cache';
import { directivesOf, membersOf } from '../http/header-lists.js';
import { statedLifetime } from './lifetimes.js';
import type { SiteReply } from './site-reply.js';

/** Headers that differ from one request of a visitor to the next. A reply that varies by one is not kept. */
const PASSING =
  /^(\*|referer|priority|trace(parent|state)|baggage|sentry-trace|cf-ray|x-(b3-.*|varnish|request-start|cloud-trace-context|(request|correlation|amzn-trace|amz-cf)-id))$/i;

interface Copy {
  readonly reply: SiteReply;
  readonly lifetime: number;
}

export interface SiteCacheSettings {
  readonly size: number;
  /** The longest that a copy is used without asking the site. */
  readonly ttl: number;
  /** The lifetime of a reply that states none, to a visitor with no credentials. */
  readonly assumedTtl: number;
}

/** Everything by which the site could tell one visitor from another. */
export function identityOf(connection: string, headers: IncomingHttpHeaders): string {
  let identity = connection;
  for (const name in headers) if (!PASSING.test(name)) identity += `\n${name}:${headers[name]}`;
  return identity;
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
  private readonly flights = new Map<string, { began: number; copy: Promise<Copy> }>();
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
    { isReload, hasCredentials }: { readonly isReload: boolean; readonly hasCredentials: boolean },
    ask: (conditions: IncomingHttpHeaders) => Promise<SiteReply>,
  ): Promise<SiteReply> {
    const began = performance.now();
    const isFresh = ({ reply, lifetime }: Copy) => reply.asked > this.changed && began - reply.asked < lifetime;
    const copy = this.copies.get(key);
    if (copy && !isReload && isFresh(copy)) return copy.reply;
    const joined = this.flights.get(key);
    if (joined !== undefined && !isReload && joined.began > this.changed && copy?.lifetime !== 0) {
      const got = await joined.copy.catch(() => undefined);
      if (got !== undefined && mayShare(got.reply) && got.lifetime > 0 && isFresh(got)) return got.reply;
    }
    const assumed = hasCredentials ? 0 : this.settings.assumedTtl;
    const flight = {
      began,
      copy: ask(conditionsFor(copy?.reply.headers)).then((got) => this.keep(key, got, copy, assumed)),
    };
    this.flights.set(key, flight);
    return (await flight.copy.finally(() => this.flights.get(key) === flight && this.flights.delete(key))).reply;
  }

  private keep(key: string, got: SiteReply, earlier: Copy | undefined, assumed: number): Copy {
    const known = got.status === 304 ? earlier?.reply : undefined;
    const reply = known ? { ...known, asked: got.asked, headers: { ...known.headers, age: '0', ...got.headers } } : got;
    const copy = {
      reply,
      lifetime: Math.max(0, Math.min(this.settings.ttl, statedLifetime(reply.headers) ?? assumed)),
    };
    const isOfUse = copy.lifetime > 0 || Object.keys(conditionsFor(reply.headers)).length > 0;
    if (reply.status === 200 && mayShare(reply) && isOfUse) this.copies.set(key, copy);
    else this.copies.delete(key);
    return copy;
  }
}
