import type { IncomingHttpHeaders } from 'node:http';
import { parse } from 'content-type';
import { LRUCache } from 'lru-cache';

/** The headers of a request that choose between a page and its XML. */
export const NEGOTIATED = ['Accept', 'Sec-Fetch-Dest', 'Sec-Fetch-Mode'];

const NAVIGATIONS = ['document', 'iframe', 'frame', 'object', 'embed'];
/** Java sends this when a program has chosen nothing. */
const JAVA_DEFAULT = /^text\/html, ?image\/gif, ?image\/jpeg,/;
/** Browsers list these beside HTML, and mean a page or an image by them. */
const SHOWN_AS_THEY_ARE = ['application/xhtml+xml', 'image/svg+xml'];

export const isXml = (mediaType: string): boolean => /[/+]xml$|^text\/xsl$/.test(mediaType);

/** The quality of a type is that of the most exact range that covers it (RFC 9110, section 12.5.1). */
function ranksHtmlFirst(accept: string): boolean {
  if (JAVA_DEFAULT.test(accept)) return false;
  const qualities = new Map<string, number>();
  for (let start = 0; start < accept.length; ) {
    const { type, parameters, index } = parse(accept, { comma: true, start });
    qualities.set(type, Number(parameters.q ?? 1) || 0);
    start = index + 1;
  }
  const qualityOf = (type: string): number =>
    qualities.get(type) ?? qualities.get(type.replace(/\/.*/, '/*')) ?? qualities.get('*/*') ?? 0;
  const named = [...qualities.keys()].filter((type) => isXml(type) && !SHOWN_AS_THEY_ARE.includes(type));
  return ['application/xml', 'text/xml', ...named].every((type) => qualityOf('text/html') > qualityOf(type));
}

const verdicts = new LRUCache<string, boolean>({ max: 256, memoMethod: ranksHtmlFirst });

/** Whether a request is a browser's navigation, or ranks HTML strictly above every kind of XML. */
export function wantsPage(headers: IncomingHttpHeaders): boolean {
  const { 'sec-fetch-dest': destination, 'sec-fetch-mode': mode } = headers;
  // A download link navigates too, but to no destination.
  if (destination === undefined ? mode === 'navigate' : NAVIGATIONS.includes(destination as string)) return true;
  return Boolean(headers.accept) && verdicts.memo(headers.accept as string);
}

/** Search engines ask for a sitemap with a browser's Accept, so only their name tells them apart. */
export const isCrawler = (headers: IncomingHttpHeaders): boolean =>
  /(?<!cu)bot\b|crawl|spider|slurp|sitemap|inspectiontool/i.test(headers['user-agent'] ?? '');
