import type { Tree } from '../../engine/documents.js';
import type { Message, Reference, XsltError } from '../../engine/host.js';
import type { ByteSink, ProfileEntry, ResultFormat } from '../../engine/run.js';
import type { CompiledStylesheet, CompileSettings } from '../backends/backend.js';
import type { Fetcher, RemoteStatus } from '../remote/remote-types.js';
import type { ParameterValue, ProcessorOptions, Source } from './types.js';

/** Decides when `compile` runs, and gives it its store. `stylesheet` names the main module and the engine. */
export type SharedCompiler = <T>(
  stylesheet: string,
  compile: (store: CompileSettings['store']) => T | Promise<T>,
) => Promise<T>;

/** What the commands and the service may set beyond the public options. */
export interface HostOptions extends ProcessorOptions {
  /** Side files by relative name. A source with no base URI, or with `uploadUri(name)`, can read them. */
  uploads?: ReadonlyMap<string, Uint8Array>;
  /** Stylesheets that follow each one that this host compiles, as the further steps of a chain. */
  laterSteps?: readonly Source[];
  /** Gets remote documents in place of the host's own cache. */
  fetcher?: Fetcher;
  /** Refuses every engine but the native one with ACCESS_DENIED, and adds this text as the remedy. */
  nativeOnly?: string;
  /** Parameters come from clients, so a static one may not hold what could become code. */
  distrustsParameters?: boolean;
  /** The caller ends this thread if a run outlasts `limits.time`. */
  isSupervised?: boolean;
  /** Compiles each stylesheet that this thread's cache lacks, in concert with other threads. */
  sharedCompiler?: SharedCompiler;
  /** The encoding of sources, whatever they declare. */
  sourceEncoding?: string;
  /** Compiles stylesheets so that a run has a `profile`. */
  profile?: boolean;
  /** Its entries then have `lines`. */
  profilesLines?: boolean;
  /** Counts what the native engine runs. Stylesheets are then compiled anew, and never kept. */
  coverage?: CompileSettings['coverage'];
  /** Called for each document that is read, or that fails to be. */
  onLoad?(load: { uri: string; purpose: Reference['purpose']; publicId?: string; failed: boolean }): void;
}

/** What a piece of work read. */
export interface Reading {
  /** The paths of the local files, those that were missing included. */
  readonly files: readonly string[];
  readonly remote: readonly RemoteStatus[];
}

export interface Stylesheet extends Reading {
  readonly uri: string;
  /** Of a chain's last step. `uri` is then that of its first. */
  readonly lastUri?: string;
  /** Has `engine`, `output` and `parameters`. */
  readonly compiled: CompiledStylesheet;
  /** Whether it came from the cache in memory. */
  readonly cached: boolean;
  /** Those that compiling it reported. */
  readonly warnings: readonly Message[];
  /** The time that reading and compiling took. */
  readonly milliseconds: number;
}

export interface OutputOptions {
  /** Takes the result as it is made. With neither this nor `file`, the result is returned as `bytes`. */
  sink?: ByteSink;
  /** A path or file: URL, replaced only when the work succeeds. Secondary results are placed relative to it. */
  file?: string | URL;
}

export interface RunOptions extends OutputOptions {
  /** By `local` or `{uri}local`. */
  parameters?: ReadonlyMap<string, ParameterValue>;
  /** If given, any other parameter gets a warning. */
  declared?: CompiledStylesheet['parameters'];
  /** Is lent the result as a tree, which is then not written. */
  receive?(tree: Tree, root: number): void;
  /** Returns secondary results with their bytes, and writes none. */
  collectSecondary?: boolean;
  /** Without `file`, the path that secondary results are relative to; a folder ends in `/`. */
  outputBase?: string;
}

export interface SecondaryOutput {
  /** As the stylesheet gave it. */
  readonly href: string;
  readonly format: ResultFormat;
  /** Where it was written. */
  readonly path?: string;
  /** When it was collected. */
  readonly bytes?: Uint8Array;
}

export interface Outcome extends Reading {
  /** JSON has the method `text` and the media type `application/json`. */
  readonly format: ResultFormat;
  /** Empty when a sink or a file took the result. */
  readonly bytes: Uint8Array;
  readonly byteCount: number;
}

export interface RunOutcome extends Outcome {
  readonly secondary: readonly SecondaryOutput[];
  /** In milliseconds: getting the source's bytes, parsing them, and transforming and writing. */
  readonly timings: { readonly load: number; readonly parse: number; readonly transform: number };
  readonly profile?: readonly ProfileEntry[];
}

/** XML that is read piece by piece. */
export type SplitInput = { file: string | URL } | { chunks: AsyncIterable<Uint8Array>; baseURI?: string | URL };

export interface RecordOptions {
  /** Which elements are the records. */
  path: string;
  /** A record keeps its ancestors and their attributes. */
  ancestors?: boolean;
  /** Is told of each record that fails, which is then left out. Without it, the first ends the work. */
  onFailure?(error: XsltError): void;
}

export interface RowOptions extends RecordOptions, OutputOptions {
  format: 'csv' | 'jsonl';
  separator?: string;
  /** Without them, the columns come from the records. */
  columns?: readonly (readonly [name: string, xpath: string])[];
  /** Prefixes for the columns, besides those of the first record. */
  namespaces?: Record<string, string>;
}

export interface SplitOptions extends RecordOptions, Omit<RunOptions, 'collectSecondary' | 'receive' | 'declared'> {
  /** The name of an element to put around their results. */
  wrap?: string;
  /** In place of `parameters`, once something has been written. */
  laterParameters?: RunOptions['parameters'];
}

/** A record's secondary results are put in place when that record is done, and are not listed. */
export interface SplitOutcome extends Omit<RunOutcome, 'secondary' | 'profile'> {
  readonly records: number;
}
