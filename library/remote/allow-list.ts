import { XsltError } from '../../engine/host.js';
import { isRemote, unescaped, withoutCredentials } from '../files/uris.js';

/** Throws unless this can stand in an allow-list. */
export function checkRemotePrefix(prefix: string): void {
  if (prefix === '*') return;
  const url = URL.canParse(prefix) ? new URL(prefix) : undefined;
  if (url === undefined || !isRemote(url.href) || url.hostname.includes('*')) {
    throw new XsltError(
      'INVALID_ARGUMENT',
      `${JSON.stringify(prefix)} is not a URL prefix: give one such as https://example.org/feeds/, or * alone`,
    );
  }
}

function covers(prefix: URL, url: URL): boolean {
  if (prefix.origin !== url.origin) return false;
  if (prefix.search !== '') return url.pathname === prefix.pathname && url.search.startsWith(prefix.search);
  if (prefix.pathname === '/' || url.pathname === prefix.pathname) return true;
  const folder = prefix.pathname.endsWith('/') ? prefix.pathname : `${prefix.pathname}/`;
  // Some servers decode %2F, or drop ";...", before they resolve "..".
  const climbs = /(^|[\\/])\.\.([\\/;]|$)/.test(unescaped(url.pathname.slice(folder.length)));
  return url.pathname.startsWith(folder) && !climbs;
}

export function refusal(url: URL, reason: string): XsltError {
  const remedy = `allow it with --allow-remote ${url.origin}/ or access.network`;
  return new XsltError('ACCESS_DENIED', `cannot fetch ${withoutCredentials(url.href)}: ${reason} (${remedy})`);
}

/** Throws for a URL that the list does not cover. One that only `*` covers must be at a public address. */
export function addressesAllowedFor(url: URL, allowed: true | readonly string[]): 'any' | 'public' {
  if (!isRemote(url.href)) {
    throw new XsltError('ACCESS_DENIED', `cannot fetch ${url.href}: only http and https URLs are fetched`);
  }
  if (allowed === true || allowed.some((prefix) => prefix !== '*' && covers(new URL(prefix), url))) return 'any';
  if (allowed.includes('*')) return 'public';
  throw refusal(url, 'it is not among the allowed URLs');
}
