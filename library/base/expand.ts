import { constants } from 'node:buffer';
import { pipeline, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createInflateRaw, createUnzip, gunzipSync } from 'node:zlib';
import { GatheredBytes } from './gathered-bytes.js';
import { systemCode } from './system-error.js';

/** `head` has the body's first two bytes, at least. */
type Decoder = (head: Buffer) => Transform;
type Chunks = Iterable<Buffer> | AsyncIterable<Buffer>;

const HELD_BYTES = 32 * 1024 * 1024;
const OPTIONS = { chunkSize: 256 * 1024 };

/** That of gzip, or of zlib (RFC 1950). Some programs send `deflate` without one. */
function hasWrapper([first, second]: Buffer): boolean {
  return first === 0x1f || ((first & 0x8f) === 0x08 && (first * 256 + second) % 31 === 0);
}

/** By content coding. */
export const DECODERS: ReadonlyMap<string, Decoder> = new Map<string, Decoder>([
  ['gzip', () => createUnzip(OPTIONS)],
  ['x-gzip', () => createUnzip(OPTIONS)],
  ['deflate', (head) => (hasWrapper(head) ? createUnzip(OPTIONS) : createInflateRaw(OPTIONS))],
  ['br', () => createBrotliDecompress(OPTIONS)],
]);

async function* expanding(packed: Iterator<Buffer> | AsyncIterator<Buffer>, decoder: Decoder): AsyncGenerator<Buffer> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < 2) {
    const { done, value } = await packed.next();
    if (done) break;
    head = head.length === 0 ? value : Buffer.concat([head, value]);
  }
  async function* whole(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => packed as AsyncIterator<Buffer> };
  }
  yield* pipeline(Readable.from(whole()), decoder(head), () => {});
}

export const gunzipping = (packed: AsyncIterator<Buffer>): AsyncGenerator<Buffer> =>
  expanding(packed, DECODERS.get('gzip') as Decoder);

/** For a caller that cannot wait. Undefined if the content is larger than the limit, which is all that is ever made. */
export function gunzipWhole(packed: Uint8Array, limit: number): Buffer | undefined {
  try {
    return gunzipSync(packed, { ...OPTIONS, maxOutputLength: Math.min(limit, constants.MAX_LENGTH) });
  } catch (error) {
    if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw error;
  }
}

async function* keeping(chunks: Chunks, kept: GatheredBytes, limit: number): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    kept.add(chunk);
    // Padding that expands to nothing would otherwise be kept without end.
    if (kept.size > limit + HELD_BYTES) throw new Error('the compressed body is larger than its content may be');
    yield chunk;
  }
}

/**
 * A body's content, or undefined if that is larger than the limit. A large compressed body is first only measured, and
 * expanded again if it fits, so that a small body cannot fill the memory on its way to being refused. `count` is told of
 * the content as it grows, and may throw to stop it.
 */
export async function readExpanded(
  body: Chunks,
  decoder: Decoder | undefined,
  limit: number,
  count?: (bytes: number) => void,
): Promise<Buffer | undefined> {
  const packed = new GatheredBytes();
  let held: GatheredBytes | undefined = new GatheredBytes();
  let size = 0;
  for await (const chunk of decoder ? expanding(keeping(body, packed, limit), decoder) : body) {
    size += chunk.length;
    if (size > limit) return undefined;
    count?.(chunk.length);
    if (decoder === undefined || size <= HELD_BYTES) held?.add(chunk);
    else held = undefined;
  }
  if (held !== undefined) return held.joined();
  const content = Buffer.alloc(size);
  let at = 0;
  for await (const chunk of expanding(packed.blocks.values(), decoder as Decoder)) at += chunk.copy(content, at);
  return content;
}
