import { type ErrorDetails, XsltError } from '../../engine/host.js';
import { systemCode } from '../base/system-error.js';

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

/** Whether a status says that a server is in trouble for now. */
export const isPassingStatus = (status: number): boolean => status === 408 || status === 429 || status >= 500;

/** An answer that is not the document. */
export function statusFault(originStatus: number, retryAfter: number | undefined): FetchFault {
  const transient = isPassingStatus(originStatus);
  const delay = transient && retryAfter !== undefined ? { retryAfter } : {};
  return new FetchFault(`the server answered ${originStatus}`, { originStatus, transient, ...delay });
}

/** Whatever is not a known fault, or a request that cannot be made, is a fault of the connection and may pass. */
export function fetchFailed(url: string, reason: string, cause: unknown): XsltError {
  const isInvalid = ['UND_ERR_INVALID_ARG', 'ERR_INVALID_URL'].includes(systemCode(cause) ?? '');
  const details = cause instanceof FetchFault ? { transient: false, ...cause.details } : { transient: !isInvalid };
  return new XsltError('FETCH_FAILED', `cannot fetch ${url}: ${reason}`, { ...details, cause });
}

/** Whether the origin was waited for in vain, by our clock or by the system's. */
export function isTimeout({ cause }: XsltError): boolean {
  return (cause as Error | undefined)?.name === 'TimeoutError' || /TIMEOUT|TIMEDOUT/.test(systemCode(cause) ?? '');
}

/** Whether the origin says that the document is gone, or is no longer ours to read. */
export function isWithdrawal({ originStatus = 0 }: XsltError): boolean {
  return [401, 403, 404, 410].includes(originStatus);
}
