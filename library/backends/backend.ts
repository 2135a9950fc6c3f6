import type { DocumentSource } from '../../engine/documents.js';
import type { XsltError } from '../../engine/host.js';
import type { Job, OutputSettings, ResultFormat } from '../../engine/run.js';
import type { Coverage } from '../../engine/tracing/coverage.js';
import type { CompileEnvironment, CompileOptions } from '../../engine/xslt1.js';

export type EngineName = 'native' | 'saxon' | 'xslt-processor';

export interface CompileSettings extends CompileOptions {
  /** The library packages that xsl:use-package may name. */
  readonly packages?: readonly DocumentSource[];
  /** Those that are known already. A stylesheet with static parameters is compiled again for a run with others. */
  readonly parameters?: Job['parameters'];
  /** The caller wants the errors and no run, so a required static parameter that is missing is one of them. */
  readonly isCheck?: boolean;
  /** Parameters come from clients, so they must not become code. */
  readonly distrustsParameters?: boolean;
  /** Whether the stylesheet needs nothing beyond 1.0. The answer takes a reading, so it is stored with the code. */
  isOnlyLabelled?(main: DocumentSource, environment: CompileEnvironment): boolean;
  /** Other threads wait for the stored form, so every unit is generated and stored now, and not as runs call for it. */
  readonly isAwaited?: boolean;
  /** Counts what runs. Only the native engine can. */
  readonly coverage?: Coverage;
  /**
   * Keeps compiled stylesheets between processes. A backend makes its own keys and checks what it gets back. `put`
   * returns false if it has dropped the entry.
   */
  readonly store?: { get(key: string): Uint8Array | undefined; put(key: string, ...parts: Uint8Array[]): unknown };
}

/** A compiled stylesheet. It holds nothing of a job once `run` has ended. */
export interface CompiledStylesheet {
  readonly engine: EngineName;
  readonly output: OutputSettings;
  /** The global parameters, by expanded name, each with its `select` as written. */
  readonly parameters: readonly { name: string; select?: string }[];
  /** Those that are compiled in, by expanded name. */
  readonly staticParameters?: readonly string[];
  /** What `CompileSettings.isOnlyLabelled` said, if it was asked. */
  readonly isOnlyLabelled?: boolean;
  /** Throws an `XsltError`, or `ResourcePending`. The native engine never returns a promise. */
  run(job: Job): ResultFormat | Promise<ResultFormat>;
  /** For an engine that leaves work to its runs: does it all now. Returns whether the store has the result. */
  precompile?(): boolean;
}

export interface Backend {
  /** Reads every further module through the environment's loader. Throws an `XsltError`, or `ResourcePending`. */
  compile(main: DocumentSource, environment: CompileEnvironment, settings: CompileSettings): CompiledStylesheet;
  /** Every static error, for a backend that can go on after the first. */
  check?(main: DocumentSource, environment: CompileEnvironment, settings: CompileSettings): XsltError[];
}
