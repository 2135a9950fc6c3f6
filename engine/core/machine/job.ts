import type { Place } from '../../base/errors.js';
import type { ByteSink, OutputSettings, ResultFormat } from '../../output/output.js';
import type { Tree } from '../../tree/tree.js';
import type { DocumentSource } from '../../xml/document-source.js';
import type { RunEnvironment } from './habits.js';
import type { Profiler } from './profiler.js';

/** Where the caller wants to start. A name is `local`, `prefix:local`, `{uri}local` or `Q{uri}local`. */
export interface Start {
  readonly template?: string;
  readonly mode?: string;
  /** The job's source is then an empty document. */
  readonly hasNoSource?: boolean;
}

/** The value of a stylesheet parameter. */
export type Parameter =
  | string
  | number
  | boolean
  /** Evaluated with the source's root as the context node and the stylesheet's prefixes in scope. */
  | { readonly xpath: string }
  /**
   * Appends whatever documents it needs to the tree, and returns a node-set in document order. XSLT 3.0 takes
   * `json` instead, as a map or an array, unless the parameter is declared as nodes.
   */
  | { readonly nodes: (tree: Tree, environment: RunEnvironment) => number[]; readonly json?: string };

/** Where the principal result goes. */
export type Destination =
  | { readonly sink: ByteSink }
  /** The tree is only lent: it is cleared when `receive` returns. */
  | { readonly receive: (tree: Tree, root: number) => void };

/** A further result (exsl:document, xsl:result-document). */
export interface SecondaryResult extends ByteSink {
  close(format: ResultFormat): void;
}

export interface ProfileEntry extends Place {
  match?: string;
  name?: string;
  mode?: string;
  calls: number;
  /** Without the templates that it called. */
  milliseconds: number;
  /** In order, if the stylesheet was compiled with the `marks` for it. */
  lines?: { line: number; calls: number; milliseconds: number }[];
}

/** One transformation. */
export interface Job {
  readonly source: DocumentSource;
  /** By expanded name: `local` or `{uri}local`. */
  readonly parameters: ReadonlyMap<string, Parameter>;
  /** Undefined for the usual start. */
  readonly start?: Start;
  /** In a chain, the milliseconds that are left of the time limit. */
  readonly timeLeft?: number;
  readonly environment: RunEnvironment;
  readonly destination: Destination;
  /** Overrides xsl:output for the principal result. */
  readonly output?: OutputSettings;
  /** The URI that the addresses of further results are relative to, if they are files beside the principal one. */
  outputUri?(): string | undefined;
  /** `href` is as the stylesheet gave it; `referrer` is the URI of the module that asks. Throws when it may not. */
  openSecondary(href: string, options: { append: boolean; referrer: string }): SecondaryResult;
  /** Called when the source has been read, before the first template runs. */
  onSourceRead?(tree: Tree, root: number): void;
  /** A stylesheet that was compiled with `profile` needs it. */
  newProfiler?(): Profiler;
  /** Called after the run, if it had a profiler. */
  onProfile?(entries: ProfileEntry[]): void;
}
