import { queryOptions } from './options/checks.js';
import { Settings } from './options/settings.js';
import type { ProcessorOptions, QueryOptions, QueryResult, Source } from './options/types.js';

export { type ErrorCode, type Message, XsltError } from '../engine/base/errors.js';
export type { Limits } from '../engine/base/limits.js';
export type { ParameterValue, ProcessorOptions, QueryOptions, QueryResult, Source } from './options/types.js';
export { XSLTProcessor } from './processor.js';

/** Evaluates an XPath 1.0 expression, or a CSS selector, on a document. */
export async function query(
  source: Source,
  expression: string,
  options: QueryOptions & ProcessorOptions = {},
): Promise<QueryResult> {
  queryOptions(options, 'options');
  return (await import('./run/query.js')).runQuery(source, expression, options, new Settings(options));
}
