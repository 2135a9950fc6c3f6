/** Between the addresses that visitors use and those of the origin, which may have a path of its own. */
import type { IncomingMessage } from 'node:http';
import { unescaped } from '../../library/files/uris.js';
import type { Headers } from './relayed-headers.js';

const prefixOf = (target: URL): string => target.pathname.replace(/\/$/, '');

function withoutPrefix(path: string, target: URL): string | undefined {
  const prefix = prefixOf(target);
  return path === prefix ? '/' : path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : undefined;
}

/** `root` is the target's path, with or without a last slash. */
export const pathOnOrigin = (requested: string, root: string): string =>
  /^\/(\?|$)/.test(requested) ? root + requested.slice(1) : root.replace(/\/$/, '') + requested;

/** The scheme is passed over, since TLS may end in front of the proxy. */
const isAt = (url: URL, host: string | undefined): boolean => url.host === host && /^https?:$/.test(url.protocol);

/** The path at which the proxy offers a URL of the origin, with its query. */
export function pathOnProxy(url: URL, target: URL): string | undefined {
  const path = isAt(url, target.host) ? withoutPrefix(url.pathname, target) : undefined;
  return path === undefined ? undefined : path + url.search;
}

/**
 * Where the visitor reaches a URL that the site means as its own. A site may name itself as the proxy does, as the
 * visitor does, or by the visitor's host name and its own port, which is what nginx does.
 */
function originForVisitor(url: URL, target: URL, own: string): string | undefined {
  const visitors = URL.parse(own);
  if (isAt(url, visitors?.host)) return url.origin;
  const isMixed = url.hostname === visitors?.hostname && url.protocol === target.protocol && url.port === target.port;
  return isMixed || isAt(url, target.host) ? own : undefined;
}

/** If a reply only adds a last slash to the target's path, or takes it away: the path that the site wants. */
export function otherRoot(reply: IncomingMessage, sent: string, target: URL, own: string): string | undefined {
  const { statusCode, headers } = reply;
  if (target.pathname === '/' || headers.location === undefined || !/^30[1278]$/.test(`${statusCode}`))
    return undefined;
  const [from, to] = [new URL(target.origin + sent), URL.parse(headers.location, target.origin + sent)];
  if (to === null || originForVisitor(to, target, own) === undefined) return undefined;
  const areRoots = [from, to].every(({ pathname }) => withoutPrefix(pathname, target) === '/');
  return areRoots && from.pathname !== to.pathname && from.search === to.search ? to.pathname : undefined;
}

/** Whether a request might reach what lies beside the target's path. Some servers decode, or drop `;...`, first. */
export function leavesTarget(requested: string, target: URL): boolean {
  if (target.pathname === '/') return false;
  const path = requested.split('?', 1)[0].replace(/%(2e|2f|5c|3b)/gi, unescaped);
  return /[\\/]\.\.([\\/;#]|$)/.test(path);
}

/** A reference in a header of the origin's, as it must be for the visitor. `own` is the proxy's origin. */
function onProxy(reference: string, target: URL, own: string, sent: string): string {
  const isAbsolute = /^([a-z][a-z\d+.-]*:|\/\/)/i.test(reference);
  const needsChange = isAbsolute || (reference.startsWith('/') && target.pathname !== '/');
  const url = needsChange ? URL.parse(reference, target.href) : null;
  if (url === null) return reference;
  const [origin, path] = [originForVisitor(url, target, own), withoutPrefix(url.pathname, target)];
  if (origin === undefined || path === undefined) return reference;
  // A site that insists on TLS for the very address that it was asked for would only say so again.
  if (url.protocol !== target.protocol && url.pathname + url.search === sent) {
    if (isAt(url, target.host) && !own.startsWith(url.protocol)) return reference;
  }
  return `${isAbsolute || path.startsWith('//') ? origin : ''}${path}${url.search}${url.hash}`;
}

/** A browser would refuse a cookie for the origin's domain, and not send back one for the origin's path. */
function cookieOnProxy(cookie: string, target: URL, own: string): string {
  const covers = (domain: string, host: string) => `.${host}`.endsWith(`.${domain.toLowerCase()}`);
  const ownHost = own.replace(/^.*\/\/|:\d+$/g, '');
  return cookie
    .replace(/;\s*domain=\.?([^;\s]*)/i, (whole, domain) =>
      covers(domain, target.hostname) && !covers(domain, ownHost) ? '' : whole,
    )
    .replace(/(;\s*path=)([^;\s]*)/i, (_, name, path) => name + (withoutPrefix(path, target) ?? path));
}

/** Keeps the redirects and the cookies of a reply on the proxy. `sent` is the path and query that it answers. */
export function keepOnProxy(headers: Headers, target: URL, own: string, sent: string): void {
  const change = (name: string, changed: (line: string) => string) => {
    const lines = headers[name];
    if (lines !== undefined) headers[name] = Array.isArray(lines) ? lines.map(changed) : changed(lines);
  };
  const moved = (reference: string) => onProxy(reference, target, own, sent);
  change('location', moved);
  change('content-location', moved);
  change('refresh', (line) => line.replace(/(?<=url=['"]?)[^'"]+/i, moved));
  change('set-cookie', (cookie) => cookieOnProxy(cookie, target, own));
}
