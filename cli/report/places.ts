import { isAbsolute, relative } from 'node:path';
import type { Message } from '../../engine/host.js';
import { quietly } from '../../library/base/system-error.js';
import { givenPath, withoutCredentials } from '../../library/files/uris.js';

export type Place = Pick<Message, 'uri' | 'line' | 'column'>;

/** Text from a document must not move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\uFFFD');
}

/** A path, relative if it lies below the working folder, or else the URL. */
export function shownUri(uri: string): string {
  const path = uri.startsWith('file:') ? quietly(() => givenPath(uri)) : undefined;
  if (path === undefined) return withoutCredentials(uri);
  const below = relative('.', path);
  return below.startsWith('..') || isAbsolute(below) ? path : below;
}

/** `file:line:column`, or as much of it as is known. */
export function shownPlace({ uri, line, column }: Place): string | undefined {
  if (!uri) return undefined;
  return [shownUri(uri), line, line && column].filter(Boolean).join(':');
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
