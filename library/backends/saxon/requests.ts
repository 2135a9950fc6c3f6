/**
 * saxon-js tells its host only the URI that it wants to read. So an adapted stylesheet puts a request, with all that
 * the host must know, into a URI of its own, and reads the answer as text.
 */

import { asBuffer } from '#platform';
import { membersOf } from '../../../engine/core/documents/collections.js';
import { encodingOfMark, toUtf8 } from '../../../engine/documents.js';
import { canonicalEncoding, type Resource, XsltError } from '../../../engine/host.js';
import type { RunEnvironment } from '../../../engine/run.js';
import { areLocal } from '../../files/access.js';
import { resolveHref, unescaped } from '../../files/uris.js';
import { withoutPlaceholders } from './uris.js';

const PREFIX = 'xsltkit-request:/';

/** Each is followed by an href and its base URI, and then: an encoding; nothing; the documents that supplied the two. */
type RequestKind = 'text' | 'members' | 'permission';

/** An expression for the URI of a request, from the expressions of its parts. */
export function requestUri(kind: RequestKind, ...parts: string[]): string {
  return `concat('${PREFIX}${kind}', ${parts.map((part) => `'/=', encode-for-uri(string(${part}))`).join(', ')})`;
}

export const isRequest = (uri: string): boolean => uri.startsWith(PREFIX);

/** A byte-order mark or the charset of a reply comes before the encoding that the stylesheet names. */
export function textOf(resource: Resource, encoding = 'UTF-8'): string {
  const name = canonicalEncoding(resource.charset ?? encoding);
  const named = { name: name === 'UTF-16' || name === 'UTF-32' ? `${name}BE` : name, mark: 0, isNamed: true };
  return asBuffer(toUtf8(resource, encodingOfMark(resource.bytes) ?? named)).toString();
}

/** `modules` are the URIs of the stylesheet's modules. */
export function answer(uri: string, modules: readonly string[], { loader }: RunEnvironment): string {
  const [kind, ...parts] = uri.slice(PREFIX.length).split('/=').map(unescaped).map(withoutPlaceholders);
  const [href = '', base = '', ...rest] = parts;
  if (kind === 'text') return textOf(loader.load({ href, base, referrers: modules, purpose: 'text' }), rest[0]);
  const reference = { href, base, referrers: [...modules, ...rest], purpose: 'document', mayBeText: true } as const;
  if (kind === 'members') return membersOf(reference, loader).uris.join('\n');
  if (kind !== 'permission') throw new XsltError('NOT_FOUND', `cannot read ${uri}`);
  const isOwn = rest.every((supplier) => supplier === (resolveHref(href, base) ?? href));
  if (!isOwn && !areLocal(rest)) loader.load(reference);
  return '';
}
