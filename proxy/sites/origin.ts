import http, { type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { createProxyServer } from 'httpxy';
import { systemReason } from '../../library/base/system-error.js';
import type { Log } from '../../server/redis/connection.js';
import { keepOnProxy, leavesTarget, pathOnProxy } from './addresses.js';
import { answerPlainly, type Site } from './site.js';

const HOP_BY_HOP = new Set([
  'connection',
  'keep-alive',
  'proxy-connection',
  'proxy-authorization',
  'te',
  'trailer',
  'upgrade',
]);
/** Connection cannot take these away: without them, a body would be read as the next request. */
const ESSENTIAL = /^(host|content-length|transfer-encoding|x-forwarded-.*|x-real-ip)$/;
/** With a timeout, Node's agent also heeds the one that an origin announces in Keep-Alive. */
const AGENT = { keepAlive: true, timeout: 5000, maxFreeSockets: 256 };

/** RFC 9110, section 7.6.1. It makes a copy, since an object from which a key was deleted is slow to read. */
function withoutHopByHop(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  const { connection = 'close' } = headers;
  const named = connection === 'close' || connection === 'keep-alive' ? [] : connection.toLowerCase().split(/\s*,\s*/);
  const kept: IncomingHttpHeaders = {};
  for (const name in headers) {
    if (!HOP_BY_HOP.has(name) && (!named.includes(name) || ESSENTIAL.test(name))) kept[name] = headers[name];
  }
  return kept;
}

/** An origin may close an idle connection just as it is reused (RFC 9112, section 9.3.1). */
function mayRepeat({ method, headers }: IncomingMessage, { code }: NodeJS.ErrnoException): boolean {
  const hasBody = headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
  return (method === 'GET' || method === 'HEAD') && !hasBody && (code === 'ECONNRESET' || code === 'EPIPE');
}

/** Another web server. Requests must have their X-Forwarded headers already. */
export function originSite(target: URL, preservesHost: boolean, log: Log): Site {
  const hostname = target.hostname.replace(/^\[|\]$/g, '');
  const { protocol, host, port, pathname } = target;
  // The certificate is the origin's own, whatever Host says.
  const servername = isIP(hostname) ? '' : hostname;
  const agent = protocol === 'https:' ? new https.Agent({ ...AGENT, servername }) : new http.Agent(AGENT);
  const proxy = createProxyServer({
    target: { protocol, hostname, host: hostname, port, pathname } as URL,
    headers: preservesHost ? undefined : { host },
    agent,
  });

  proxy.on('proxyRes', (reply, { headers }, response) => {
    reply.headers = withoutHopByHop(reply.headers);
    keepOnProxy(reply.headers, target, `${headers['x-forwarded-proto']}://${headers['x-forwarded-host']}`);
    // Node reads some status lines that it would throw rather than write.
    if (/[^\t -~]/.test(reply.statusMessage ?? '')) reply.statusMessage = '';
    if ((reply.statusCode ?? 0) < 200) reply.statusCode = 502;
    reply.headers.connection = (response as ServerResponse).shouldKeepAlive ? 'keep-alive' : 'close';
    // The first part of a stream may be long in coming.
    if (reply.headers['content-length'] === undefined) {
      setImmediate(() => response.headersSent || response.destroyed || (response as ServerResponse).flushHeaders());
    }
  });

  const report = (error: Error) =>
    log.warn({ origin: target.origin, reason: systemReason(error) }, 'the origin failed');

  function forward(request: IncomingMessage, response: ServerResponse, isRepeat: boolean): void {
    proxy.web(request, response).catch((error) => {
      if (response.destroyed) return;
      if (!isRepeat && !response.headersSent && mayRepeat(request, error)) return forward(request, response, true);
      report(error);
      answerPlainly(response, 502, 'Bad Gateway: the site behind this proxy gave no answer');
    });
  }

  return {
    name: target.href,
    serve(request, response) {
      if (leavesTarget(request.url ?? '', target))
        return answerPlainly(response, 400, 'Bad Request: the path has a .. segment');
      request.headers = withoutHopByHop(request.headers);
      forward(request, response, false);
    },
    upgrade(request, socket, head) {
      const refuse = (status: string) =>
        socket.end(`HTTP/1.1 ${status}\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`);
      if (leavesTarget(request.url ?? '', target)) return void refuse('400 Bad Request');
      proxy.ws(request, socket, {}, head).catch((error) => {
        if (socket.bytesWritten === 0) report(error);
      });
    },
    ownPath: (url) => pathOnProxy(url, target),
    close: () => agent.destroy(),
  };
}
