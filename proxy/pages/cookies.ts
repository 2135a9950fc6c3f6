/** What a page's own Set-Cookie does to the requests for its stylesheet (RFC 6265, sections 5.1.4 and 5.4). */

const nameOf = (pair: string): string => pair.split('=')[0].trim();

/** The last one counts. */
const attributeOf = (setting: string, name: string): string | undefined =>
  [...setting.matchAll(new RegExp(`;\\s*${name}\\s*=([^;]*)`, 'gi'))].at(-1)?.[1].trim();

function scopeOf(setting: string, pagePath: string): string {
  const path = attributeOf(setting, 'path');
  return path?.startsWith('/') ? path : pagePath.slice(0, pagePath.lastIndexOf('/')) || '/';
}

const covers = (scope: string, path: string): boolean =>
  path === scope || path.startsWith(scope.endsWith('/') ? scope : `${scope}/`);

function isRemoval(setting: string): boolean {
  const maxAge = attributeOf(setting, 'max-age') ?? '';
  return /^-?\d+$/.test(maxAge) ? Number(maxAge) <= 0 : Date.parse(attributeOf(setting, 'expires') ?? '') <= Date.now();
}

/** The Cookie header that a browser would send to `path`, once the page at `pagePath` had made these settings. */
export function cookiesAfter(
  cookie: string | undefined,
  settings: readonly string[],
  pagePath: string,
  path: string,
): string {
  const made = new Map<string, { scope: string; setting: string; pair: string }>();
  for (const setting of settings) {
    const [scope, pair] = [scopeOf(setting, pagePath), setting.split(';')[0].trim()];
    if (covers(scope, path)) made.set(`${nameOf(pair)}=${scope}`, { scope, setting, pair });
  }
  const fresh = [...made.values()].sort((left, right) => right.scope.length - left.scope.length);
  const kept = (cookie?.split(/;\s*/) ?? []).filter((old) => !fresh.some(({ pair }) => nameOf(pair) === nameOf(old)));
  return [...kept, ...fresh.filter(({ setting }) => !isRemoval(setting)).map(({ pair }) => pair)].join('; ');
}
