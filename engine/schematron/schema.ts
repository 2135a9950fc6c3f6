import type { Environment } from '../base/environment.js';
import { type ErrorDetails, XsltError } from '../base/errors.js';
import type { RunEnvironment } from '../core/machine/habits.js';
import type { DocumentSource } from '../xml/document-source.js';
import type { Report } from './report.js';

/** A compiled schema of any kind. */
export interface Schema {
  /** Whether it describes structure, so that later schemas need not run on a document that breaks it. */
  readonly isGrammar: boolean;
  /** Adds to the report. Throws an `XsltError`, or `ResourcePending`, and has then added nothing. */
  check(source: DocumentSource, environment: RunEnvironment, report: Report): void | Promise<void>;
}

export type SchemaEnvironment = Environment<RunEnvironment['habits']>;

export const invalidSchema = (message: string, details?: ErrorDetails): XsltError =>
  new XsltError('SCHEMA_INVALID', message, details);
