import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Settings } from '../settings/settings.js';
import { expanded, receive } from './body.js';
import { Budget, Share } from './budget.js';
import { mergedContentType } from './content-type.js';

const shares = new WeakMap<FastifyRequest, Share>();

/**
 * Closing a connection on which a body is still arriving resets it, and the client may never see the refusal. So when
 * Node closes this one, it closes only our side at first (RFC 9112, section 9.6).
 */
function closeInStages(socket: Socket, milliseconds: number): void {
  socket.destroySoon = () => {
    const timer = setTimeout(() => socket.destroy(), milliseconds).unref();
    socket.once('close', () => clearTimeout(timer)).end();
  };
}

/** Has the routes of `app` get their bodies as buffers, all within --max-queue-size until they are answered. */
export function takeBodies(app: FastifyInstance, settings: Settings): void {
  const budget = new Budget(settings.maxQueueSize);
  app.addHook('preParsing', ({ raw, method }, _reply, _payload, done) => {
    const type = method === 'POST' && raw.rawHeaders ? mergedContentType(raw) : undefined;
    if (type !== undefined) raw.headers['content-type'] = type;
    done();
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (request: FastifyRequest, stream: Readable) => {
    const share = new Share(budget);
    shares.set(request, share);
    const length = request.headers['content-length'];
    return receive(stream, length === undefined ? undefined : Number(length), share, settings);
  });
  app.addHook('onSend', (request, { statusCode }, _payload, done) => {
    shares.get(request)?.release();
    const { complete, httpVersionMajor, socket } = request.raw;
    if (statusCode >= 400 && !complete && httpVersionMajor === 1) closeInStages(socket, settings.clientTimeout);
    done();
  });
  // An application's hook may take the reply over, and then there is no onSend.
  app.addHook('onResponse', (request, _reply, done) => {
    shares.get(request)?.release();
    done();
  });
}

/** A body without its Content-Encoding. */
export function contentOf(request: FastifyRequest, body: Buffer, { maxBody }: Settings): Buffer | Promise<Buffer> {
  const coding = request.headers['content-encoding'];
  const share = coding === undefined ? undefined : shares.get(request);
  return coding === undefined || share === undefined ? body : expanded(body, coding, share, maxBody);
}
