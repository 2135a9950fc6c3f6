import { type ErrorDetails, XsltError } from '../errors.js';

/** A fault that is known by name, as against one that the network or undici reports. */
export class FetchFault extends Error {
  constructor(
    reason: string,
    readonly details: Pick<ErrorDetails, 'originStatus' | 'transient' | 'retryAfter' | 'hint'> = {},
  ) {
    super(reason);
  }
}

/** RFC 9110, section 10.2.3: seconds, or a date. A date is read against the origin's own clock, if it tells that. */
export function retryDelay(retryAfter = '', date = '', now = Date.now()): number | undefined {
  if (/^\d+$/.test(retryAfter)) return Math.min(Number(retryAfter) * 1000, Number.MAX_SAFE_INTEGER);
  // Date.parse also takes "1.5", and takes a date with no zone as local.
  const time = (text: string): number =>
    /^[a-z]{3}.*\d\d:\d\d:\d\d/i.test(text) ? Date.parse(text.replace(/( GMT)?$/, ' GMT')) : Number.NaN;
  const delay = time(retryAfter) - (time(date) || now);
  return Number.isNaN(delay) ? undefined : Math.max(0, delay);
}

/** An answer that is not the document. Only 408, 429 and 5xx say that the origin is in trouble for now. */
export function statusFault(originStatus: number, retryAfter: number | undefined, who = 'server'): FetchFault {
  const transient = originStatus === 408 || originStatus === 429 || originStatus >= 500;
  const delay = transient && retryAfter !== undefined ? { retryAfter } : {};
  return new FetchFault(`the ${who} answered ${originStatus}`, { originStatus, transient, ...delay });
}

/** Whatever is not a known fault is a fault of the connection, and may pass. */
export function fetchFailed(url: string, reason: string, cause: unknown): XsltError {
  const details = cause instanceof FetchFault ? { transient: false, ...cause.details } : { transient: true };
  return new XsltError('FETCH_FAILED', `cannot fetch ${url}: ${reason}`, { ...details, cause });
}
