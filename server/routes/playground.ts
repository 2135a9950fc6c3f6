import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { packageRoot } from '../../library/base/own-files.js';
import { POLICY } from '../../playground/policy.js';
import { type ApiDocument, apiPage } from './api-page.js';
import type { Context } from './context.js';
import { openApiDocument } from './openapi.js';

const FILES = ['app.js', 'worker.js', 'worker3.js', 'app.css', 'api.css', 'samples.json'];
const TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' };

const built = (file: string): Promise<Buffer> => readFile(join(packageRoot(), 'dist', 'playground', file));

const sendPage = (reply: FastifyReply, page: string): FastifyReply =>
  reply
    .type('text/html; charset=utf-8')
    .header('content-security-policy', `${POLICY}; frame-ancestors 'none'`)
    .send(page);

export function playgroundRoutes(app: FastifyInstance, { settings }: Context): void {
  app.get('/', async ({ url }, reply) => {
    // The page's links are relative, so that it works below any prefix and behind any proxy.
    const [path] = url.split('?', 1);
    if (!path.endsWith('/')) return reply.redirect(`./${path.slice(path.lastIndexOf('/') + 1)}/`);
    // As it is built, the page is a static site, which lies beside its files and has no service.
    const page = (await built('index.html'))
      .toString()
      .replaceAll('"./app.', '"playground/app.')
      .replace('<body', `<body data-service="${settings.token === undefined ? 'open' : 'token'}"`);
    return sendPage(reply, page);
  });
  for (const file of FILES) {
    const type = `${TYPES[extname(file)]}; charset=utf-8`;
    app.get(`/playground/${file}`, async (_, reply) => reply.type(type).send(await built(file)));
  }
  app.get('/playground/api.html', async (_, reply) =>
    sendPage(reply, apiPage(openApiDocument(settings, app.prefix) as ApiDocument)),
  );
}
