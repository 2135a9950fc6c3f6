import type { Message } from '../../engine/host.js';
import type { ResultFormat } from '../../engine/run.js';
import type { ErrorData } from '../../library/base/errors.js';
import type { ProcessorOptions, QueryOptions, SourceFormat } from '../../library/options/types.js';
import type { RemoteReply, RemoteStatus } from '../../library/remote/remote-types.js';
import type { ReportFormat } from '../../library/validation/formats.js';
import type { Problem } from '../base/problem.js';
import type { Styling } from '../settings/rules.js';

/** Content that came with a request. Its name is what other files, and error messages, know it by. */
export interface Upload {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly charset?: string;
  readonly mediaType?: string;
}

export type Input = Upload | { readonly url: string };
export type Parameter = string | number | boolean | { xpath: string };
export type TaskOptions = Pick<
  ProcessorOptions,
  | 'engine'
  | 'xsltVersion'
  | 'compat'
  | 'lenient'
  | 'failOnWarning'
  | 'initialTemplate'
  | 'initialMode'
  | 'parse'
  | 'output'
  | 'json'
>;

/** What the proxy adds to a task, whose source is then named by its URL. */
export interface Page {
  /** Whether the source may name a stylesheet itself. */
  readonly isInstructed: boolean;
  /** The stylesheet for a source that does not. */
  readonly styling: Styling | undefined;
  /** Documents that it is likely to read. */
  readonly documents: readonly RemoteReply[];
}

/** A call of the library by the user of `createPool`. */
export interface LibraryCall {
  readonly method: 'transform' | 'validate' | 'query';
  readonly values: readonly unknown[];
  /** Whether the caller has an `onMessage`. */
  readonly isHeard: boolean;
}

/** One piece of work, as plain data. Jobs store it: see jobs/format.ts before changing what a field means. */
export interface Task {
  readonly action: 'transform' | 'query' | 'convert' | 'check' | 'validate' | 'describe' | 'preload';
  readonly source?: Input;
  readonly from?: SourceFormat;
  readonly stylesheet?: Input | { readonly named: string };
  /** The stylesheets that follow it, each the name of one of `files` or else of a named one. */
  readonly laterSteps?: readonly string[];
  readonly files?: readonly Upload[];
  /** The names of those among `files` that are library packages. Only a batch of the command gives them. */
  readonly packages?: readonly string[];
  readonly parameters?: readonly (readonly [string, Parameter])[];
  readonly options?: TaskOptions;
  /** `schemas` are names of `files`, or else of files beside the named stylesheets. */
  readonly validation?: { readonly schemas: readonly string[]; readonly phase?: string; readonly to?: ReportFormat };
  readonly query?: Pick<QueryOptions, 'css' | 'namespaces' | 'as'> & { readonly expression: string };
  /** The result is to be JSON that holds the text, the messages and the secondary documents. */
  readonly envelope?: boolean;
  /** No job has one. */
  readonly page?: Page;
  /** In place of all the rest. No request or job has one. */
  readonly call?: LibraryCall;
}

export interface Result {
  readonly bytes: Uint8Array;
  readonly format: ResultFormat;
}

interface Ending {
  /** The names of side files that were asked for and had not been sent. */
  readonly missing?: readonly string[];
}

export interface Success extends Result, Ending {
  readonly messages?: readonly Message[];
  readonly secondary?: readonly (Result & { readonly href: string })[];
  /** Whether the stylesheet was compiled already; undefined when there was none. */
  readonly cached?: boolean;
  readonly remote?: readonly RemoteStatus[];
  /** The value of a Server-Timing header. */
  readonly timing?: string;
  /** For a page, the URLs of its stylesheet's modules. */
  readonly modules?: readonly string[];
  /** What a call of the library returned or threw. */
  readonly outcome?: { readonly value?: unknown; readonly error?: ErrorData };
}

export interface Failure extends Ending {
  readonly problem: Problem;
  /** For the log alone. */
  readonly cause?: string;
}

export type Answer = Success | Failure;

export function sizeOf({ source, stylesheet, files, parameters, page }: Task): number {
  let size = 0;
  if (source !== undefined && 'bytes' in source) size += source.bytes.length;
  if (stylesheet !== undefined && 'bytes' in stylesheet) size += stylesheet.bytes.length;
  for (const file of files ?? []) size += file.bytes.length;
  for (const document of page?.documents ?? []) size += document.bytes.length;
  for (const [name, value] of parameters ?? []) size += name.length + String(value).length;
  return size;
}
