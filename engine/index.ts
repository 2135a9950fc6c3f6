import { queryOptions } from './api/option-checks.js';
import { Settings } from './api/settings.js';
import type { ProcessorOptions, QueryOptions, QueryResult, Source } from './api/types.js';

export { XSLTProcessor } from './api/processor.js';
export type { ParameterValue, ProcessorOptions, QueryOptions, QueryResult, Source } from './api/types.js';
export { type ErrorCode, type Message, XsltError } from './errors.js';
export type { Limits } from './limits.js';

/** Evaluates an XPath 1.0 expression, or a CSS selector, on a document. */
export async function query(
  source: Source,
  expression: string,
  options: QueryOptions & ProcessorOptions = {},
): Promise<QueryResult> {
  queryOptions(options, 'options');
  return (await import('./api/query.js')).runQuery(source, expression, options, new Settings(options));
}
