import type { DocumentSource, Environment } from '../../engine/base/environment.js';
import type { Place } from '../../engine/base/errors.js';
import type { ByteSink, OutputSettings, ResultFormat } from '../../engine/output/output.js';
import type { FunctionDefinition } from '../../engine/runtime/machine/function-definition.js';
import type { Tree } from '../../engine/tree/tree.js';
import type { Start } from './start.js';

export type EngineName = 'native' | 'saxon' | 'xslt-processor';

/** The value of a stylesheet parameter. */
export type Parameter =
  | string
  | number
  | boolean
  /** Evaluated with the source's root as the context node and the stylesheet's prefixes in scope. */
  | { readonly xpath: string }
  /** Appends whatever documents it needs to the tree, and returns a node-set in document order. */
  | { readonly nodes: (tree: Tree, environment: Environment) => number[] };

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
}

/** One transformation. */
export interface Job {
  readonly source: DocumentSource;
  /** By expanded name: `local` or `{uri}local`. */
  readonly parameters: ReadonlyMap<string, Parameter>;
  /** Undefined for the usual start. */
  readonly start?: Start;
  readonly environment: Environment;
  readonly destination: Destination;
  /** Overrides xsl:output for the principal result. */
  readonly output?: OutputSettings;
  /** `href` is as the stylesheet gave it; `referrer` is the URI of the module that asks. Throws when it may not. */
  openSecondary(href: string, options: { append: boolean; referrer: string }): SecondaryResult;
  /** Called when the source has been read, before the first template runs. */
  onSourceRead?(tree: Tree, root: number): void;
  /** Called after the run, if the stylesheet was compiled with `profile`. */
  onProfile?(entries: ProfileEntry[]): void;
}

export interface CompileSettings {
  /** The user's extension functions, by expanded name. */
  readonly functions?: ReadonlyMap<string, FunctionDefinition>;
  readonly profile?: boolean;
  /** Tolerates the faults that established processors do. Undefined when the caller has not chosen. */
  readonly lenient?: boolean;
  /** Those that are known already. A stylesheet with static parameters is compiled again for a run with others. */
  readonly parameters?: Job['parameters'];
  /** The caller wants the errors and no run, so a required static parameter that is missing is one of them. */
  readonly isCheck?: boolean;
  /** Parameters come from clients, so they must not become code. */
  readonly distrustsParameters?: boolean;
  /** False turns off every optimisation that changes how an expression is evaluated. For differential tests. */
  readonly optimize?: boolean;
  /** Keeps compiled stylesheets between processes. A backend makes its own keys and checks what it gets back. */
  readonly store?: { get(key: string): Uint8Array | undefined; put(key: string, ...parts: Uint8Array[]): void };
}

/** A compiled stylesheet. It holds nothing of a job once `run` has ended. */
export interface CompiledStylesheet {
  readonly engine: EngineName;
  readonly output: OutputSettings;
  /** The global parameters, by expanded name, each with its `select` as written. */
  readonly parameters: readonly { name: string; select?: string }[];
  /** Throws an `XsltError`, or `ResourcePending`. The native engine never returns a promise. */
  run(job: Job): ResultFormat | Promise<ResultFormat>;
}

export interface Backend {
  /** Reads every further module through the environment's loader. Throws an `XsltError`, or `ResourcePending`. */
  compile(
    main: DocumentSource,
    environment: Environment,
    settings: CompileSettings,
  ): CompiledStylesheet | Promise<CompiledStylesheet>;
}
