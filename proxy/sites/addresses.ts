/** Between the addresses that visitors use and those of the origin, which may have a path of its own. */
import type { IncomingHttpHeaders } from 'node:http';
import { unescaped } from '../../library/files/uris.js';

const prefixOf = (target: URL): string => target.pathname.replace(/\/$/, '');

function withoutPrefix(path: string, target: URL): string | undefined {
  const prefix = prefixOf(target);
  return path === prefix ? '/' : path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : undefined;
}

/** The path at which the proxy offers a URL of the origin, with its query. */
export function pathOnProxy(url: URL, target: URL): string | undefined {
  const path = url.origin === target.origin ? withoutPrefix(url.pathname, target) : undefined;
  return path === undefined ? undefined : path + url.search;
}

/** Whether a request might reach what lies beside the target's path. Some servers decode, or drop `;...`, first. */
export function leavesTarget(requested: string, target: URL): boolean {
  if (target.pathname === '/') return false;
  const path = requested.split('?', 1)[0].replace(/%(2e|2f|5c|3b)/gi, unescaped);
  return /[\\/]\.\.([\\/;#]|$)/.test(path);
}

/** A reference in a header of the origin's, as it must be for the visitor. `own` is the proxy's origin. */
function onProxy(reference: string, target: URL, own: string): string {
  const isAbsolute = /^([a-z][a-z\d+.-]*:|\/\/)/i.test(reference);
  const needsChange = isAbsolute || (reference.startsWith('/') && target.pathname !== '/');
  const url = needsChange ? URL.parse(reference, target.href) : null;
  if (url === null) return reference;
  const path = pathOnProxy(url, target);
  return path === undefined ? reference : `${isAbsolute || path.startsWith('//') ? own : ''}${path}${url.hash}`;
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

/** Keeps the redirects and the cookies of a reply on the proxy. */
export function keepOnProxy(headers: IncomingHttpHeaders, target: URL, own: string): void {
  for (const name of ['location', 'content-location'] as const) {
    if (headers[name] !== undefined) headers[name] = onProxy(headers[name], target, own);
  }
  if (headers.refresh !== undefined) {
    headers.refresh = `${headers.refresh}`.replace(/(?<=url=['"]?)[^'"]+/i, (url) => onProxy(url, target, own));
  }
  if (headers['set-cookie'] !== undefined) {
    headers['set-cookie'] = headers['set-cookie'].map((cookie) => cookieOnProxy(cookie, target, own));
  }
}
