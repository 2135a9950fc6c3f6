/** The headers that pass from one connection to the next (RFC 9110, section 7.6). */
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';

/** A header that came on several lines is a list of them. */
export type Headers = Record<string, string | string[] | undefined>;

const HOP_BY_HOP = new Set([
  'connection',
  'keep-alive',
  'proxy-connection',
  'proxy-authorization',
  'te',
  'trailer',
  'upgrade',
]);
/** Connection cannot take these away: without them, a body would be read as the next request. */
const ESSENTIAL = /^(host|content-length|transfer-encoding|x-forwarded-.*|x-real-ip)$/;

function endToEnd({ connection = 'close' }: IncomingHttpHeaders): (name: string) => boolean {
  const named = connection === 'close' || connection === 'keep-alive' ? [] : connection.toLowerCase().split(/\s*,\s*/);
  return (name) => !HOP_BY_HOP.has(name) && (!named.includes(name) || ESSENTIAL.test(name));
}

export function headersForSite({ headers, httpVersion }: IncomingMessage): Headers {
  const passes = endToEnd(headers);
  const kept: Headers = {};
  for (const name in headers) if (passes(name)) kept[name] = headers[name];
  kept.via = `${kept.via ? `${kept.via}, ` : ''}${httpVersion} xsltkit`;
  return kept;
}

/** Lines stay apart, since browsers read one challenge from each WWW-Authenticate. Node chunks the body anew. */
export function headersForVisitor({ headers, rawHeaders }: IncomingMessage): Headers {
  const passes = endToEnd(headers);
  const kept: Headers = {};
  for (let at = 0; at < rawHeaders.length; at += 2) {
    const [name, value] = [rawHeaders[at].toLowerCase(), rawHeaders[at + 1]];
    if (!passes(name) || (name === 'transfer-encoding' && /^chunked$/i.test(value))) continue;
    kept[name] = Object.hasOwn(kept, name) ? [kept[name] as string, value].flat() : value;
  }
  return kept;
}
