import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { sendWhole } from '../base/sending.js';
import type { Settings } from '../settings/settings.js';
import { expanded, receive } from './body.js';
import { Budget, Share } from './budget.js';
import { mergedContentType } from './content-type.js';

const SHARE = Symbol('xsltkit share');
type Sharing = FastifyRequest & { [SHARE]?: Share | null };

/** What a request holds of --max-queue-size. It has none if a hook of the application has answered it. */
export const shareOf = (request: Sharing): Share | null | undefined => request[SHARE];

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

/** Has the routes of `app` get their bodies as buffers, and keeps those and the replies within --max-queue-size. */
export function takeBodies(app: FastifyInstance, settings: Settings): void {
  const budget = new Budget(settings.maxQueueSize);
  app.decorateRequest(SHARE, null);
  app.addHook('preParsing', (request: Sharing, _reply, _payload, done) => {
    request[SHARE] = new Share(budget);
    const { raw, method } = request;
    const type = method === 'POST' && raw.rawHeaders ? mergedContentType(raw) : undefined;
    if (type !== undefined) raw.headers['content-type'] = type;
    done();
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (request: FastifyRequest, stream: Readable) => {
    const share = shareOf(request) as Share;
    const length = request.headers['content-length'];
    return receive(stream, length === undefined ? undefined : Number(length), share, settings);
  });
  app.addHook('onSend', (request, { statusCode, raw }, _payload, done) => {
    const share = shareOf(request) ?? new Share(budget);
    const onBody = (bytes: number) => share.holdReply(bytes);
    sendWhole(raw, { milliseconds: settings.clientTimeout, onBody, onOver: () => share.release() });
    const { complete, httpVersionMajor, socket } = request.raw;
    if (statusCode >= 400 && !complete && httpVersionMajor === 1) closeInStages(socket, settings.clientTimeout);
    done();
  });
  // An application's hook may take the reply over, and then there is no onSend.
  app.addHook('onResponse', (request, _reply, done) => {
    shareOf(request)?.release();
    done();
  });
}

/** A body without its Content-Encoding. */
export function contentOf(request: FastifyRequest, body: Buffer, { maxBody }: Settings): Buffer | Promise<Buffer> {
  const coding = request.headers['content-encoding'];
  const share = shareOf(request);
  return coding === undefined || !share ? body : expanded(body, coding, share, maxBody);
}
