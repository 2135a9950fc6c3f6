import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { packageRoot } from '../../library/base/own-files.js';
import { samples } from '../playground/samples.js';

const FILES = [
  ['/playground/app.js', 'app.js', 'text/javascript'],
  ['/playground/app.css', 'app.css', 'text/css'],
];

/** The preview inherits this policy. The editors write their own style sheet. */
const POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const built = (file: string): Promise<Buffer> => readFile(join(packageRoot(), 'dist', 'playground', file));

export function playgroundRoutes(app: FastifyInstance): void {
  app.get('/', async ({ url }, reply) => {
    // The page's links are relative, so that it works below any prefix and behind any proxy.
    const [path] = url.split('?', 1);
    if (!path.endsWith('/')) return reply.redirect(`./${path.slice(path.lastIndexOf('/') + 1)}/`);
    const page = await built('index.html');
    return reply.type('text/html; charset=utf-8').header('content-security-policy', POLICY).send(page);
  });
  for (const [route, file, type] of FILES) {
    app.get(route, async (_, reply) => reply.type(`${type}; charset=utf-8`).send(await built(file)));
  }
  app.get('/playground/samples.json', () => samples());
}
