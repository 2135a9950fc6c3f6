/** What the commands and the service need beyond the public face. The package does not export this. */
import type { HostOptions, Outcome, OutputOptions, RunOptions, RunOutcome, Stylesheet } from './api/host-types.js';
import type { FetchOptions, QueryOptions, QueryResult, Source } from './api/types.js';
import type { XsltError } from './errors.js';
import type { ByteSink } from './output/output.js';
import type { Fetcher, RemoteListing, RemoteStore } from './resources/remote-types.js';

export type * from './api/host-types.js';
export type * from './api/types.js';
export type { EngineName, ProfileEntry } from './backends/backend.js';
export { ERROR_CODES, type Phase, type TemplateFrame } from './errors.js';
export { DEFAULT_LIMITS, LIMITS, type LimitName, limitExceeded } from './limits.js';
export type { ByteSink, OutputSettings, ResultFormat } from './output/output.js';
export type { Access } from './resources/access.js';
export type * from './resources/remote-types.js';
export type { Resource } from './resources/resource.js';

/** Every method rejects with an XsltError that has `phase`. `{ file: 'builtin:NAME' }` is a bundled stylesheet. */
export declare class Host {
  /** Throws INVALID_ARGUMENT. */
  constructor(options?: HostOptions);
  /** A host with these options replaced. It is cheap, so it suits one request. */
  with(options: HostOptions): Host;
  /** Through the process's cache of compiled stylesheets, unless `cache` is false. */
  compile(stylesheet: Source): Promise<Stylesheet>;
  /** The stylesheet that a document names in xml-stylesheet, or NO_STYLESHEET. */
  compileFor(source: Source): Promise<Stylesheet>;
  run(stylesheet: Stylesheet, source: Source, options?: RunOptions): Promise<RunOutcome>;
  /** Every static error. */
  check(stylesheet: Source): Promise<XsltError[]>;
  /** Copies a document to the form that the `output` option names: XML unless it says otherwise. */
  convert(source: Source, options?: OutputOptions): Promise<Outcome>;
  query(source: Source, expression: string, options?: QueryOptions): Promise<QueryResult>;
}

/** The remote-document cache. Without a store it keeps nothing. */
export declare class RemoteCache {
  constructor(options: FetchOptions & { store?: RemoteStore; ttl?: number });
  readonly fetch: Fetcher;
  list(): Promise<RemoteListing[]>;
  /** Removes every entry, or those of one URL, and returns how many. */
  clear(url?: string): Promise<number>;
}
/** Bounded, least recently used. */
export declare function memoryStore(maximumBytes?: number): RemoteStore;
/** This thread's compiled stylesheets. */
export declare const stylesheetCache: { list(): { uri: string; engine: string; age: number }[]; clear(): number };
/** For `xsltkit cache list` and `xsltkit cache clear`. */
export declare function listCacheFolder(
  directory: string,
  ttl?: number,
): Promise<{ remote: RemoteListing[]; compiled: { count: number; bytes: number } }>;
export declare function clearCacheFolder(directory: string): number;

/** A file that appears whole on `commit`, or not at all. */
export declare class AtomicFile implements ByteSink {
  constructor(path: string, options?: { createDirectories?: boolean });
  write(chunk: Uint8Array): void;
  commit(): void;
  abort(): void;
}

export declare function packageRoot(): string;
export declare function builtinNames(): string[];
/** Throws NOT_FOUND. */
export declare function builtinPath(name: string): string;
/** The base URI of an uploaded file: `upload:/name`. */
export declare function uploadUri(name: string): string;
/** Throws INVALID_ARGUMENT unless this is `*` or an http(s) prefix. */
export declare function checkRemotePrefix(prefix: string): void;
export declare function decodeResult(bytes: Uint8Array, encoding: string): Promise<string>;
/** An error as plain data, to pass between threads or to store; and back. */
export type ErrorData = Pick<
  XsltError,
  'code' | 'message' | 'uri' | 'line' | 'column' | 'excerpt' | 'hint' | 'limit' | 'phase' | 'templates'
>;
export declare function errorToData(error: unknown): ErrorData;
export declare function errorFromData(data: ErrorData): XsltError;
