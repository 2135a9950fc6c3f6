import type { FastifyInstance } from 'fastify';
import { badRequest, Refusal } from '../problem.js';
import type { Context } from './context.js';
import { isLocalClient } from './guards.js';

export function cacheRoutes(app: FastifyInstance, { pool, remote, replicas, settings }: Context): void {
  app.get('/cache', async () => ({ stylesheets: pool.listCompiled(), documents: await remote.list() }));

  app.delete<{ Querystring: Record<string, unknown> }>('/cache', async (request) => {
    if (settings.token === undefined && !isLocalClient(request)) {
      const detail = 'without --token, only a client on this machine may clear the caches';
      throw new Refusal({ status: 403, code: 'ACCESS_DENIED', detail });
    }
    const { url, ...others } = request.query;
    if (Object.keys(others).length > 0 || (url !== undefined && (typeof url !== 'string' || !URL.canParse(url)))) {
      throw badRequest('DELETE /cache takes only url, one absolute URL');
    }
    const documents = await remote.clear(url);
    const stylesheets = url === undefined ? pool.clearCompiled() : 0;
    return { stylesheets, documents, replicasReached: await replicas?.announceClearing(url) };
  });
}
