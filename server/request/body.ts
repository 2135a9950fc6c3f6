import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import { badRequest, overLimit, type Problem, Refusal, refusal } from '../problem.js';
import { showBytes } from '../settings/units.js';
import { quoted } from './fields.js';

const EXPANDERS = new Map([
  ['gzip', promisify(gunzip)],
  ['x-gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);

export function bodyTooLarge(maxBody: number): Problem {
  return overLimit(413, 'maxBody', '--max-body', "size of a request's body", showBytes(maxBody));
}

/** Undoes a Content-Encoding. It stops at the limit, however much more the body would give. */
export async function expanded(body: Buffer, coding: string, maxBody: number): Promise<Buffer> {
  const name = coding.trim().toLowerCase();
  if (name === 'identity' || name === '') return body;
  const expand = EXPANDERS.get(name);
  if (expand === undefined) {
    throw refusal('UNSUPPORTED_MEDIA_TYPE', `the Content-Encoding ${quoted(coding)} is not gzip, deflate or br`);
  }
  try {
    return await expand(body, { maxOutputLength: Math.min(maxBody, 2 ** 32), chunkSize: 2 ** 16 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw new Refusal(bodyTooLarge(maxBody));
    throw badRequest(`the body is not valid ${name}: ${(error as Error).message}`);
  }
}
