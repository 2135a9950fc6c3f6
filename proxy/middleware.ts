import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { FastifyPluginAsync } from 'fastify';
import type { ServiceOptions } from '../server/index.js';
import { MIDDLEWARE_SCOPES } from '../server/settings/flags.js';
import { settingsFromOptions } from '../server/settings/settings.js';
import type { PageLog } from './pages/exchange.js';
import { PageHandler } from './pages/handler.js';

/** The flags of `xsltkit proxy`, but for those about listening, requests and logging. The environment is not read. */
export interface MiddlewareOptions
  extends Pick<
    ServiceOptions,
    | 'allowRemote'
    | 'origins'
    | 'cacheTtl'
    | 'cacheSize'
    | 'maxStale'
    | 'stylesheetTtl'
    | 'timeout'
    | 'fetchTimeout'
    | 'workers'
    | 'workerMemory'
    | 'redis'
    | 'sharedCacheSize'
    | 'maxQueue'
    | 'maxQueueSize'
    | 'maxWait'
    | 'limits'
  > {
  /** Stylesheets for XML that names none, such as `/feed.xml=builtin:feed-to-html`. */
  render?: string | readonly string[];
}

export interface ExpressOptions extends MiddlewareOptions {
  /** A logger with pino's methods. By default, warnings and errors go to the console. */
  log?: Record<'debug' | 'info' | 'warn' | 'error', (details: object, message: string) => void>;
}

export interface ExpressMiddleware {
  (request: IncomingMessage, response: ServerResponse, next: () => void): void;
  /** Ends the worker threads. */
  close(): Promise<void>;
}

const CONSOLE: PageLog = {
  debug() {},
  info() {},
  warn: (details, message) => console.warn(`xsltkit: ${message}`, JSON.stringify(details)),
  error: (details, message) => console.error(`xsltkit: ${message}`, details),
};

/** Stylesheets are asked of the whole server, since the application that has them may be another than this one. */
function siteOf(request: IncomingMessage & { app?: RequestListener }): RequestListener {
  const { server } = request.socket as { server?: Server };
  return (subrequest, response) =>
    server ? server.emit('request', subrequest, response) : request.app?.(subrequest, response);
}

/** Renders the XML replies of whatever comes after it in an Express or Connect application. */
export function expressMiddleware({ log = CONSOLE, ...options }: ExpressOptions = {}): ExpressMiddleware {
  const pages = new PageHandler(settingsFromOptions(options, MIDDLEWARE_SCOPES), log);
  pages.ready.catch((err) => log.error({ err }, 'the worker threads did not start'));
  const middleware = (
    request: IncomingMessage & { originalUrl?: string },
    response: ServerResponse,
    next: () => void,
  ) => {
    pages.watch(request, response, request.originalUrl ?? request.url ?? '/', siteOf(request));
    next();
  };
  return Object.assign(middleware, { close: () => pages.close() });
}

/** Renders the XML replies of the fastify application, or the scope, that registers it. */
export const fastifyPlugin: FastifyPluginAsync<MiddlewareOptions> = async (app, options) => {
  const pages = new PageHandler(settingsFromOptions(options, MIDDLEWARE_SCOPES), app.log);
  await pages.ready;
  app.addHook('onClose', () => pages.close());
  app.addHook('onRequest', (request, reply, done) => {
    pages.watch(request.raw, reply.raw, request.originalUrl, app.routing);
    done();
  });
};

// Without this, its hook would apply only to routes of its own.
Object.assign(fastifyPlugin, { [Symbol.for('skip-override')]: true });
