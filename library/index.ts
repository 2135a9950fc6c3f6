import type { ValidationResult } from '../engine/schemas.js';
import { complete, type Steps } from './base/steps.js';
import { queryOptions, validateOptions } from './options/checks.js';
import { Settings } from './options/settings.js';
import type { ProcessorOptions, QueryOptions, QueryResult, Source, ValidateOptions } from './options/types.js';
import * as queries from './run/query.js'; // deferred
import { holding } from './sources/source-forms.js';
import * as validations from './validation/validate.js'; // deferred

export type { Finding, Limits } from '../engine/host.js';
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
  ValidateOptions,
} from './options/types.js';
export { XSLTProcessor } from './processor.js';
export { transform, transformSync } from './transform.js';
export type { ValidationResult };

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

function* validating(schemas: validations.Schemas, source: Source, options: ValidateOptions): Steps<ValidationResult> {
  validateOptions(options, 'options');
  return yield* validations.validation(schemas, source, new Settings(options));
}

/**
 * Checks a document against XML Schemas, RELAX NG grammars and Schematron rules, in order. With `null` for them, those
 * that the document names are used. It rejects only if it could not check.
 */
export function validate(
  schemas: Source | readonly Source[] | null,
  source: Source,
  options: ValidateOptions = {},
): Promise<ValidationResult> {
  const work = holding(source, complete(validating(schemas, source, options)));
  return [schemas].flat().reduce((held, schema) => holding(schema, held), work);
}
