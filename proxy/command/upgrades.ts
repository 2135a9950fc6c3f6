/** A WebSocket goes to the site. Any other upgrade is passed over, as a server is free to do. */
import { type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { isWebSocket } from '../sites/site.js';

/** Has the server read a request again without its Upgrade, where Node.js has no `shouldUpgradeCallback`. */
function decline(server: Server, request: IncomingMessage, socket: Socket, head: Buffer): void {
  const { method, url, httpVersion, rawHeaders } = request;
  const lines = rawHeaders.flatMap((name, at) =>
    at % 2 || /^upgrade$/i.test(name) ? [] : `${name}: ${rawHeaders[at + 1]}\r\n`,
  );
  socket.unshift(
    Buffer.concat([Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1'), head]),
  );
  server.emit('connection', socket);
}

/** Makes a request for a WebSocket an ordinary one, so that it is counted, logged and refused like the others. */
export function answerUpgrades(server: Server): void {
  server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
    if (!isWebSocket(request)) return decline(server, request, socket, head);
    // An earlier reply is still being sent on this connection.
    if ((socket as { _httpMessage?: unknown })._httpMessage) return void socket.destroy();
    const response = new ServerResponse(request);
    response.shouldKeepAlive = false;
    response.assignSocket(socket);
    response.once('finish', () => response.statusCode === 101 || socket.destroySoon());
    socket.on('error', () => socket.destroy()).on('drain', () => response.emit('drain'));
    socket.on('timeout', () => response.emit('timeout'));
    socket.unshift(head);
    server.emit('request', request, response);
  });
}
