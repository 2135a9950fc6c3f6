import type { JsonOptions } from '../../engine/formats/json/options.js';
import type { Limits, Message, ParseSettings } from '../../engine/host.js';
import type { OutputSettings } from '../../engine/run.js';
import type { EngineName } from '../backends/backend.js';
import type { Access } from '../files/access.js';
import type { OriginSettings } from '../remote/remote-types.js';

export type SourceFormat = 'xml' | 'html' | 'json';

/** A node of any W3C DOM. */
export interface DomNode {
  readonly nodeType: number;
  readonly nodeName: string;
}

/** A `ReadableStream` of bytes or text. */
interface WebStream {
  readonly locked: boolean;
  getReader(): unknown;
}

interface BlobOrResponse {
  arrayBuffer(): Promise<unknown>;
}

/** A document or stylesheet. A bare string is XML text, never a path. */
export type Source =
  | string
  | Uint8Array
  | DomNode
  | URL
  | AsyncIterable<Uint8Array | string>
  | WebStream
  | BlobOrResponse
  | { file: string | URL; format?: SourceFormat }
  | { url: string | URL; headers?: Record<string, string>; format?: SourceFormat }
  | { text: string; baseURI?: string | URL; format?: SourceFormat }
  | { bytes: Uint8Array; baseURI?: string | URL; format?: SourceFormat; charset?: string; mediaType?: string }
  | { object: unknown; baseURI?: string | URL }
  | TransformResult
  | { [element: string]: unknown };

/** A source such as `{ file }` gives its document. In XSLT 3.0, any other object is a map, and an array an array. */
export type ParameterValue =
  | string
  | number
  | boolean
  | DomNode
  | ArrayLike<DomNode>
  | { xpath: string }
  | URL
  | TransformResult
  | readonly unknown[]
  | { [key: string]: unknown };

/** Called with strings, numbers, booleans and arrays of DOM nodes. It returns one of these, a node, or nothing. */
export type ExtensionFunction = (...values: never[]) => unknown;

export interface CacheOptions {
  /** Milliseconds for which a remote document is used without asking its origin. */
  ttl?: number;
  /** Milliseconds past the TTL for which a copy stands in for an origin that is down. */
  maxStale?: number;
  /** Milliseconds for which a compiled stylesheet is kept. */
  stylesheetTtl?: number;
  /** Keeps remote documents and compiled stylesheets in this folder. */
  directory?: string;
}

export interface FetchOptions {
  /** Milliseconds for one fetch, redirects and body included. */
  timeout?: number;
  /** By origin, such as `https://example.org`. */
  origins?: Record<string, OriginSettings>;
}

export interface SchemaOptions {
  /** The phase of Schematron rules, or `#ALL`. By default it is the one that they name. */
  phase?: string;
  /** How many findings are listed. */
  maxFindings?: number;
}

export type ValidateOptions = Omit<ProcessorOptions, 'schema'>;

export interface ProcessorOptions extends SchemaOptions {
  /** What a source is checked against before it is transformed. An invalid one fails with DOCUMENT_INVALID. */
  schema?: Source | readonly Source[];
  engine?: 'auto' | EngineName;
  /** Which of the native engine's compilers runs. 3.0 runs stylesheets of 2.0 too. */
  xsltVersion?: '1.0' | '3.0';
  /** The library packages that xsl:use-package may name. */
  packages?: readonly Source[];
  compat?: 'libxslt' | 'browser';
  /** Runs a stylesheet in spite of the faults that established processors tolerate, with one warning. */
  lenient?: boolean;
  /** Makes the first warning an error, with the code of its cause. */
  failOnWarning?: boolean;
  /** The named template to start with: `local`, `{uri}local`, or with a prefix of the main module. */
  initialTemplate?: string;
  /** The mode to start in, named likewise. */
  initialMode?: string;
  /** Receives xsl:message texts and warnings. */
  onMessage?(message: Message): void;
  /** Cancels a fetch, a stream or a wait, and in a pool also a transformation that is running. */
  signal?: AbortSignal;
  /** Files in memory, which the relative addresses of a stylesheet or document with no base URI find. */
  files?: Record<string, string | Uint8Array>;
  limits?: Partial<Limits>;
  access?: Access;
  cache?: boolean | CacheOptions;
  fetch?: FetchOptions;
  /** Catalog files to consult before those of XML_CATALOG_FILES or the system; `false` for none at all. */
  catalogs?: readonly string[] | false;
  /** Folders in which a file that is not found is looked for. */
  searchPath?: readonly string[];
  /** By namespace and then by name, or by `{namespace}name`. */
  functions?: Record<string, ExtensionFunction | Record<string, ExtensionFunction>>;
  parse?: ParseSettings;
  /** Overrides xsl:output. The method `json` maps the result tree to JSON. */
  output?: Omit<OutputSettings, 'method' | 'indentWidth'> & { method?: OutputSettings['method'] | 'json' };
  /** How JSON maps to XML, in both directions. */
  json?: JsonOptions;
}

export interface TransformOptions extends ProcessorOptions {
  /** The stylesheet's parameters, by `name` or `{namespace}name`. */
  params?: Record<string, ParameterValue | undefined>;
  /** Secondary results come back as `documents`, and no file is written. */
  documents?: boolean;
}

export interface ResultDocument {
  /** As the stylesheet gave it. */
  href: string;
  text: string;
  bytes: Uint8Array;
}

export interface TransformResult {
  text: string;
  /** The text in `encoding`. */
  bytes: Uint8Array;
  mediaType: string;
  encoding: string;
  method: 'xml' | 'html' | 'xhtml' | 'text' | 'json';
  /** The texts of xsl:message and the warnings, in order. */
  messages: Message[];
  /** The secondary results, if the option `documents` asked for them. */
  documents?: ResultDocument[];
}

export interface QueryOptions {
  /** The expression is a CSS selector. */
  css?: boolean;
  /** Prefixes besides the document's own. */
  namespaces?: Record<string, string>;
  variables?: Record<string, string | number | boolean>;
  /** How each node is given: its string-value (the default), its markup, or JSON text. */
  as?: 'text' | 'xml' | 'json';
}

/** A node-set or a sequence gives one string for each item. A map or an array is JSON text. */
export type QueryResult = string | number | boolean | string[];
