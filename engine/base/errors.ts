import type { Finding } from './findings.js';

/** Every error code, with what it means. */
export const ERROR_CODES = {
  XML_MALFORMED: 'A document, stylesheet, DTD or catalog is not well-formed XML.',
  XML_ENCODING: 'The encoding is unknown, or the bytes contradict it.',
  XINCLUDE_FAILED: 'An XInclude is invalid, circular, or cannot be loaded and has no fallback.',
  JSON_INVALID: 'A JSON source is not JSON, or has no XML form.',
  XPATH_SYNTAX: 'An expression, pattern or selector cannot be parsed.',
  XPATH_TYPE: 'A value that is not a node-set is used as one, or a function has the wrong number of arguments.',
  UNKNOWN_FUNCTION: 'An expression calls a function that does not exist.',
  UNKNOWN_VARIABLE: 'An expression uses a variable that is not in scope.',
  UNKNOWN_PREFIX: 'A name has a namespace prefix that is not declared.',
  UNKNOWN_TEMPLATE: 'xsl:call-template names a template that does not exist.',
  STYLESHEET_INVALID: 'The stylesheet breaks a rule of XSLT.',
  SCHEMA_INVALID: 'A schema breaks a rule of its language, is of an unknown kind, or needs XML Schema 1.1.',
  DOCUMENT_INVALID: 'The source breaks a schema that it was to be checked against first.',
  CIRCULAR_REFERENCE: 'A module, variable, key or attribute set depends on itself.',
  TRANSFORM_FAILED: 'An instruction or function failed while transforming.',
  TERMINATED: 'xsl:message terminate="yes" ended the transformation.',
  EXTENSION_FAILED: 'An extension function threw, or was given an argument that it cannot use.',
  OUTPUT_INVALID: 'The result cannot be written with the chosen method or encoding.',
  LIMIT_EXCEEDED: 'A limit was passed. The message names it and the flag that raises it.',
  NOT_FOUND: 'A file or a named stylesheet does not exist.',
  READ_FAILED: 'A file exists but cannot be read.',
  FETCH_FAILED: 'A URL could not be fetched.',
  ACCESS_DENIED: 'The access rules forbid a read, a fetch, a write or an engine.',
  WRITE_FAILED: 'A result could not be written.',
  ABORTED: "The caller's `signal` was aborted.",
  INVALID_ARGUMENT: 'An option, argument or parameter has a value that cannot be used.',
  NO_STYLESHEET: 'No stylesheet was imported, and the document names none.',
  NO_SCHEMA: 'No schema was given, and the document names none.',
  INTERNAL: 'A fault in xsltkit itself.',
} as const;

export type ErrorCode = keyof typeof ERROR_CODES;

/** A place in a file. Lines and columns count from 1, in characters. */
export interface Place {
  uri?: string;
  line?: number;
  column?: number;
}

/** A template, function or global variable that was running, and the place in it that had been reached. */
export interface TemplateFrame extends Place {
  /** Such as `template name="toc"` or `template match="para" mode="x"`. */
  label: string;
}

/** What was under way when an error arose. */
export type Phase = 'stylesheet' | 'source' | 'transform' | 'output';

export interface ErrorDetails extends Place {
  excerpt?: string;
  hint?: string;
  standardCode?: string;
  limit?: string;
  originStatus?: number;
  transient?: boolean;
  retryAfter?: number;
  cause?: unknown;
}

/** The one kind of error that the library throws. The message does not repeat the place. */
export class XsltError extends Error {
  override readonly name: string = 'XsltError';
  readonly code: ErrorCode;
  uri?: string;
  line?: number;
  column?: number;
  /** The text of the line that `line` names. */
  excerpt?: string;
  /** A likely remedy. */
  hint?: string;
  /** The code that XSLT 3.0 or XPath 3.1 gives the error, such as `XPTY0004`; `Q{uri}local` for a stylesheet's own. */
  standardCode?: string;
  /** For LIMIT_EXCEEDED, the name of the limit. */
  limit?: string;
  /** For FETCH_FAILED, the HTTP status, if the origin answered. */
  originStatus?: number;
  /** For FETCH_FAILED, whether trying again can help. */
  transient?: boolean;
  /** For FETCH_FAILED, the milliseconds that the origin asked to be left alone for. */
  retryAfter?: number;
  phase?: Phase;
  /** In a chain, the stylesheet that failed, counted from 1. */
  step?: number;
  /** The templates that were running, innermost first. */
  templates?: TemplateFrame[];
  /** For DOCUMENT_INVALID, what the schemas found. */
  findings?: Finding[];

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }
}

/** An xsl:message, or a warning about an error that was recovered from. */
export interface Message extends Place {
  kind: 'message' | 'warning';
  text: string;
}

/** What a warning would be as an error. It is plain data, or an `XsltError`. */
export type WarningCause = Pick<XsltError, 'code' | 'hint' | 'originStatus' | 'transient' | 'retryAfter'>;

/** A message on its way to the host. A warning with no cause is put down to the phase in which it arises. */
export interface Report extends Message {
  cause?: WarningCause;
}

/** The warning for an error in a document that has been recovered from. */
export function warningOf(error: XsltError, uri: string | undefined): Report {
  return { kind: 'warning', text: error.message, uri, line: error.line, column: error.column, cause: error };
}

export function fail(code: ErrorCode, message: string, hint?: string, details?: Partial<XsltError>): never {
  throw Object.assign(new XsltError(code, message, { hint }), details);
}
