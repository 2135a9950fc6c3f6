import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { type Logger, pino } from 'pino';
import { invalidArgument } from '../../library/base/errors.js';
import { stopSignal } from '../../server/base/signals.js';
import type { Settings } from '../../server/settings/settings.js';
import { originOf } from '../http/origins.js';
import { dropStalledReader } from '../http/stalled-reader.js';
import { PageHandler } from '../pages/handler.js';
import { answerPlainly, isWebSocket, type Site } from '../sites/site.js';
import { drainerOf } from './drain.js';
import { guardBody, rateLimiter, refuse } from './guards.js';
import { answerUpgrades } from './upgrades.js';
import { identify, trustIn } from './visitors.js';

/** The only path that is not the site's. */
const HEALTH = '/.xsltkit/health';
/** Longer than load balancers keep an idle connection, so that they are the ones to close it. */
const KEEP_ALIVE_MILLISECONDS = 72_000;
const SERVER_OPTIONS = {
  requestTimeout: 0,
  headersTimeout: 60_000,
  /** A Kerberos ticket can take 48 KB before it is encoded. */
  maxHeaderSize: 96 * 1024,
  shouldUpgradeCallback: isWebSocket,
};

async function siteAt(target: string, settings: Settings, log: Logger): Promise<Site> {
  if (/^https?:\/\//i.test(target) && URL.canParse(target)) {
    const url = new URL(target);
    if (url.username || url.password || url.search || url.hash) {
      throw invalidArgument('TARGET must be a URL with no user name, password, query or fragment');
    }
    return new (await import('../sites/origin.js')).OriginSite(url, settings, log);
  }
  if (statSync(target, { throwIfNoEntry: false })?.isDirectory()) {
    return (await import('../sites/folder.js')).folderSite(resolve(target), log);
  }
  const hint = 'give a URL such as http://localhost:3000, or a folder such as ./public';
  throw invalidArgument(`TARGET ${JSON.stringify(target)} is neither an http or https URL nor a folder`, hint);
}

/** One line for each request. It leaves out the query string, which holds users' data. */
function logWhenDone({ method, url = '' }: IncomingMessage, response: ServerResponse, ip: string, log: Logger): void {
  const start = performance.now();
  response.once('close', () => {
    const milliseconds = Math.round((performance.now() - start) * 10) / 10;
    log.info({ method, path: url.split('?', 1)[0], status: response.statusCode, milliseconds, ip }, 'request');
  });
}

export interface RunningProxy {
  readonly url: string;
  /** Takes no new connection, and ends each open one when its replies have gone. */
  close(): Promise<void>;
}

export async function startProxy(target: string, settings: Settings, log: Logger): Promise<RunningProxy> {
  const trust = trustIn(settings.trustProxy);
  const site = await siteAt(target, settings, log);
  const pages = new PageHandler(settings, log, site.ownPath);
  const countRequest = rateLimiter(settings);
  const isLogged = log.isLevelEnabled('info');

  const server = createServer(SERVER_OPTIONS, (request, response) => {
    if (request.url === HEALTH) return answerPlainly(response, 200, 'ok');
    dropStalledReader(response, settings.clientTimeout);
    const address = identify(request, trust);
    if (isLogged) logWhenDone(request, response, address, log);
    const refusal = countRequest(address);
    if (refusal !== undefined) return refuse(response, refusal);
    if (!guardBody(request, response, settings)) return;
    pages.watch(request, response, {
      target: request.url as string,
      origin: () => originOf(request),
      site: site.serve,
    });
    site.serve(request, response);
  });
  server.keepAliveTimeout = KEEP_ALIVE_MILLISECONDS;
  answerUpgrades(server);
  const drain = drainerOf(server, settings);

  await pages.ready;
  const { host, port } = settings;
  await once(server.listen(port, host), 'listening').catch(async (error) => {
    await pages.close();
    throw invalidArgument(`cannot listen on --host ${host} --port ${port}: ${error.message}`);
  });
  const bound = server.address() as AddressInfo;
  const url = `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
  log.info({ target: site.name }, `listening on ${url}`);

  async function close(): Promise<void> {
    await drain();
    site.close?.();
    await pages.close();
  }
  return { url, close };
}

/** Serves until a signal comes, and resolves when it has drained. */
export async function runProxy(target: string, settings: Settings): Promise<void> {
  const stopped = stopSignal();
  const log = pino({ level: settings.logLevel }, pino.destination({ sync: false }));
  const proxy = await startProxy(target, settings, log);
  log.info({ signal: await stopped }, 'draining');
  await proxy.close();
  log.info('stopped');
}
