import { type ErrorData, XsltError } from '../../library/base/errors.js';
import { isUnreadableStylesheet } from '../../library/stylesheets/compile.js';

/** All but the last are xsltproc's. */
export const Exit = {
  Success: 0,
  NoArgument: 1,
  BadOption: 3,
  StylesheetUnreadable: 4,
  StylesheetInvalid: 5,
  DocumentInvalid: 6,
  TransformFailed: 9,
  Terminated: 10,
  CannotWrite: 11,
  BreaksSchema: 12,
} as const;

/** An error whose exit code does not follow from its code and phase. */
export class Failure extends XsltError {
  constructor(
    readonly exitCode: number,
    error: ErrorData,
  ) {
    super(error.code, error.message);
    Object.assign(this, error);
  }
}

export function missingArgument(message: string, hint: string): Failure {
  return new Failure(Exit.NoArgument, { code: 'INVALID_ARGUMENT', message, hint });
}

export function exitCodeOf(error: ErrorData): number {
  if (error instanceof Failure) return error.exitCode;
  const { code, phase } = error;
  if (code === 'NO_STYLESHEET' || code === 'NO_SCHEMA') return Exit.NoArgument;
  if (code === 'DOCUMENT_INVALID') return Exit.BreaksSchema;
  if (code === 'TERMINATED') return Exit.Terminated;
  if (code === 'WRITE_FAILED') return Exit.CannotWrite;
  if (code === 'INVALID_ARGUMENT' && phase !== 'transform') return Exit.BadOption;
  if (phase === 'stylesheet') return isUnreadableStylesheet(error) ? Exit.StylesheetUnreadable : Exit.StylesheetInvalid;
  if (phase === 'source') return Exit.DocumentInvalid;
  return phase === 'output' ? Exit.CannotWrite : Exit.TransformFailed;
}
