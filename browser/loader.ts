/** Loads what a stylesheet refers to, from the page's own origin alone, as browsers did. */
import { utf8Bytes, utf8Text, writeLatin1 } from '#platform';
import { type Reference, type Resource, XsltError } from '../engine/host.js';

/** A script may have taken the name `origin`. A blank frame has its parent's, which its location does not tell. */
const ownOrigin = (): string => (location.protocol === 'about:' ? origin : location.origin);

/** The modules that `fetchModules` has got, by URL. */
const fetched = new Map<string, Resource>();

/** Text that is already decoded, whatever its XML declaration says. */
export function textResource(text: string, uri: string): Resource {
  return { uri, bytes: utf8Bytes(text), charset: 'utf-8' };
}

/** The URL that a reference stands for, if a page of this origin may read it. */
export function permittedUrl(href: string, base: string, origin: string): string {
  if (!URL.canParse(href, base)) throw new XsltError('NOT_FOUND', `"${href}" is not a valid URL`);
  const url = new URL(href, base);
  if (url.origin === origin || url.protocol === 'data:') return url.href;
  throw new XsltError('ACCESS_DENIED', `${url} is not on the page's own origin`, {
    hint: `serve a copy of it from ${origin}`,
  });
}

function failure(url: string, status: number): XsltError {
  const refusal = "the request failed, or a Content-Security-Policy refused it: connect-src must allow 'self'";
  const reason = status === 0 ? refusal : `the server answered ${status}`;
  return new XsltError('FETCH_FAILED', `${url} cannot be loaded: ${reason}`);
}

/** Browsers obey the header's charset for a stylesheet, and for nothing else. */
function stylesheetResource(uri: string, bytes: Uint8Array, contentType: string | null): Resource {
  const charset = /;\s*charset="?([\w.:-]+)/i.exec(contentType ?? '')?.[1];
  const hasMark = bytes[0] === 0xef || bytes[0] >= 0xfe;
  return { uri, bytes, charset: hasMark ? undefined : charset };
}

/**
 * A request that blocks can give only text. Its bytes are read as x-user-defined, which keeps each in the low half of
 * a character, unless a byte-order mark makes the browser decode them after all.
 */
function bytesOf(text: string): Uint8Array | undefined {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these show UTF-16 with no mark, and ISO-2022-JP
  if (/[\x80-\uf77f\uf800-\uffff]/.test(text) || !/[\0\x1b\uf780-\uf7ff]/.test(text)) return undefined;
  const bytes = new Uint8Array(text.length);
  writeLatin1(bytes, 0, text);
  return bytes;
}

export function load({ href, base, purpose }: Reference): Resource {
  const url = permittedUrl(href, base, ownOrigin());
  const known = purpose === 'stylesheet' && fetched.get(url);
  if (known) return known;
  const request = new XMLHttpRequest();
  try {
    request.open('GET', url, false);
    request.overrideMimeType('text/plain; charset=x-user-defined');
    request.send();
  } catch {
    throw failure(url, 0);
  }
  if (request.status >= 300) throw failure(url, request.status);
  const uri = permittedUrl(request.responseURL, url, ownOrigin());
  const bytes = bytesOf(request.responseText);
  if (bytes === undefined) return textResource(request.responseText, uri);
  return stylesheetResource(uri, bytes, purpose === 'stylesheet' ? request.getResponseHeader('content-type') : null);
}

/** As `load`, without blocking the page. */
async function fetchStylesheet(url: string): Promise<Resource> {
  const headers = { accept: 'text/xml, application/xml, text/xsl, */*;q=0.1' };
  const response = await fetch(url, { mode: 'same-origin', headers }).catch(() => undefined);
  if (!response?.ok) throw failure(url, response?.status ?? 0);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return stylesheetResource(response.url || url, bytes, response.headers.get('content-type'));
}

const MODULE_TAG = /<!--.*?-->|<(?:[\w.-]+:)?(?:import|include)\s+href\s*=\s*(["'])([^&<]*?)\1/gs;

/**
 * A stylesheet, with the modules that it seems to name made ready for `load`. They come side by side, and one that
 * hangs does not freeze the page. Any that fails is left for `load` to report, if it is needed.
 */
export async function fetchModules(
  href: string,
  base: string,
  seen = new Set<string>(),
): Promise<Resource | undefined> {
  const url = permittedUrl(href, base, ownOrigin());
  if (seen.has(url)) return undefined;
  seen.add(url);
  const resource = await fetchStylesheet(url);
  fetched.set(url, resource);
  const named = [...utf8Text(resource.bytes).matchAll(MODULE_TAG)].flatMap((match) => match[2] ?? []);
  await Promise.all(named.map((each) => fetchModules(each, resource.uri, seen).catch(() => {})));
  return resource;
}

/** A document that is no stylesheet, without blocking the page. */
export async function fetchResource(href: string): Promise<Resource> {
  return fetchStylesheet(permittedUrl(href, location.href, ownOrigin()));
}
