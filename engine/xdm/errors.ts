import { type ErrorCode, XsltError } from '../base/errors.js';
import type { QName, Sequence } from './items.js';

export const ERROR_NAMESPACE = 'http://www.w3.org/2005/xqt-errors';

/** What fn:error() was given, for xsl:catch. */
export const errorDetails = new WeakMap<XsltError, { name: QName; value: Sequence }>();

/** Our code for each of the specifications'. The first that matches counts. */
const CODES: readonly (readonly [RegExp, ErrorCode])[] = [
  [/^(XPST0003|XTSE0340)$/, 'XPATH_SYNTAX'],
  [/^XPST0008$/, 'UNKNOWN_VARIABLE'],
  [/^(XPST0017|XTDE1425)$/, 'UNKNOWN_FUNCTION'],
  [/^(XPST0081|XTSE0280)$/, 'UNKNOWN_PREFIX'],
  [/^(XTSE0650|XTDE0040)$/, 'UNKNOWN_TEMPLATE'],
  [/^(XTDE0640|XTSE0180|XTSE0210|XTSE0720)$/, 'CIRCULAR_REFERENCE'],
  [/^XTMM9000$/, 'TERMINATED'],
  [/^XPTY/, 'XPATH_TYPE'],
  [/^(XPST|XTSE|XQST)/, 'STYLESHEET_INVALID'],
  [/^SE[A-Z]{2}\d/, 'OUTPUT_INVALID'],
];

export function standardError(standardCode: string, message: string, hint?: string): XsltError {
  const code = CODES.find(([pattern]) => pattern.test(standardCode))?.[1] ?? 'TRANSFORM_FAILED';
  return new XsltError(code, message, { standardCode, hint });
}

export function raise(standardCode: string, message: string, hint?: string): never {
  throw standardError(standardCode, message, hint);
}

/** Whether xsl:try may catch it. A limit, a refusal of access and a wait for a URL have no standard code. */
export const isCatchable = (error: unknown): error is XsltError =>
  error instanceof XsltError && error.standardCode !== undefined;

/** Gives an error of the loader or the parser a standard code, unless it is one that must end the run. */
export function withStandardCode(error: unknown, standardCode: string): unknown {
  const isFinal = !(error instanceof XsltError) || ['LIMIT_EXCEEDED', 'ACCESS_DENIED', 'INTERNAL'].includes(error.code);
  if (!isFinal) error.standardCode = standardCode;
  return error;
}
