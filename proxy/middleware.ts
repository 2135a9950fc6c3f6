import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { FastifyPluginAsync } from 'fastify';
import type { ServiceOptions } from '../server/index.js';
import { MIDDLEWARE_SCOPES } from '../server/settings/flags.js';
import { settingsFromOptions } from '../server/settings/settings.js';
import { originOf } from './http/origins.js';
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
    | 'clientTimeout'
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

type ExpressRequest = IncomingMessage & {
  originalUrl?: string;
  app?: RequestListener & {
    get?(setting: string): ((address: string | undefined, hop: number) => boolean) | undefined;
  };
};

/** Express's `trust proxy` decides, as it does for `request.hostname`. Connect trusts nobody. */
const isFromProxy = ({ app, socket }: ExpressRequest): boolean =>
  app?.get?.('trust proxy fn')?.(socket.remoteAddress, 0) ?? false;

/** Stylesheets are asked of the whole server, since the application that has them may be another than this one. */
function siteOf(request: ExpressRequest): RequestListener {
  const { server } = request.socket as { server?: Server };
  return (subrequest, response) =>
    server ? server.emit('request', subrequest, response) : request.app?.(subrequest, response);
}

/** Renders the XML replies of whatever comes after it in an Express or Connect application. */
export function expressMiddleware({ log = CONSOLE, ...options }: ExpressOptions = {}): ExpressMiddleware {
  const pages = new PageHandler(settingsFromOptions(options, MIDDLEWARE_SCOPES), log);
  pages.ready.catch((err) => log.error({ err }, 'the worker threads did not start'));
  const middleware = (request: ExpressRequest, response: ServerResponse, next: () => void) => {
    const target = request.originalUrl ?? request.url ?? '/';
    pages.watch(request, response, {
      target,
      origin: () => originOf(request, isFromProxy(request)),
      site: siteOf(request),
    });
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
    const origin = () => `${request.protocol === 'https' ? 'https' : 'http'}://${request.host ?? request.hostname}`;
    pages.watch(request.raw, reply.raw, { target: request.originalUrl, origin, site: app.routing });
    done();
  });
};

// Without this, its hook would apply only to routes of its own.
Object.assign(fastifyPlugin, { [Symbol.for('skip-override')]: true });
