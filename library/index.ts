import { complete, type Steps } from './base/steps.js';
import { queryOptions } from './options/checks.js';
import { Settings } from './options/settings.js';
import type { ProcessorOptions, QueryOptions, QueryResult, Source } from './options/types.js';
import * as queries from './run/query.js'; // deferred
import { holding } from './sources/source-forms.js';

export type { Limits } from '../engine/host.js';
export { type ErrorCode, type Message, XsltError } from '../engine/host.js';
export type {
  ParameterValue,
  ProcessorOptions,
  QueryOptions,
  QueryResult,
  ResultDocument,
  Source,
  TransformOptions,
  TransformResult,
} from './options/types.js';
export { XSLTProcessor } from './processor.js';
export { transform, transformSync } from './transform.js';

function* querying(source: Source, expression: string, options: QueryOptions & ProcessorOptions): Steps<QueryResult> {
  queryOptions(options, 'options');
  return yield* queries.runQuery(source, expression, options, new Settings(options));
}

/** Evaluates an XPath expression, or a CSS selector, on a document. `Result` is the type that it is known to give. */
export function query<Result extends QueryResult = QueryResult>(
  source: Source,
  expression: string,
  options: QueryOptions & ProcessorOptions = {},
): Promise<Result> {
  return holding(source, complete(querying(source, expression, options)) as Promise<Result>);
}
