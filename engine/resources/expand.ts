import { pipeline, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';

type Decoder = () => Transform;

const HELD_BYTES = 32 * 1024 * 1024;
const OPTIONS = { chunkSize: 256 * 1024 };

/** By content coding. */
export const DECODERS: ReadonlyMap<string, Decoder> = new Map<string, Decoder>([
  ['gzip', () => createUnzip(OPTIONS)],
  ['x-gzip', () => createUnzip(OPTIONS)],
  ['deflate', () => createUnzip(OPTIONS)],
  ['br', () => createBrotliDecompress(OPTIONS)],
]);

function expanding(packed: Iterable<Buffer> | AsyncIterable<Buffer>, decoder: Decoder): AsyncIterable<Buffer> {
  return pipeline(Readable.from(packed), decoder(), () => {});
}

async function* keeping(chunks: AsyncIterable<Buffer>, kept: Buffer[], limit: number): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    // Padding that expands to nothing would otherwise be kept without end.
    if (size > limit + HELD_BYTES) throw new Error('the compressed body is larger than its content may be');
    kept.push(chunk);
    yield chunk;
  }
}

/**
 * A body's content, or undefined if that is larger than the limit. A large compressed body is first only measured, and
 * expanded again if it fits, so that a small body cannot fill the memory on its way to being refused.
 */
export async function readExpanded(
  body: AsyncIterable<Buffer>,
  decoder: Decoder | undefined,
  limit: number,
): Promise<Buffer | undefined> {
  const packed: Buffer[] = [];
  const held: Buffer[] = [];
  let size = 0;
  for await (const chunk of decoder ? expanding(keeping(body, packed, limit), decoder) : body) {
    size += chunk.length;
    if (size > limit) return undefined;
    if (decoder === undefined || size <= HELD_BYTES) held.push(chunk);
  }
  if (decoder === undefined || size <= HELD_BYTES) return Buffer.concat(held, size);
  const content = Buffer.alloc(size);
  let at = 0;
  for await (const chunk of expanding(packed, decoder)) at += chunk.copy(content, at);
  return content;
}
