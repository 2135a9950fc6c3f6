import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import type { Problem } from '../../server/base/problem.js';
import type { Result } from '../../server/work/task.js';
import { addVary, directivesOf, membersOf } from '../http/header-lists.js';
import { FOR_SHARED_CACHES, limitLifetime, type Part, statedLifetime } from './lifetimes.js';
import { isPrivate } from './site-cache.js';
import type { SiteReply } from './site-reply.js';
import type { Visit } from './visit.js';

/** They are true of the XML's bytes alone. Last-Modified would not move with the stylesheet. */
export const OF_THE_XML = [
  'accept-ranges',
  'content-digest',
  'content-encoding',
  'content-length',
  'content-location',
  'content-md5',
  'content-type',
  'digest',
  'etag',
  'last-modified',
  'repr-digest',
  'trailer',
  'transfer-encoding',
];
const LONGEST_ERROR = 1000;

/** A browser went by the method, whatever media-type said. */
export function contentTypeFor({ method, encoding }: Result['format']): string {
  return `${method === 'html' ? 'text/html' : method === 'text' ? 'text/plain' : 'application/xml'}; charset=${encoding}`;
}

/** It is weak because it is the same for every content coding. */
export function entityTagOf(page: Uint8Array, digests: Iterable<string>): string {
  const hash = createHash('sha1')
    .update(page)
    .update([...digests].sort().join());
  return `W/"xsltkit-${hash.digest('base64url')}"`;
}

export function isCurrent({ 'if-none-match': known }: IncomingHttpHeaders, tag: string): boolean {
  return membersOf(known).some((each) => each === '*' || each.replace(/^W\//, '') === tag.slice(2));
}

function keepFromSharedCaches(response: ServerResponse, directive: 'private' | 'no-store'): void {
  const others = membersOf(response.getHeader('cache-control')).filter(
    (each) => !/^(public|private|s-maxage)\b/i.test(each) && (directive === 'private' || /^no-transform/i.test(each)),
  );
  response.setHeader('cache-control', [directive, ...others].join(', '));
  for (const name of response.getHeaderNames()) if (FOR_SHARED_CACHES.test(name)) response.removeHeader(name);
}

const isForAll = ({ headers }: SiteReply): boolean =>
  directivesOf(headers['cache-control']).has('public') && (statedLifetime(headers) ?? 0) > 0;

/** A page holds what its stylesheets and documents held, so a cache further on must treat it as it would them. */
export function inheritCaching(
  response: ServerResponse,
  replies: readonly SiteReply[],
  parts: readonly Part[],
  { hasCredentials, request }: Visit,
): void {
  const varied = replies.flatMap(({ headers }) => membersOf(headers.vary));
  if (varied.length > 0) addVary(response, varied);
  const mayBeShared = () => /\b(public|s-maxage|must-revalidate)\b/i.test(`${response.getHeader('cache-control')}`);
  const wasKeptOut = request.headers.authorization !== undefined && !mayBeShared();
  limitLifetime(response, parts);
  // An inherited must-revalidate would let a shared cache keep what a password protects (RFC 9111, section 3.5).
  if (wasKeptOut && mayBeShared()) keepFromSharedCaches(response, 'private');
  if (replies.some(({ headers }) => directivesOf(headers['cache-control']).has('no-store'))) {
    keepFromSharedCaches(response, 'no-store');
  } else if (replies.some((reply) => isPrivate(reply.headers) || (hasCredentials && !isForAll(reply)))) {
    keepFromSharedCaches(response, 'private');
  }
}

export function describeProblem({ uri, line, column, code, detail }: Problem): string {
  const place = [uri, line, column].filter((part) => part !== undefined).join(':');
  return `${place && `${place}: `}${code}: ${detail}`;
}

/** No cache may keep the XML as the answer to a browser, or it would outlast the fault. */
export function markFailure(response: ServerResponse, problem: Problem): void {
  const text = describeProblem(problem).slice(0, LONGEST_ERROR);
  const escaped = text.replace(/[^ -~]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
  response.setHeader('xsltkit-error', escaped.slice(0, LONGEST_ERROR));
  keepFromSharedCaches(response, 'no-store');
}
