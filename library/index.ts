import { complete } from './base/steps.js';
import { queryOptions } from './options/checks.js';
import { Settings } from './options/settings.js';
import type { ProcessorOptions, QueryOptions, QueryResult, Source } from './options/types.js';
import * as queries from './run/query.js'; // deferred

export { type ErrorCode, type Message, XsltError } from '../engine/base/errors.js';
export type { Limits } from '../engine/base/limits.js';
export type {
  ParameterValue,
  ProcessorOptions,
  QueryOptions,
  QueryResult,
  Source,
  TransformOptions,
  TransformResult,
} from './options/types.js';
export { XSLTProcessor } from './processor.js';
export { transform, transformSync } from './transform.js';

/** Evaluates an XPath 1.0 expression, or a CSS selector, on a document. */
export async function query(
  source: Source,
  expression: string,
  options: QueryOptions & ProcessorOptions = {},
): Promise<QueryResult> {
  queryOptions(options, 'options');
  return complete(queries.runQuery(source, expression, options, new Settings(options)));
}
