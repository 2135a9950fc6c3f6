import type { Resource } from '../../engine/host.js';

export type SourceFormat = 'xml' | 'html' | 'json';

function startsWithDeclaration({ bytes }: Resource): boolean {
  return /^(\xef\xbb\xbf)?\s*<(\?xml|rss[\s>]|feed[\s>])/.test(String.fromCharCode(...bytes.subarray(0, 64)));
}

/** The format that a media type or, failing that, a file name points to. */
export function formatOf(resource: Resource): SourceFormat {
  const { uri, mediaType } = resource;
  if (mediaType !== undefined) {
    const type = mediaType.split(';')[0].trim().toLowerCase();
    if (/[/+]xml$/.test(type)) return 'xml';
    if (/[/+]json$/.test(type)) return 'json';
    // Feeds are often served as text/html. XHTML served so is HTML, as in a browser.
    if (type === 'text/html') return startsWithDeclaration(resource) && !mentionsHtml(resource) ? 'xml' : 'html';
  }
  return uri === '' ? 'xml' : formatOfName(uri);
}

/** The format that the ending of a path or URL points to. */
export function formatOfName(name: string): SourceFormat {
  const extension = /^[^?#]*\.(html?|json)(?:\.gz)?(?:[?#]|$)/i.exec(name)?.[1].toLowerCase();
  return extension === undefined ? 'xml' : extension === 'json' ? 'json' : 'html';
}

function mentionsHtml({ bytes }: Resource): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 1024));
  return /<(?:!DOCTYPE\s+)?([a-z][^\s>]*)/i.exec(start)?.[1].toLowerCase() === 'html';
}
