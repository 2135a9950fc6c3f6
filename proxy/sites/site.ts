import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';

/** What the proxy stands in front of. */
export interface Site {
  /** What the log calls it. */
  readonly name: string;
  readonly serve: RequestListener;
  /** The path at which the proxy offers one of the site's own URLs. Undefined for any other URL. */
  readonly ownPath?: (url: URL) => string | undefined;
  close?(): void;
}

/** Whether a request asks for a WebSocket, and has no body that could be taken for a part of one. */
export const isWebSocket = ({ method, headers }: IncomingMessage): boolean =>
  headers.upgrade?.toLowerCase() === 'websocket' &&
  method === 'GET' &&
  /(^|,)\s*upgrade\s*(,|$)/i.test(headers.connection ?? '') &&
  headers['transfer-encoding'] === undefined &&
  !(Number(headers['content-length']) > 0);

/** For the replies that are the proxy's own. */
export function answerPlainly(response: ServerResponse, status: number, text: string): void {
  if (response.headersSent) return void response.destroy();
  const headers = { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' };
  response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(text) + 1 }).end(`${text}\n`);
}
