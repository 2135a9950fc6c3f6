import type { FastifyInstance } from 'fastify';
import type { Context } from './context.js';
import { openApiDocument } from './openapi.js';

/** It is 200 while Redis is down or full, since the service still transforms. */
export function healthRoute(app: FastifyInstance, { replicas, jobs }: Context): void {
  app.get('/health', async () => {
    if (replicas === undefined) return { status: 'ok' };
    const states = await Promise.all([replicas.connection.currentState(), jobs?.connection.currentState() ?? 'up']);
    const redis = states.find((state) => state !== 'up');
    return redis === undefined ? { status: 'ok', redis: 'up' } : { status: 'degraded', redis };
  });
}

export function statusRoutes(app: FastifyInstance, { metrics, settings }: Context): void {
  const document = openApiDocument(settings, app.prefix);
  app.get('/metrics', (_, reply) => metrics.send(reply));
  app.get('/openapi.json', async () => document);
}
