import type { Resource } from '../../engine/host.js';
import type { Allowance } from './allowance.js';

/** What is sent to one origin, and to no other. */
export interface OriginSettings {
  headers?: Record<string, string>;
  username?: string;
  password?: string;
}

/** Plain data, so that it can pass between threads. */
export interface RemoteRequest {
  readonly url: string;
  readonly headers?: Record<string, string>;
  /** `true` for any URL, or the allowed prefixes. */
  readonly allowed: true | readonly string[];
  /**
   * What a good reply is. `detect` goes by its media type and name; `labelled` is for what may be read as mere text, and
   * is checked only if it says and looks like it is XML; `any` is not checked.
   */
  readonly expect: 'xml' | 'json' | 'detect' | 'labelled' | 'any';
  /** The most that the expanded body may hold. */
  readonly maximumBytes: number;
  readonly allowance?: Allowance;
  /** Only for a fetcher of the same thread. */
  readonly signal?: AbortSignal;
}

export interface RemoteStatus {
  readonly url: string;
  /** `stale` is an expired copy, used because the origin failed. */
  readonly status: 'hit' | 'miss' | 'revalidated' | 'stale';
  /** Milliseconds since the origin last confirmed the copy. */
  readonly age: number;
  /** For `stale`, how the origin failed. */
  readonly reason?: string;
}

/** Plain data, so that it can pass between threads. */
export interface RemoteReply extends Resource, RemoteStatus {}

/** Rejects with an `XsltError`. */
export type Fetcher = (request: RemoteRequest) => Promise<RemoteReply>;

/** Holds the remote cache's entries, which are opaque bytes with a format version. Keys are 64 hexadecimal digits. */
export interface RemoteStore {
  get(key: string): Uint8Array | undefined | Promise<Uint8Array | undefined>;
  /** An entry should outlive its TTL, for revalidation and for when the origin is down. */
  put(key: string, entry: Uint8Array): void | Promise<void>;
  delete(key: string): void | Promise<void>;
  keys(): string[] | Promise<string[]>;
  /** Runs `work` while nobody else who shares the store does so for this key. The work rereads the entry first. */
  lock?<T>(key: string, work: () => Promise<T>): Promise<T>;
}

export interface RemoteListing {
  /** Without credentials. */
  readonly url: string;
  readonly bytes: number;
  readonly mediaType?: string;
  /** Milliseconds since the origin last confirmed the copy. */
  readonly age: number;
  readonly fresh: boolean;
}
