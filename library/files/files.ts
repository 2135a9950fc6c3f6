import type { Stats } from 'node:fs';
import { closeSync, fstatSync, openSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { type Limits, limitExceeded, XsltError } from '../../engine/host.js';
import { GatheredBytes } from '../base/gathered-bytes.js';
import { quietly, systemCode, systemReason } from '../base/system-error.js';
import { client } from './client.js';
import { readSome, readUpTo } from './descriptors.js';

const CHUNK_BYTES = 64 * 1024;
const MAXIMUM_LINKS = 40;

/** A pipe or a device has no size, and may have no end. */
function readStream(descriptor: number, limit: number): Buffer | undefined {
  const scratch = Buffer.allocUnsafe(CHUNK_BYTES);
  const bytes = new GatheredBytes();
  while (bytes.size <= limit) {
    const count = readSome(descriptor, scratch);
    if (count === 0) return bytes.joined();
    bytes.add(scratch.subarray(0, count));
  }
  return undefined;
}

function readBounded(file: string | number, limit: number): Buffer | undefined {
  const descriptor = typeof file === 'number' ? file : openSync(file, 'r');
  try {
    const status = fstatSync(descriptor);
    if (!status.isFile() || status.size === 0) return readStream(descriptor, limit);
    return status.size > limit ? undefined : readUpTo(descriptor, status.size);
  } finally {
    if (descriptor !== file) closeSync(descriptor);
  }
}

export function readFailure(cause: unknown, shown: string): XsltError {
  const code = systemCode(cause);
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return new XsltError('NOT_FOUND', `cannot read ${shown}: no such file`, { cause });
  }
  const reason = code === 'EISDIR' ? 'it is a folder' : systemReason(cause);
  return new XsltError('READ_FAILED', `cannot read ${shown}: ${reason}`, { cause });
}

/** Takes a path or an open descriptor. `shown` is how errors name the file. */
export function readFile(file: string | number, limits: Limits, shown = String(file)): Uint8Array {
  let bytes: Buffer | undefined;
  try {
    bytes = readBounded(client?.beforeReading(file, limits.inputBytes) ?? file, limits.inputBytes);
  } catch (cause) {
    throw readFailure(cause, shown);
  }
  if (bytes === undefined) throw limitExceeded('inputBytes', limits, { hint: `${shown} is too large` });
  return bytes;
}

/** Where a path leads once symbolic links are followed, even if its last parts do not exist yet. */
export function realPathOf(path: string, links = 0): string {
  const real = quietly(() => realpathSync.native(path));
  if (real !== undefined) return real;
  if (dirname(path) === path) return resolve(path);
  const folder = realPathOf(dirname(path), links);
  const inFolder = join(folder, basename(path));
  const target = links < MAXIMUM_LINKS ? quietly(() => readlinkSync(inFolder)) : undefined;
  if (target === undefined) return inFolder;
  return realPathOf(isAbsolute(target) ? target : folder + sep + target, links + 1);
}

/** Whether a path is one of these folders or lies below one, with symbolic links followed on both sides. */
export function isBelow(path: string, folders: readonly string[]): boolean {
  const real = realPathOf(path) + sep;
  return folders.some((folder) => real.startsWith(join(realPathOf(folder), sep)));
}

/** Changes when the file does, as far as its times can show. */
export function fileStamp(status: Stats | undefined): string {
  return status === undefined ? '' : `${status.ino} ${status.size} ${status.mtimeMs} ${status.ctimeMs}`;
}
