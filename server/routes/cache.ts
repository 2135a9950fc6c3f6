import type { FastifyInstance, FastifyRequest } from 'fastify';
import { badRequest, Refusal } from '../base/problem.js';
import type { Context } from './context.js';
import { isLocalClient } from './guards.js';

/** A query string is one client's own, and often holds a key. */
const withoutQuery = (url: string): string => url.replace(/\?.*/s, '?…');

export function cacheRoutes(app: FastifyInstance, { pool, remote, replicas, settings }: Context): void {
  const isOperator = (request: FastifyRequest) => settings.token !== undefined || isLocalClient(request);

  app.get('/cache', async (request, reply) => {
    const shown = isOperator(request) ? (url: string) => url : withoutQuery;
    reply.header('cache-control', 'no-store');
    return {
      stylesheets: pool.listCompiled().map((each) => ({ ...each, uri: each.uri && shown(each.uri) })),
      documents: (await remote.list()).map((each) => ({ ...each, url: shown(each.url) })),
    };
  });

  app.delete<{ Querystring: Record<string, unknown> }>('/cache', async (request) => {
    if (!isOperator(request)) {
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
