import { posix } from 'node:path';
import type { Resource } from '../resources/resource.js';

const FILE = 'file://';

/** libxml2 knows a local file by a path, which is relative if the source was named by a relative one. */
export function libxsltUri(uri: string, source: Resource | undefined): string {
  if (!uri.startsWith(`${FILE}/`)) return uri;
  const path = uri.slice(FILE.length);
  if (source?.givenPath === undefined || posix.isAbsolute(source.givenPath)) return path;
  const fromSource = posix.relative(posix.dirname(source.uri.slice(FILE.length)), path);
  return posix.join(posix.dirname(source.givenPath.replaceAll(' ', '%20')), fromSource);
}
