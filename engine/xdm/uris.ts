/* RFC 3986, on the text: nothing is escaped, and no case or port is changed. */

/** Scheme, authority, path, query and fragment, each with its delimiter (appendix B). */
const PARTS = /^([^:/?#]*:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;

const partsOf = (uri: string): (string | undefined)[] => (PARTS.exec(uri) as RegExpExecArray).slice(1);

export const isAbsoluteUri = (uri: string): boolean => SCHEME.test(uri);

/** Spaces and other characters that would have to be escaped are allowed, as they are in an IRI of XML. */
export function isUriReference(text: string): boolean {
  const [scheme, , , , fragment] = partsOf(text);
  return (scheme === undefined || SCHEME.test(scheme)) && !fragment?.includes('#', 1) && !/%(?![\da-f]{2})/i.test(text);
}

/** Section 5.2.4. */
function withoutDotSegments(path: string): string {
  const isRooted = path[0] === '/';
  const segments = path.slice(isRooted ? 1 : 0).split('/');
  const kept: string[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === '..') kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (index === segments.length - 1) kept.push('');
  }
  return (isRooted ? '/' : '') + kept.join('/');
}

/** Section 5.2. An absolute URI stays as it is. Undefined if `relative` is no URI, or needs a base that it lacks. */
export function resolveUri(relative: string, base: string): string | undefined {
  if (!isUriReference(relative)) return undefined;
  if (isAbsoluteUri(relative)) return relative;
  if (!isAbsoluteUri(base)) return undefined;
  const [, authority, path = '', query, fragment = ''] = partsOf(relative);
  const [scheme, baseAuthority = '', basePath = '', baseQuery = ''] = partsOf(base);
  if (authority === undefined && path === '')
    return scheme + baseAuthority + basePath + (query ?? baseQuery) + fragment;
  const folder = baseAuthority !== '' && basePath === '' ? '/' : basePath.slice(0, basePath.lastIndexOf('/') + 1);
  const merged = authority !== undefined || path[0] === '/' ? path : folder + path;
  return scheme + (authority ?? baseAuthority) + withoutDotSegments(merged) + (query ?? '') + fragment;
}
