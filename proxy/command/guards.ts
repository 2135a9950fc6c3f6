import type { IncomingMessage, ServerResponse } from 'node:http';
import { LRUCache } from 'lru-cache';
import { overLimit, type Problem } from '../../server/base/problem.js';
import type { Settings } from '../../server/settings/settings.js';
import { showBytes, showDuration } from '../../server/settings/units.js';
import { answerPlainly } from '../sites/site.js';

const COUNTED_ADDRESSES = 50_000;
const STEP_BYTES = 16 * 1024;

/** Gives a function that counts a request, and says why it is refused if it is. */
export function rateLimiter({ rateLimit }: Settings): (address: string) => Problem | undefined {
  if (rateLimit === undefined) return () => undefined;
  const { requests, window } = rateLimit;
  const counts = new LRUCache<string, number>({ max: COUNTED_ADDRESSES, ttl: window, noUpdateTTL: true });
  const problem = overLimit(
    429,
    'rateLimit',
    '--rate-limit',
    'number of requests',
    `${requests} in ${showDuration(window)}`,
  );
  return (address) => {
    const count = (counts.get(address) ?? 0) + 1;
    counts.set(address, count);
    return count > requests ? { ...problem, retryAfter: counts.getRemainingTTL(address) } : undefined;
  };
}

export function refuse(response: ServerResponse, { status, detail, retryAfter }: Problem): void {
  if (retryAfter !== undefined) response.setHeader('retry-after', Math.max(1, Math.ceil(retryAfter / 1000)));
  answerPlainly(response, status, detail);
}

/**
 * Watches a request's body on its way to the site, and returns false if it is refused already. Nothing of it is held,
 * so its size is limited only if --max-body is given.
 */
export function guardBody(request: IncomingMessage, response: ServerResponse, settings: Settings): boolean {
  const declared = Number(request.headers['content-length'] ?? 0);
  if (declared === 0 && request.headers['transfer-encoding'] === undefined) return true;
  const { maxBody, clientTimeout, given } = settings;
  const limit = given.includes('maxBody') ? maxBody : Number.POSITIVE_INFINITY;
  const stop = (problem: Problem) => {
    request.unpipe().pause();
    if (response.headersSent) return void request.destroy();
    response.setHeader('connection', 'close').once('finish', () => request.destroy());
    refuse(response, problem);
  };
  const tooLarge = () => stop(overLimit(413, 'maxBody', '--max-body', "size of a request's body", showBytes(limit)));
  if (declared > limit) {
    tooLarge();
    return false;
  }
  // While the site is not reading, the client is not to blame.
  const timer = setInterval(() => {
    if (request.complete || !request.readableFlowing) return;
    stop(overLimit(408, 'clientTimeout', '--client-timeout', 'time for 16KB of a body', showDuration(clientTimeout)));
  }, clientTimeout).unref();
  let size = 0;
  const count = ({ length }: Buffer) => {
    if (Math.floor((size + length) / STEP_BYTES) > Math.floor(size / STEP_BYTES)) timer.refresh();
    size += length;
    if (size > limit) tooLarge();
  };
  // A listener for data would start the flow before the site is there to take it.
  request.once('resume', () => request.on('data', count));
  request.on('resume', () => timer.refresh());
  for (const ending of [request, response]) ending.once('close', () => clearInterval(timer));
  return true;
}
