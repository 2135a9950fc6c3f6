import { createHash } from 'node:crypto';
import type { FastifyReply } from 'fastify';
import type { ResultFormat } from '../../engine/run.js';
import type { RemoteStatus } from '../../library/remote/remote-types.js';
import { free } from '../base/buffers.js';
import { type Problem, problemDocument } from '../base/problem.js';
import { shareOf } from '../request/intake.js';
import type { Settings } from '../settings/settings.js';
import type { Answer, Success } from '../work/task.js';

const MEDIA_TYPE = /^[\w!#$&^.+-]{1,127}\/[\w!#$&^.+-]{1,127}$/;
const USUAL_TYPES = { xml: 'application/xml', html: 'text/html', xhtml: 'application/xhtml+xml', text: 'text/plain' };

/** Worst first: one header speaks for all the documents of a request. */
const REMOTE_STATUSES: Record<RemoteStatus['status'], string> = {
  stale: 'hit; detail=stale',
  miss: 'fwd=miss',
  revalidated: 'fwd=stale; fwd-status=304; detail=revalidated',
  hit: 'hit',
};

/** A stylesheet chooses these words, so only what is a plain media type or charset reaches the header. */
function contentType({ mediaType, method, encoding }: ResultFormat): string {
  const bare = mediaType.split(';', 1)[0].trim();
  const type = MEDIA_TYPE.test(bare) ? bare : USUAL_TYPES[method];
  return /^[\w.:+-]{1,40}$/.test(encoding) ? `${type}; charset=${encoding.toLowerCase()}` : type;
}

/** As in RFC 9211, with a member for each cache that was asked. */
function cacheStatus({ cached, remote }: Success): string {
  const stylesheet = cached === undefined ? '' : `xsltkit-stylesheet; ${cached ? 'hit' : 'fwd=miss'}`;
  if (remote === undefined) return stylesheet;
  const worst = Object.entries(REMOTE_STATUSES).find(([name]) => remote.some(({ status }) => status === name));
  return `xsltkit-remote; ${worst?.[1]}${stylesheet && ', '}${stylesheet}`;
}

function warningOf({ messages, secondary }: Success): string | undefined {
  if (secondary !== undefined) return 'there are secondary documents: ask for them with envelope=true';
  const text = messages?.find(({ kind }) => kind === 'warning')?.text.slice(0, 500);
  return text?.replace(/[^\x20-\x7e]+/g, (run) => encodeURIComponent(Buffer.from(run).toString()));
}

export function sendProblem(reply: FastifyReply, problem: Problem): FastifyReply {
  if (problem.status === 503) reply.header('retry-after', '1');
  return reply
    .code(problem.status)
    .header('content-type', 'application/problem+json; charset=utf-8')
    .header('cache-control', 'no-store')
    .send(JSON.stringify(problemDocument(problem, reply.request.id)));
}

/** The tag is weak, since the result may be compressed on its way. */
function isUnchanged(reply: FastifyReply, type: string, bytes: Uint8Array, isPrivate: boolean): boolean {
  const tag = `"${createHash('sha256').update(type).update(bytes).digest('base64url').slice(0, 27)}"`;
  reply.header('etag', `W/${tag}`).header('cache-control', isPrivate ? 'private, no-cache' : 'no-cache');
  const known = reply.request.headers['if-none-match'];
  return known !== undefined && (known.trim() === '*' || known.includes(tag));
}

/** Throws a 503 if there is none. */
function takeRoom({ request }: FastifyReply, bytes: Uint8Array): void {
  try {
    shareOf(request)?.takeReply(bytes.length);
  } catch (error) {
    free(bytes);
    throw error;
  }
}

export function sendAnswer(reply: FastifyReply, answer: Answer, { csp, token }: Settings): FastifyReply {
  if ('problem' in answer) {
    if (answer.cause !== undefined) reply.log.error({ cause: answer.cause }, 'a transformation failed in xsltkit');
    return sendProblem(reply, answer.problem);
  }
  const { bytes, timing } = answer;
  takeRoom(reply, bytes);
  const [type, status, warning] = [contentType(answer.format), cacheStatus(answer), warningOf(answer)];
  if (csp !== 'off') reply.header('content-security-policy', csp);
  if (timing !== undefined) reply.header('server-timing', timing);
  if (status !== '') reply.header('cache-status', status);
  if (warning !== undefined) reply.header('xsltkit-warning', warning);
  if (reply.request.method !== 'POST' && isUnchanged(reply, type, bytes, token !== undefined)) {
    return reply.code(304).send();
  }
  return reply.header('content-type', type).send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
}
