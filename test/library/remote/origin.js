import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A server on loopback for one test. `routes` maps a path to a body, or to a function that answers. */
export async function startOrigin(routes = {}) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const route = routes[request.url] ?? routes['*'];
    if (typeof route === 'function') route(response, request);
    else response.writeHead(route === undefined ? 404 : 200, { 'content-type': 'application/xml' }).end(route);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, routes, requests, paths: () => requests.map(({ url }) => url) };
}

export const reply =
  (status, headers = {}, body = '') =>
  (response) =>
    response.writeHead(status, headers).end(body);

export const redirect = (location) => reply(302, { location });

/** Drops the connection, as an origin that is down does. */
export const down = (response) => response.destroy();
