import type { NodeLocation } from '../../engine/tracing/locator.js';
import type { Trace } from '../../engine/tracing/trace.js';
import type { Signatures } from '../../engine/xslt3/functions/signatures.js';
import type { ResultDocument } from '../documents.js';

export type { Span } from '../../engine/tracing/spans.js';
export type { Provenance } from '../../engine/tracing/trace.js';
export type { NodeLocation, ResultDocument, Trace };

/* What a page and the workbench's worker say to each other. Wherever there is a `uri`, it is the name of a file. */

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

export interface RawFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Inputs {
  readonly source: TextFile;
  readonly from: 'xml' | 'html' | 'json';
  /** What imports, document() and DTDs can find. */
  readonly files: readonly (TextFile | RawFile)[];
  readonly compat?: 'libxslt' | 'browser';
}

export interface TransformRequest extends Inputs {
  readonly stylesheet: TextFile;
  /** The names of the stylesheets that each transform the result of the one before. */
  readonly laterSteps?: readonly string[];
  /** The names of the files that the source is checked against first. */
  readonly schemas?: readonly string[];
  readonly parameters: Readonly<Record<string, string>>;
  readonly traces: boolean;
}

/** An error, a warning, an xsl:message or a schema's finding. */
export interface Note {
  readonly kind: 'error' | 'warning' | 'message';
  readonly text: string;
  readonly hint?: string;
  readonly uri?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface Outcome {
  /** The principal result first. None after an error. */
  readonly documents: readonly ResultDocument[];
  readonly notes: readonly Note[];
  readonly milliseconds: number;
  readonly trace?: Trace;
}

export interface QueryRequest extends Inputs {
  /** Its version says which XPath is meant. */
  readonly stylesheet?: TextFile;
  /** '' asks only for the names. */
  readonly expression: string;
}

export interface SourceName {
  readonly isAttribute: boolean;
  readonly local: string;
  readonly uri: string;
}

export interface Answer {
  readonly names: readonly SourceName[];
  /** The prefixes that the expression may use, each with its namespace. */
  readonly namespaces: readonly (readonly [string, string])[];
  /** The extension functions, by expanded name. */
  readonly functions: readonly string[];
  /** Only if the stylesheet is of version 2.0 or later. */
  readonly signatures?: Signatures;
  readonly note?: Note;
  /** A value that is not nodes, as XPath's string() writes it. */
  readonly value?: { readonly type: string; readonly text: string };
  /** The first of `count` nodes. */
  readonly matches?: readonly (NodeLocation & { readonly text: string })[];
  readonly count?: number;
}

export interface Operations {
  /** `onNote` hears each note when it arises, so that those of a run that is stopped are not lost. */
  transform(request: TransformRequest, onNote: (note: Note) => void): Outcome;
  query(request: QueryRequest): Answer;
  decode(files: readonly RawFile[]): (string | Note)[];
}

export type Reply = { readonly note: Note } | { readonly value: unknown } | { readonly lacksXslt3: true };
