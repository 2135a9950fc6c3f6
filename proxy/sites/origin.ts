import type { ClientRequest, IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { systemReason } from '../../library/base/system-error.js';
import type { Log } from '../../server/redis/connection.js';
import { type Settings, siteTimeoutOf } from '../../server/settings/settings.js';
import { showDuration } from '../../server/settings/units.js';
import { originOf } from '../http/origins.js';
import { keepOnProxy, leavesTarget, otherRoot, pathOnOrigin, pathOnProxy } from './addresses.js';
import { Connections } from './connections.js';
import { headersForSite, headersForVisitor } from './relayed-headers.js';
import { answerPlainly, isWebSocket, type Site } from './site.js';

const hasBody = ({ headers }: IncomingMessage): boolean =>
  headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;

/** An origin may close an idle connection just as it is reused (RFC 9112, section 9.3.1). */
const mayRepeat = (request: IncomingMessage, { code }: NodeJS.ErrnoException): boolean =>
  /^(GET|HEAD)$/.test(`${request.method}`) && !hasBody(request) && (code === 'ECONNRESET' || code === 'EPIPE');

/** Joins the visitor's connection to the site's. */
function tunnel(response: ServerResponse, site: Socket, head: Buffer): void {
  const visitor = response.socket as Socket;
  response.end();
  site.unshift(head);
  for (const [from, to] of [
    [visitor, site],
    [site, visitor],
  ]) {
    from.setTimeout(0).setKeepAlive(true);
    from.on('error', () => to.destroy()).once('close', () => to.destroySoon());
    from.pipe(to);
  }
}

/** Another web server. Requests must have their X-Forwarded headers already. */
export class OriginSite implements Site {
  readonly name: string;
  private readonly connections: Connections;
  private readonly timeout: number;
  /** The target's path, with or without a last slash, as the site wants it. The proxy's `/` stands for both. */
  private root: string;

  constructor(
    private readonly target: URL,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {
    this.name = target.href;
    this.connections = new Connections(target);
    this.timeout = siteTimeoutOf(settings);
    this.root = target.pathname;
  }

  readonly serve = (request: IncomingMessage, response: ServerResponse): void => {
    if (leavesTarget(request.url ?? '', this.target))
      answerPlainly(response, 400, 'Bad Request: the path has a .. segment');
    else this.forward(request, response, false);
  };

  readonly ownPath = (url: URL): string | undefined => pathOnProxy(url, this.target);

  close(): void {
    this.connections.close();
  }

  private forward(request: IncomingMessage, response: ServerResponse, isRepeat: boolean): void {
    const path = pathOnOrigin(request.url ?? '/', this.root);
    const outgoing = this.open(request, response, path);
    if (outgoing === undefined) return;
    let state: 'waiting' | 'late' | 'answered' = 'waiting';
    outgoing.on('timeout', () => {
      if (state !== 'waiting') return;
      state = 'late';
      outgoing.destroy();
    });
    outgoing.on('error', (error) => {
      if (state === 'answered' || response.destroyed) return;
      if (state === 'late') {
        this.fail(
          response,
          504,
          `it gave no answer within ${showDuration(this.timeout)} (raise it with --site-timeout)`,
        );
      } else if (!isRepeat && mayRepeat(request, error)) this.forward(request, response, true);
      else this.fail(response, 502, systemReason(error));
    });
    outgoing.on('response', (reply) => {
      state = 'answered';
      const root = otherRoot(reply, path, this.target, originOf(request));
      if (root === undefined || isRepeat) return this.relay(reply, request, response, path);
      this.root = root;
      reply.resume();
      if (!hasBody(request)) this.forward(request, response, true);
      else answerPlainly(response.setHeader('location', `${request.url}`), 307, 'Temporary Redirect');
    });
    outgoing.on('upgrade', (reply, socket, head) => {
      state = 'answered';
      if (!isWebSocket(request) || response.socket?.destroyed !== false) {
        socket.destroy();
        return this.fail(response, 502, 'it switched protocols unasked');
      }
      response.writeHead(101, { ...headersForVisitor(reply), connection: 'upgrade', upgrade: 'websocket' });
      tunnel(response, socket, head);
    });
    // An exchange that is over has given its connection back, and is not harmed by this.
    response.once('close', () => outgoing.destroy());
    if (!hasBody(request)) return void outgoing.end();
    // What the site no longer takes is dropped, or the visitor could not finish sending and read the answer.
    outgoing.once('close', () => request.unpipe(outgoing).resume());
    request.pipe(outgoing);
  }

  private open(request: IncomingMessage, response: ServerResponse, path: string): ClientRequest | undefined {
    const headers = headersForSite(request);
    if (!this.settings.preserveHost) headers.host = this.target.host;
    if (isWebSocket(request)) Object.assign(headers, { connection: 'upgrade', upgrade: 'websocket' });
    try {
      return this.connections.open(request, { path, headers, timeout: this.timeout });
    } catch {
      return void answerPlainly(response, 400, 'Bad Request: the path or a header has a character that is not allowed');
    }
  }

  private relay(reply: IncomingMessage, request: IncomingMessage, response: ServerResponse, path: string): void {
    if (response.headersSent) return void reply.destroy();
    const { statusCode = 0, statusMessage = '' } = reply;
    const headers = headersForVisitor(reply);
    keepOnProxy(headers, this.target, originOf(request), path);
    // Node reads some status lines that it would throw rather than write.
    response.statusCode = statusCode < 200 ? 502 : statusCode;
    response.statusMessage = /[^\t -~]/.test(statusMessage) ? '' : statusMessage;
    for (const name in headers) {
      try {
        response.setHeader(name, headers[name] as string);
      } catch {
        // Under --insecure-http-parser, the same is true of headers.
      }
    }
    // The first part of a stream may be long in coming.
    if (headers['content-length'] === undefined) {
      setImmediate(() => response.headersSent || response.destroyed || response.flushHeaders());
    }
    reply.on('error', () => response.destroy()).pipe(response);
  }

  private fail(response: ServerResponse, status: 502 | 504, reason: string): void {
    this.log.warn({ origin: this.target.origin, reason }, 'the origin failed');
    const title = status === 504 ? 'Gateway Timeout' : 'Bad Gateway';
    answerPlainly(response, status, `${title}: the site behind this proxy gave no answer`);
  }
}
