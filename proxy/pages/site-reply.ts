import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { XsltError } from '../../library/base/errors.js';
import { DECODERS, readExpanded } from '../../library/remote/expand.js';
import { showBytes } from '../../server/settings/units.js';
import { codingOf } from './header-lists.js';

/** The site's whole answer to a request for a stylesheet or a document. */
export interface SiteReply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Expanded. Empty unless the status is one of success. */
  readonly bytes: Uint8Array;
  readonly digest: string;
}

export const digestOf = (bytes: Uint8Array): string => createHash('sha1').update(bytes).digest('base64url');

export function tooLarge(limit: number, uri: string): XsltError {
  const message = `the size of a document is over the limit of ${showBytes(limit)} (raise it with --max-input)`;
  return new XsltError('LIMIT_EXCEEDED', message, { uri, limit: 'inputBytes' });
}

/** A body without its content coding. */
export async function contentOf(
  body: Iterable<Buffer> | AsyncIterable<Buffer>,
  contentEncoding: string | undefined,
  limit: number,
  uri: string,
): Promise<Buffer> {
  const coding = codingOf(contentEncoding);
  const unreadable = (reason: string, cause?: unknown) =>
    new XsltError('FETCH_FAILED', `cannot read the body: ${reason}`, { uri, cause });
  if (coding !== 'identity' && !DECODERS.has(coding)) throw unreadable(`the content coding ${coding} is not supported`);
  const content = await readExpanded(body, DECODERS.get(coding), limit).catch((cause) => {
    throw unreadable(cause.message, cause);
  });
  if (content === undefined) throw tooLarge(limit, uri);
  return content;
}
