import { promisify } from 'node:util';
import zlib from 'node:zlib';

type Content = string | Uint8Array;
type Compress = (content: Content, options: object, done: (error: Error | null, packed: Buffer) => void) => void;

interface Encoder {
  now(content: Content): Buffer;
  later(content: Content): Promise<Buffer>;
}

function encoder(name: string, options: object = {}): Encoder | undefined {
  const functions = zlib as unknown as Record<string, unknown>;
  if (functions[name] === undefined) return undefined;
  const now = functions[`${name}Sync`] as (content: Content, options: object) => Buffer;
  const later = promisify(functions[name] as Compress);
  return { now: (content) => now(content, options), later: (content) => later(content, options) };
}

/** Best first. Node.js has zstd from 22.15. Brotli's own default quality is too slow for a reply that is sent once. */
export const ENCODERS: Record<string, Encoder | undefined> = {
  zstd: encoder('zstdCompress'),
  br: encoder('brotliCompress', { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } }),
  gzip: encoder('gzip'),
  deflate: encoder('deflate'),
};
