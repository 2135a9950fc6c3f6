import type { FastifyInstance } from 'fastify';
import { takeBodies } from './request/intake.js';
import { cacheRoutes } from './routes/cache.js';
import { compressReplies } from './routes/compression.js';
import type { Context } from './routes/context.js';
import { answerErrors } from './routes/errors.js';
import { guard } from './routes/guards.js';
import { jobRoutes } from './routes/jobs.js';
import { Metrics } from './routes/metrics.js';
import { playgroundRoutes } from './routes/playground.js';
import { healthRoute, statusRoutes } from './routes/status.js';
import { stylesheetRoutes } from './routes/stylesheets.js';
import { transformRoutes } from './routes/transform.js';
import { startRunner } from './runner/runner.js';
import type { Settings } from './settings/settings.js';

async function start(app: FastifyInstance, settings: Settings): Promise<Context> {
  const runner = await startRunner(settings, app.log);
  app.addHook('onClose', () => runner.close());
  const { redis, jobTtl } = settings;
  const jobs =
    redis === undefined ? undefined : await (await import('./jobs/queue.js')).JobQueue.open(redis, jobTtl, app.log);
  app.addHook('onClose', async () => jobs?.close());
  return { ...runner, settings, jobs, metrics: new Metrics(runner) };
}

/** Adds the routes to `app`, which must be a scope of their own: it gets our body parser and error handler. */
export async function mount(app: FastifyInstance, settings: Settings): Promise<void> {
  const context = await start(app, settings);
  takeBodies(app, settings);
  answerErrors(app);
  app.addHook('onRequest', (_, reply, done) => {
    reply.header('x-content-type-options', 'nosniff');
    done();
  });
  app.addHook('onResponse', (_, reply, done) => {
    context.metrics.countReply(reply);
    done();
  });
  compressReplies(app);
  healthRoute(app, context);
  await app.register(async (guarded) => {
    await guard(guarded, settings);
    for (const routes of [transformRoutes, stylesheetRoutes, cacheRoutes, jobRoutes, statusRoutes, playgroundRoutes]) {
      routes(guarded, context);
    }
  });
}
