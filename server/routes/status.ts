import type { FastifyInstance } from 'fastify';
import type { Context } from './context.js';
import { openApiDocument } from './openapi.js';

/** It is 200 while Redis is down, since the service still transforms. */
export function healthRoute(app: FastifyInstance, { replicas }: Context): void {
  app.get('/health', async () => {
    if (replicas === undefined) return { status: 'ok' };
    return replicas.isUp ? { status: 'ok', redis: 'up' } : { status: 'degraded', redis: 'down' };
  });
}

export function statusRoutes(app: FastifyInstance, { metrics, settings }: Context): void {
  const document = openApiDocument(settings, app.prefix);
  app.get('/metrics', (_, reply) => metrics.send(reply));
  app.get('/openapi.json', async () => document);
}
