/** A site on loopback that serves the browser build, and the files that a test adds. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

export const XHTML = 'http://www.w3.org/1999/xhtml';
const TYPES = { html: 'text/html', js: 'text/javascript', css: 'text/css' };
const built = (name) => readFileSync(new URL(`../../dist/${name}`, import.meta.url));

export const sheet = (top) =>
  `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${top}</xsl:stylesheet>`;
export const root = (body, top = '') => sheet(`${top}<xsl:template match="/">${body}</xsl:template>`);
export const html = (body, top) => root(`<html><head><title>Made</title></head><body>${body}</body></html>`, top);
export const polyfill = (more = '') => `<script xmlns="${XHTML}" src="/polyfill.js"${more}></script>`;
export const xmlPage = (href, content = '<i>one</i><i>two</i>', script = polyfill(), doctype = '') =>
  `<?xml-stylesheet type="text/xsl" href="${href}"?>${doctype}<list>${script}${content}</list>`;

/** A file is its body, `[body, headers]`, or a function of the request and the response. */
export async function startSite() {
  const files = { '/polyfill.js': built('polyfill.js'), '/browser.js': built('browser.js') };
  const requests = [];
  const server = createServer((request, response) => {
    const path = request.url.split('?')[0];
    requests.push(`${request.method} ${request.url}`);
    const file = files[path];
    if (file === undefined) return response.writeHead(404).end();
    response.setHeader('content-type', TYPES[path.split('.').pop()] ?? 'application/xml');
    if (typeof file === 'function') return file(request, response);
    const [body, headers] = Array.isArray(file) ? file : [file];
    response.writeHead(200, headers).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  const add = (more) => Object.assign(files, more);
  return { port, origin: `http://127.0.0.1:${port}`, requests, add, close: () => server.close().closeAllConnections() };
}
