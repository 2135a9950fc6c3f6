import { STATUS_CODES } from 'node:http';
import type { ErrorCode, Message, TemplateFrame } from '../../engine/host.js';
import type { ErrorData, Phase } from '../../library/base/errors.js';

/** The codes that only the service has, with their statuses. */
export const SERVICE_CODES = {
  UNAUTHORIZED: 401,
  METHOD_NOT_ALLOWED: 405,
  JOB_NOT_FINISHED: 409,
  UNSUPPORTED_MEDIA_TYPE: 415,
  RATE_LIMITED: 429,
  QUEUE_FULL: 503,
  UNAVAILABLE: 503,
} as const;

/** What a client is told of a failure: the members of RFC 9457, and ours. Plain data. */
export interface Problem {
  readonly status: number;
  readonly code: ErrorCode | keyof typeof SERVICE_CODES;
  /** The code that the specifications of XSLT 3.0 and XPath 3.1 give the error. */
  readonly standardCode?: string;
  readonly detail: string;
  readonly uri?: string;
  readonly line?: number;
  readonly column?: number;
  readonly excerpt?: string;
  readonly hint?: string;
  readonly limit?: string;
  /** Of a fetch that failed: the origin's status, whether trying again can help, and after how many milliseconds. */
  readonly originStatus?: number;
  readonly transient?: boolean;
  readonly retryAfter?: number;
  readonly phase?: Phase;
  readonly step?: number;
  readonly templates?: readonly TemplateFrame[];
  readonly findings?: ErrorData['findings'];
  readonly messages?: readonly Message[];
}

/** Carries a problem from where it is found to where it is answered. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export function refusal(code: keyof typeof SERVICE_CODES, detail: string): Refusal {
  return new Refusal({ status: SERVICE_CODES[code], code, detail });
}

export function badRequest(detail: string, hint?: string): Refusal {
  return new Refusal({ status: 400, code: 'INVALID_ARGUMENT', detail, hint });
}

export function notFound(detail: string, hint?: string): Refusal {
  return new Refusal({ status: 404, code: 'NOT_FOUND', detail, hint });
}

/** For a limit of the service's own. `option` is the plugin's name for it. */
export function overLimit(status: number, option: string, flag: string, what: string, amount: string): Problem {
  const code = status === 503 ? 'QUEUE_FULL' : status === 429 ? 'RATE_LIMITED' : 'LIMIT_EXCEEDED';
  return { status, code, limit: option, detail: `the ${what} is over the limit of ${amount} (raise it with ${flag})` };
}

export const INTERNAL_PROBLEM: Problem = {
  status: 500,
  code: 'INTERNAL',
  detail: 'xsltkit itself failed; the log has the cause',
};

const STATUSES: Partial<Record<ErrorCode, number>> = {
  INVALID_ARGUMENT: 400,
  NO_STYLESHEET: 400,
  NO_SCHEMA: 400,
  ACCESS_DENIED: 403,
  FETCH_FAILED: 502,
};

export function statusOf({ code, limit, uri = '' }: ErrorData): number {
  if (limit === 'time') return 504;
  if (limit === 'fetchedBytes') return 502;
  if (limit === 'inputBytes') return /^https?:/.test(uri) ? 502 : 413;
  return STATUSES[code] ?? 422;
}

export function problemDocument(problem: Problem, requestId?: string): object {
  return { type: 'about:blank', title: STATUS_CODES[problem.status], ...problem, requestId };
}

export const noDocument = (): Refusal =>
  badRequest('there is no document', 'send it as the body, as the part xml, or in source or sourceUrl');

export const PART_HINT = 'send the stylesheet as the part xsl, and the document as the part xml';
