import { brotliDecompressSync, constants, inflateRawSync, unzipSync } from 'node:zlib';

/** What the start of a document shows. It only spares work: the library decides which stylesheet applies. */
export interface Prolog {
  /** Whether an xml-stylesheet instruction may name XSLT. */
  readonly isInstructed: boolean;
  /** That of the first such instruction. */
  readonly href?: string;
  /** The local name of the root element. */
  readonly root?: string;
}

/** For a start that cannot be read here, so that the parser gets to judge it. */
const UNREADABLE: Prolog = { isInstructed: true };
const FIRST_BYTES = 512;
const MOST_BYTES = 256 * 1024;
const MOST_EXPANDED = 16 * 2 ** 20;

/** A comment, an instruction, a declaration up to its end or its subset, the end of a subset, or the root's name. */
const TOKEN =
  /[^<]*(?:<!--.*?-->|<\?(.*?)\?>|<!(?!--)(?:[^"'>[]|"[^"]*"|'[^']*')*[>[]|<(?:[^\s!?/>:]+:)?([^\s!?/>:]+)[\s/>])/gsy;

function expandedStart(packed: Buffer, coding: string): Buffer {
  const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MOST_EXPANDED };
  if (coding === 'identity') return packed;
  if (coding === 'br')
    return brotliDecompressSync(packed, { ...options, finishFlush: constants.BROTLI_OPERATION_FLUSH });
  try {
    return unzipSync(packed, options);
  } catch {
    return inflateRawSync(packed, options);
  }
}

/** Markup is ASCII, so without its zero bytes UTF-16 reads like any other encoding. */
function scan(bytes: Buffer): Prolog | undefined {
  let found: Prolog = { isInstructed: false };
  for (const [, instruction, root] of bytes.toString('latin1', 0, MOST_BYTES).replaceAll('\0', '').matchAll(TOKEN)) {
    if (root !== undefined) return { ...found, root };
    if (found.isInstructed || !/^xml-stylesheet\s/.test(instruction ?? '')) continue;
    if (/\stype\s*=\s*["']\s*text\/css/i.test(instruction)) continue;
    found = { isInstructed: true, href: /\shref\s*=\s*(["'])(.*?)\1/.exec(instruction)?.[2] };
  }
  return undefined;
}

const XSLT_NAMESPACE = Buffer.from('http://www.w3.org/1999/XSL/Transform');

export const isStylesheet = ({ buffer, byteOffset, length }: Uint8Array): boolean =>
  Buffer.from(buffer, byteOffset, Math.min(length, MOST_BYTES)).includes(XSLT_NAMESPACE);

const VERSION = /<(?:[^\s<>:]+:)?(?:stylesheet|transform|package)\s(?:[^<>]*\s)?version\s*=\s*["']\s*([\d.]+)/;

/** The version that a stylesheet's root names, if that is 2.0 or later. */
export function laterVersionOf({ buffer, byteOffset, length }: Uint8Array): string | undefined {
  const start = Buffer.from(buffer, byteOffset, length).toString('latin1', 0, MOST_BYTES);
  const version = VERSION.exec(start.replaceAll('\0', '').replace(/<!--.*?(-->|$)/gs, ''))?.[1];
  return Number(version) >= 2 ? version : undefined;
}

/** Reads as little of a body as it can. Undefined if more of it has to come first. */
export function readProlog(body: Buffer, coding: string, isWhole: boolean): Prolog | undefined {
  try {
    for (let length = FIRST_BYTES; length <= MOST_BYTES; length *= 8) {
      const prolog = scan(expandedStart(body.subarray(0, length), coding));
      if (prolog !== undefined) return prolog;
      if (length >= body.length) return isWhole ? { isInstructed: body.length > 0 } : undefined;
    }
  } catch {
    // Expanding the whole body will say what is wrong with it.
  }
  return UNREADABLE;
}
