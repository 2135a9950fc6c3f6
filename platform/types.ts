/** An encoding that is neither Unicode nor Latin-1. What it cannot encode becomes `?`, and cannot decode U+FFFD. */
export interface Codec {
  encode(text: string): Uint8Array;
  decode(bytes: Uint8Array): string;
  /** Decodes a stream, whose characters may straddle chunks. */
  decoder?(): (chunk: Uint8Array, isLast: boolean) => string;
}

/** The part of `TextDecoder` that the engine uses. */
export interface StandardDecoder {
  readonly encoding: string;
  decode(bytes: Uint8Array, options: { stream: boolean }): string;
}

/** What `withTimeout` throws when the time is up. */
export const TIMED_OUT = Symbol('timed out');
