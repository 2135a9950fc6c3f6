import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { XsltError } from '../../library/base/errors.js';
import { DECODERS, readExpanded } from '../../library/base/expand.js';
import { showBytes } from '../../server/settings/units.js';
import { codingOf } from '../http/header-lists.js';

export const REDIRECTS = [301, 302, 303, 307, 308];

/** The site's whole answer to a request for a stylesheet or a document. */
export interface SiteReply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Expanded. Empty unless the status is one of success. */
  readonly bytes: Uint8Array;
  readonly digest: string;
  /** When the site was last asked for it, by `performance.now()`. */
  readonly asked: number;
}

export const digestOf = (bytes: Uint8Array): string => createHash('sha1').update(bytes).digest('base64url');

export function tooLarge(limit: number, uri: string): XsltError {
  const message = `the size of a document is over the limit of ${showBytes(limit)} (raise it with --max-input)`;
  return new XsltError('LIMIT_EXCEEDED', message, { uri, limit: 'inputBytes' });
}

/** A body without its content coding. `count` is told of it as it grows, and may throw to stop it. */
export async function contentOf(
  body: Iterable<Buffer> | AsyncIterable<Buffer>,
  contentEncoding: string | undefined,
  limit: number,
  uri: string,
  count: (bytes: number) => void,
): Promise<Buffer> {
  const coding = codingOf(contentEncoding);
  const unreadable = (reason: string, cause?: unknown) =>
    new XsltError('FETCH_FAILED', `cannot read the body: ${reason}`, { uri, cause });
  if (coding !== 'identity' && !DECODERS.has(coding)) throw unreadable(`the content coding ${coding} is not supported`);
  const content = await readExpanded(body, DECODERS.get(coding), limit, count).catch((cause) => {
    throw unreadable(cause.message, cause);
  });
  if (content === undefined) throw tooLarge(limit, uri);
  return content;
}
