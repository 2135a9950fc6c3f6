import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { overLimit, Refusal, refusal } from '../base/problem.js';
import type { Settings } from '../settings/settings.js';
import { showDuration } from '../settings/units.js';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** A browser cannot be given a bearer token, so Basic is taken as well, with the token as the password. */
function presentedToken({ headers }: FastifyRequest): string {
  const [, scheme = '', credentials = ''] = /^(bearer|basic) +(.*)$/i.exec(headers.authorization ?? '') ?? [];
  if (scheme.toLowerCase() !== 'basic') return credentials;
  const pair = Buffer.from(credentials, 'base64').toString();
  return pair.slice(pair.indexOf(':') + 1);
}

export function isLoopback(address: string | undefined): boolean {
  return address === '::1' || /^(::ffff:)?127(\.\d{1,3}){3}$/i.test(address ?? '');
}

/** A proxy on this machine connects from loopback on behalf of anybody. */
export function isLocalClient({ socket, headers, ip }: FastifyRequest): boolean {
  const forwarded = [headers['x-forwarded-for'], headers['x-real-ip']].flat().filter((each) => each !== undefined);
  const hops = [socket.remoteAddress, ip, ...forwarded.flatMap((each) => each.split(',').map((hop) => hop.trim()))];
  return headers.forwarded === undefined && hops.every(isLoopback);
}

async function limitRate(
  app: FastifyInstance,
  { requests, window }: NonNullable<Settings['rateLimit']>,
): Promise<void> {
  if (!app.hasDecorator('createRateLimit')) await app.register(import('@fastify/rate-limit'), { global: false });
  const count = app.createRateLimit({ max: requests, timeWindow: window });
  const amount = `${requests} in ${showDuration(window)}`;
  app.addHook('onRequest', async (request, reply) => {
    const state = await count(request);
    if (state.isAllowed || !state.isExceeded) return;
    reply.header('retry-after', Math.max(1, state.ttlInSeconds));
    throw new Refusal(overLimit(429, 'rateLimit', '--rate-limit', 'number of requests', amount));
  });
}

function requireToken(app: FastifyInstance, token: string): void {
  const expected = digest(token);
  app.addHook('onRequest', (request, reply, done) => {
    if (timingSafeEqual(digest(presentedToken(request)), expected)) return done();
    reply.header('www-authenticate', ['Bearer realm="xsltkit"', 'Basic realm="xsltkit"']);
    done(refusal('UNAUTHORIZED', 'send the token of --token as "Authorization: Bearer TOKEN"'));
  });
}

/** The rate is counted first, so that it also slows the guessing of a token. Both come before the body is read. */
export async function guard(app: FastifyInstance, { rateLimit, token }: Settings): Promise<void> {
  if (rateLimit !== undefined) await limitRate(app, rateLimit);
  if (token !== undefined) requireToken(app, token);
}
