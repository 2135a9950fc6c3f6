import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { pino } from 'pino';
import { startProxy } from '../../proxy/command/server.js';
import { PROXY_SCOPES } from '../../server/settings/flags.js';
import { settingsFromFlags } from '../../server/settings/settings.js';
import { later, stylesheet } from '../server/helpers.js';

export { folderOf, later, origin, stylesheet } from '../server/helpers.js';

export const BROWSER = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,image/webp,*/*;q=0.8' };

export const xml = (href = '/style.xsl', root = '<a>content</a>') =>
  `<?xml-stylesheet type="text/xsl" href="${href}"?>${root}`;

export const style = (body = '<xsl:value-of select="."/>', top = '') =>
  stylesheet(`${top}<xsl:template match="/"><html><body>${body}</body></html></xsl:template>`);

/** A route of `origin` that answers XML with these headers. */
export const answer =
  (body, headers = {}, status = 200) =>
  (_, response) =>
    response.writeHead(status, { 'content-type': 'application/xml', ...headers }).end(body);

/** Unlike fetch, it sends the path and the headers as they are given, and expands nothing. */
export function clientOf(url, agent = false) {
  const open = (path, headers, method) => request(url, { path, headers, method, agent, maxHeaderSize: 2 ** 20 });
  async function get(path, headers = {}, method = 'GET', body = undefined) {
    const [response] = await once(open(path, headers, method).end(body), 'response');
    const bytes = Buffer.concat(await response.toArray());
    const { statusCode: status, headersDistinct: lines } = response;
    return { status, headers: response.headers, lines, bytes, text: bytes.toString() };
  }
  return { url, open, get, visit: (path, headers, ...rest) => get(path, { ...BROWSER, ...headers }, ...rest) };
}

/** A client that keeps to one connection. */
export function visitorOf(url) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  later(() => agent.destroy());
  return { ...clientOf(url, agent), leave: () => agent.destroy() };
}

export async function proxy(target, flags = {}) {
  const lines = [];
  const log = pino({}, { write: (line) => lines.push(JSON.parse(line)) });
  const usual = { port: '0', workers: '1', timeout: '1h', 'max-wait': '1h' };
  const { url, close } = await startProxy(target, settingsFromFlags(PROXY_SCOPES, { ...usual, ...flags }, {}), log);
  later(close);
  return { ...clientOf(url), lines };
}
