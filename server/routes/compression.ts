import { negotiate } from '@fastify/accept-negotiator';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ENCODERS } from '../base/codings.js';

const SMALLEST_BYTES = 256;
/** Up to this size, compressing costs less than handing the work to another thread. */
const INLINE_BYTES = 8 * 1024;

const CODINGS = [...Object.keys(ENCODERS).filter((coding) => ENCODERS[coding]), 'identity'];

function codingFor({ headers }: FastifyRequest): string {
  const accepted = headers['x-no-compression'] === undefined ? headers['accept-encoding'] : undefined;
  return (accepted && negotiate(accepted.toLowerCase().replace(/\*|x-gzip/g, 'gzip'), CODINGS)) || 'identity';
}

function varyByCoding(reply: FastifyReply): void {
  const known = reply.getHeader('vary');
  if (known === undefined) reply.header('vary', 'accept-encoding');
  else if (!/accept-encoding|\*/i.test(`${known}`)) reply.header('vary', `${known}, accept-encoding`);
}

/**
 * Compresses the replies of `app` that are held whole, all of which are text. It goes by the headers alone:
 * @fastify/compress looks at the first bytes too, and takes text such as `80331,Munich` for compressed already.
 */
export function compressReplies(app: FastifyInstance): void {
  app.addHook('onSend', (request, reply, payload, done) => {
    const isWhole = typeof payload === 'string' || Buffer.isBuffer(payload);
    if (!isWhole || payload.length < SMALLEST_BYTES || reply.hasHeader('content-encoding')) return done();
    varyByCoding(reply);
    const coding = codingFor(request);
    const chosen = ENCODERS[coding];
    if (chosen === undefined) return done();
    const send = (packed: Buffer) => {
      reply.header('content-encoding', coding).removeHeader('content-length');
      done(null, packed);
    };
    if (payload.length <= INLINE_BYTES) send(chosen.now(payload));
    else chosen.later(payload).then(send, done);
  });
}
