import { sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { unescaped, XsltError } from '../../engine/host.js';

export { unescaped };

export const UPLOAD_ROOT = 'upload:/';

/** At least two letters, so that a Windows drive is not taken for a scheme. */
const SCHEME = /^[a-z][a-z0-9+.-]+:/i;
const STRAY_PERCENT = /%(?![0-9a-f]{2})/gi;

export const isLocal = (uri: string): boolean => uri.startsWith('file:');
export const isRemote = (uri: string): boolean => uri.startsWith('http:') || uri.startsWith('https:');

/** The base URI of an uploaded file. */
export function uploadUri(name: string): string {
  return new URL(`./${name.split(/[\\/]/).map(encodeURIComponent).join('/')}`, UPLOAD_ROOT).href;
}

/** An absolute URI for what is either one already or a path. */
export function toUri(location: string | URL): string {
  if (typeof location !== 'string') return location.href;
  return SCHEME.test(location) && URL.canParse(location) ? new URL(location).href : pathToFileURL(location).href;
}

/** The absolute form of a reference, without its fragment. Raw spaces and accents are accepted. */
export function resolveHref(href: string, base: string): string | undefined {
  const reference = sep === '\\' && /^[a-z]:[\\/]/i.test(href) ? pathToFileURL(href).href : href;
  const against = URL.canParse(base) ? base : undefined;
  if (!URL.canParse(reference, against)) return undefined;
  const url = new URL(reference, against);
  url.hash = '';
  return url.href;
}

/** The path that a file: URI names. A `%` that starts no escape, and a `?`, are part of the name. */
export function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri.replace(STRAY_PERCENT, '%25').replaceAll('?', '%3F'));
  } catch (cause) {
    throw new XsltError('NOT_FOUND', `${uri} does not name a local file`, { cause });
  }
}

/** The path that a caller gave as a path or as a file: URL. */
export function givenPath(location: string | URL): string {
  return typeof location === 'string' && !/^file:\//i.test(location) ? location : pathOf(toUri(location));
}

export function withoutCredentials(uri: string): string {
  return uri.replace(/^(https?:\/\/)[^/?#]*@/, '$1');
}
