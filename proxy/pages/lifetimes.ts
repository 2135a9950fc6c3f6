/** How long caches may use a reply (RFC 9111, section 4.2), and so a page that was made from several. */
import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { directivesOf, membersOf } from '../http/header-lists.js';

/** What CDNs and nginx read in place of Cache-Control. */
export const FOR_SHARED_CACHES = /^(surrogate-control|x-accel-expires|.*cdn-cache-control)$/;

/** A file that went into a page. */
export interface Part {
  readonly directives: ReadonlyMap<string, string>;
  /** The seconds that it has left in a browser's cache, and in a shared one. */
  readonly left: number;
  readonly sharedLeft: number;
}

const dateOf = (headers: IncomingHttpHeaders): number => Date.parse(headers.date ?? '') || Date.now();

/** In milliseconds, if the reply states one. */
export function statedLifetime(headers: IncomingHttpHeaders, isShared = false): number | undefined {
  const directives = directivesOf(headers['cache-control']);
  if (directives.has('no-cache') || /no-cache/i.test(headers.pragma ?? '')) return 0;
  const age = 1000 * (Number(headers.age) || 0);
  const seconds = (isShared ? directives.get('s-maxage') : undefined) ?? directives.get('max-age');
  if (seconds !== undefined) return 1000 * (Number(seconds) || 0) - age;
  if (headers.expires === undefined) return undefined;
  return (Date.parse(headers.expires) - dateOf(headers) || 0) - age;
}

/** For a reply that states none, browsers take a tenth of the time since it last changed. */
export const guessedLifetime = (headers: IncomingHttpHeaders): number =>
  (dateOf(headers) - Date.parse(headers['last-modified'] ?? '')) / 10 || 0;

/** `age` is the time since it came, and `assumed` its lifetime if it states none, both in milliseconds. */
export function partOf(headers: IncomingHttpHeaders, age: number, assumed: number): Part {
  const leftIn = (isShared: boolean) =>
    Math.max(0, Math.floor((statedLifetime(headers, isShared) ?? assumed) / 1000) - Math.floor(age / 1000));
  return { directives: directivesOf(headers['cache-control']), left: leftIn(false), sharedLeft: leftIn(true) };
}

/** Lowers the numbers of the directives that have a limit here, and keeps the rest. */
const capped = (members: string[], limits: ReadonlyMap<string, number>): string[] =>
  members.map((member) => {
    const [name, value] = member.toLowerCase().replaceAll('"', '').split('=');
    const limit = limits.get(name);
    return limit !== undefined && !(Number(value) <= limit) ? `${name}=${limit}` : member;
  });

/** Cuts a page's lifetime to the least of its parts'. It never lengthens one. */
export function limitLifetime(response: ServerResponse, all: readonly Part[]): void {
  const parts = all.filter(({ left, sharedLeft }) => Number.isFinite(Math.min(left, sharedLeft)));
  const least = (of: (part: Part) => number) => parts.reduce((low, part) => Math.min(low, of(part)), Infinity);
  const own = directivesOf(response.getHeader('cache-control'));
  const inherited = ['no-cache', 'must-revalidate', 'proxy-revalidate'].filter(
    (name) => !own.has(name) && all.some(({ directives }) => directives.has(name)),
  );
  const shared = least(({ sharedLeft }) => sharedLeft);
  const everywhere = least(({ left, sharedLeft }) => Math.min(left, sharedLeft));
  const limits = new Map([
    ['max-age', own.has('s-maxage') ? least(({ left }) => left) : everywhere],
    ['s-maxage', shared],
  ]);
  for (const name of ['stale-while-revalidate', 'stale-if-error']) {
    limits.set(
      name,
      least(({ directives }) => Number(directives.get(name)) || 0),
    );
  }
  const mayChange = parts.some(({ directives }) => !directives.has('immutable'));
  const members = membersOf(response.getHeader('cache-control')).filter(
    (each) => !(mayChange && /^immutable$/i.test(each)),
  );
  if (own.size + inherited.length > 0) {
    response.setHeader(
      'cache-control',
      [...(parts.length > 0 ? capped(members, limits) : members), ...inherited].join(', '),
    );
  }
  if (parts.length === 0) return;
  const end = (Date.parse(`${response.getHeader('date')}`) || Date.now()) + 1000 * everywhere;
  if (Date.parse(`${response.getHeader('expires')}`) > end) response.setHeader('expires', new Date(end).toUTCString());
  limits.set('max-age', shared);
  for (const name of response.getHeaderNames().filter((each) => FOR_SHARED_CACHES.test(each))) {
    const value = response.getHeader(name);
    if (name !== 'x-accel-expires') response.setHeader(name, capped(membersOf(value), limits).join(', '));
    else if (!(Number(value) <= shared)) response.setHeader(name, shared);
  }
}
