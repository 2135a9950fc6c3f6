import type { Resource } from '../../engine/host.js';
import { quietly } from '../base/system-error.js';
import type { Validators } from './http.js';

const FORMAT_VERSION = 1;
const LINE_FEED = 10;

/** A stored copy of a remote document. */
export interface RemoteEntry extends Resource, Validators {
  /** What was asked for, without credentials. */
  readonly url: string;
  /** When the origin last confirmed it, in milliseconds since 1970. */
  readonly confirmed: number;
  /** The format that it was found to be valid in. */
  readonly valid?: 'xml' | 'json';
  /** The last time that the origin was waited for in vain. */
  readonly timedOut?: { readonly at: number; readonly reason: string };
}

/** A line of JSON, then the body. */
export function encodeEntry({ bytes, ...description }: RemoteEntry): Uint8Array {
  const head = JSON.stringify({ version: FORMAT_VERSION, size: bytes.length, ...description });
  return Buffer.concat([Buffer.from(`${head}\n`), bytes]);
}

/** Undefined for an entry that is damaged, or of a format that this release does not know. */
export function decodeEntry(stored: Uint8Array | undefined): RemoteEntry | undefined {
  if (stored === undefined) return undefined;
  const buffer = Buffer.from(stored.buffer, stored.byteOffset, stored.length);
  const end = buffer.indexOf(LINE_FEED);
  const { version, size, ...description } = quietly(() => JSON.parse(buffer.toString('utf8', 0, end))) ?? {};
  const bytes = buffer.subarray(end + 1);
  const { url, uri, confirmed } = description;
  const described = typeof url === 'string' && typeof uri === 'string' && typeof confirmed === 'number';
  return version === FORMAT_VERSION && size === bytes.length && described ? { ...description, bytes } : undefined;
}
