import { randomUUID } from 'node:crypto';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest, LogController } from 'fastify';
import { XsltError } from '../library/base/errors.js';
import { badRequest } from './base/problem.js';
import { isSending } from './base/sending.js';
import { stopSignal } from './base/signals.js';
import { mount } from './plugin.js';
import { answerErrors, answerUnknownRoutes } from './routes/errors.js';
import { sendProblem } from './routes/replies.js';
import type { Settings } from './settings/settings.js';

/** For a request to arrive whole. */
const ARRIVAL_MILLISECONDS = 300_000;
/** What a drain allows beyond the longest that a transformation can take. */
const GRACE_MILLISECONDS = 5000;

/** One line for each request. It leaves out the query string, which holds users' data. */
class RequestLog extends LogController {
  override incomingRequest(): void {}

  override requestCompleted(err: Error | null | undefined, { method, url, ip }: FastifyRequest, reply: FastifyReply) {
    const path = url.split('?', 1)[0];
    const level = path === '/health' ? 'debug' : 'info';
    const milliseconds = Math.round(reply.elapsedTime * 10) / 10;
    reply.log[level]({ method, path, status: reply.statusCode, milliseconds, ip, err: err ?? undefined }, 'request');
  }
}

function createFastify({ logLevel, trustProxy }: Settings): FastifyInstance {
  try {
    return fastify({
      logger: { level: logLevel },
      logController: new RequestLog({ requestIdLogLabel: 'requestId' }),
      genReqId: ({ headers: { 'x-request-id': id } }) =>
        /^[\w.:-]{1,128}$/.test(`${id ?? ''}`) ? `${id}` : randomUUID(),
      trustProxy,
      requestTimeout: ARRIVAL_MILLISECONDS,
      pluginTimeout: 0,
      return503OnClosing: false,
      frameworkErrors: (error, _, reply) => sendProblem(reply as FastifyReply, badRequest(error.message).problem),
    });
  } catch (cause) {
    if (trustProxy === undefined) throw cause;
    throw new XsltError('INVALID_ARGUMENT', `--trust-proxy: ${(cause as Error).message}`, { cause });
  }
}

/** Node answers `Expect: 100-continue` at once. This waits until the body is wanted, so a refused one is never sent. */
function continueOnDemand(server: Server): void {
  server.on('checkContinue', (request, response) => {
    request.once('resume', () => response.headersSent || response.writeContinue());
    server.emit('request', request, response);
  });
}

/** The whole server, not yet listening. */
export function createServer(settings: Settings): FastifyInstance {
  const app = createFastify(settings);
  continueOnDemand(app.server);
  app.addHook('onRequest', ({ id }, reply, done) => {
    reply.header('x-request-id', id);
    done();
  });
  answerErrors(app);
  answerUnknownRoutes(app);
  app.register((scope) => mount(scope, settings));
  return app;
}

async function listen(app: FastifyInstance, { host, port }: Settings): Promise<void> {
  await app.ready();
  try {
    await app.listen({ host, port, listenTextResolver: (address) => `listening on ${address}` });
  } catch (cause) {
    await app.close();
    const message = `cannot listen on --host ${host} --port ${port}: ${(cause as Error).message}`;
    throw new XsltError('INVALID_ARGUMENT', message, { cause });
  }
}

/**
 * Takes no new connection, and ends each open one when its replies have gone. The deadline is for requests that never
 * arrive whole, and it waits for the replies that are still being read.
 */
async function drain(app: FastifyInstance, { timeout, maxWait }: Settings): Promise<void> {
  const deadline = performance.now() + maxWait + timeout + GRACE_MILLISECONDS;
  const sweep = setInterval(() => {
    if (performance.now() > deadline && !isSending()) app.server.closeAllConnections();
    else app.server.closeIdleConnections();
  }, 50);
  await app.close();
  clearInterval(sweep);
}

/** Serves until a signal comes, and resolves when it has drained. */
export async function serve(settings: Settings, onListening?: (address: AddressInfo) => void): Promise<void> {
  const stopped = stopSignal();
  const app = createServer(settings);
  await listen(app, settings);
  onListening?.(app.server.address() as AddressInfo);
  app.log.info({ signal: await stopped }, 'draining');
  await drain(app, settings);
  app.log.info('stopped');
}
