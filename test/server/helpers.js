import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { stylesheet, TEXT_OUTPUT } from '../../scripts/service/cases.js';
import { SERVE_SCOPES } from '../../server/settings/command-line.js';
import { settingsFromFlags } from '../../server/settings/settings.js';
import { createServer } from '../../server/standalone.js';

export { ENDLESS_MATCH, LOOP, SUM, stylesheet } from '../../scripts/service/cases.js';
export { lacks } from '../programs.js';

const cleanups = [];
afterAll(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});
export const later = (cleanup) => cleanups.push(cleanup);

/** Waits for a child process to be ready, and ends it after the file's tests. */
export async function child(starting) {
  const started = await starting;
  later(() => started.stop('SIGKILL'));
  return started;
}

/** A stylesheet that gives the value of an expression as text. */
export const selecting = (select, top = '') =>
  stylesheet(`${top}${TEXT_OUTPUT}<xsl:template match="/"><xsl:value-of select="${select}"/></xsl:template>`);

export function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'xsltkit-service-'));
  later(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function clientOf(url) {
  async function send(path, init) {
    const response = await fetch(url + path, init);
    const bytes = Buffer.from(await response.arrayBuffer());
    const headers = Object.fromEntries(response.headers);
    const text = bytes.toString();
    const json = /json/.test(headers['content-type']) && text !== '' ? JSON.parse(text) : undefined;
    return { status: response.status, headers, bytes, text, json };
  }
  const post = (path, body, type = 'application/xml', headers = {}) =>
    send(path, { method: 'POST', body, headers: { 'content-type': type, ...headers } });
  return {
    url,
    send,
    post,
    json: (body, path = '/transform') => post(path, JSON.stringify(body), 'application/json'),
    /** A value is a field's text, or `[content, filename]` for a file. */
    form(parts, path = '/transform') {
      const body = new FormData();
      for (const [name, value] of Object.entries(parts)) {
        if (Array.isArray(value)) body.append(name, new Blob([value[0]]), value[1]);
        else body.append(name, value);
      }
      return send(path, { method: 'POST', body });
    },
  };
}

/** Only a test that asks for a deadline meets one, however busy the machine is. */
const USUAL_FLAGS = { 'log-level': 'silent', workers: '1', timeout: '1h', 'max-wait': '1h' };

/** A server in this process, on a real socket. */
export async function service(flags = {}) {
  const app = createServer(settingsFromFlags(SERVE_SCOPES, { ...USUAL_FLAGS, ...flags }, {}));
  later(() => {
    app.server.closeAllConnections();
    return app.close();
  });
  return { app, ...clientOf(await app.listen({ host: '127.0.0.1', port: 0 })) };
}

/** `routes` has a handler, or the XML to answer with, for each path. */
export async function origin(routes = {}) {
  const requests = [];
  const server = createHttpServer((request, response) => {
    requests.push(request);
    const route = routes[request.url];
    if (typeof route === 'function') return route(request, response);
    response.writeHead(route === undefined ? 404 : 200, { 'content-type': 'application/xml' }).end(route);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => server.close().closeAllConnections();
  later(close);
  const count = (path) => requests.filter(({ url }) => url === path).length;
  return { url: `http://127.0.0.1:${server.address().port}`, routes, requests, count, close };
}

export function expectProblem(response, status, code, detail = /./) {
  expect(response.json).toMatchObject({ status, code, detail: expect.stringMatching(detail) });
  expect(response.status).toBe(status);
  expect(response.headers['content-type']).toMatch(/^application\/problem\+json/);
}

export const eventually = (read) => expect.poll(read);
