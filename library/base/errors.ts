import { ERROR_CODES, isRangeError, type Phase, XsltError } from '../../engine/host.js';
import { sourceFrames } from './source-stack.js';
import { systemCode, systemReason } from './system-error.js';

export { ERROR_CODES, type Phase, XsltError };

const DETAILS = [
  'uri',
  'line',
  'column',
  'excerpt',
  'hint',
  'standardCode',
  'limit',
  'originStatus',
  'transient',
  'retryAfter',
  'phase',
  'step',
  'templates',
  'findings',
] as const;

/** An error as plain data, to pass between threads or to store. */
export type ErrorData = Pick<XsltError, 'code' | 'message' | (typeof DETAILS)[number]> & {
  /** Only of an INTERNAL error. */
  stack?: string;
};

export function invalidArgument(message: string, hint?: string): XsltError {
  return new XsltError('INVALID_ARGUMENT', message, { hint });
}

/** What a value is, for a message. It does not show the value, which may be a secret. */
export function describe(value: unknown): string {
  if (value === null || value === undefined || typeof value === 'number') return String(value);
  const name = typeof value === 'object' ? (value.constructor?.name ?? 'Object') : typeof value;
  return `${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}`;
}

function fromForeign(cause: unknown): XsltError {
  const reason = systemReason(cause);
  if (isRangeError(cause) && /call stack/.test(reason)) {
    return new XsltError('LIMIT_EXCEEDED', 'the input is nested too deeply for the JavaScript stack', { cause });
  }
  const tooLarge = isRangeError(cause) && /allocation failed|invalid (string|array|typed)/i.test(reason);
  if (tooLarge || systemCode(cause) === 'ERR_STRING_TOO_LONG') {
    return new XsltError('LIMIT_EXCEEDED', `a value is larger than Node.js can hold: ${reason}`, { cause });
  }
  return new XsltError('INTERNAL', reason, { cause });
}

/** The stack of a fault of ours shows where it arose, in the sources, and not where it was caught. */
function locateFault(error: XsltError): void {
  const stack = (error.cause as Partial<Error> | undefined)?.stack ?? error.stack;
  error.stack = [String(error), ...sourceFrames(String(stack))].join('\n');
}

export function toXsltError(thrown: unknown, phase?: Phase): XsltError {
  const error = thrown instanceof XsltError ? thrown : fromForeign(thrown);
  if (error.code === 'INTERNAL') locateFault(error);
  if (phase !== undefined) error.phase ??= phase;
  return error;
}

function detailsOf(error: ErrorData): Partial<ErrorData> {
  const keys = error.code === 'INTERNAL' ? ([...DETAILS, 'stack'] as const) : DETAILS;
  return Object.fromEntries(keys.filter((key) => error[key] !== undefined).map((key) => [key, error[key]]));
}

export function errorToData(thrown: unknown): ErrorData {
  const error = toXsltError(thrown);
  return { code: error.code, message: error.message, ...detailsOf(error) };
}

export function errorFromData(data: ErrorData): XsltError {
  const code = Object.hasOwn(ERROR_CODES, data.code) ? data.code : 'INTERNAL';
  return Object.assign(new XsltError(code, data.message), detailsOf(data));
}
