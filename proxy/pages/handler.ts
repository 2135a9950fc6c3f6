import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { DECODERS } from '../../library/base/expand.js';
import { contentTypeOf } from '../../library/remote/reply-headers.js';
import { type Runner, startRunner } from '../../server/runner/runner.js';
import type { Styling } from '../../server/settings/rules.js';
import type { Settings } from '../../server/settings/settings.js';
import { addVary, membersOf } from '../http/header-lists.js';
import { loginOf } from '../http/logins.js';
import { type Context, Exchange, isRenderable, type PageLog } from './exchange.js';
import { HeldReply } from './held-reply.js';
import { isXml, NEGOTIATED, wantsPage } from './negotiation.js';
import type { Sources } from './page-documents.js';
import { Renderer } from './renderer.js';
import { isSubrequest } from './subrequest.js';
import { pathOf, type Route, Visit } from './visit.js';

const RENDERED_METHODS = ['GET', 'HEAD', 'POST'];
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

const isReadable = (coding: string): boolean => {
  const name = coding.split(';', 1)[0].trim().toLowerCase();
  return name === 'identity' || DECODERS.has(name);
};

/** Renders the XML replies of a site, for the proxy and for the middleware alike. */
export class PageHandler {
  /** Resolves when the threads have started. */
  readonly ready: Promise<Runner>;
  private readonly context: Context;

  constructor(settings: Settings, log: PageLog, ownPath?: Sources['ownPath']) {
    this.ready = startRunner(settings, log);
    this.context = {
      settings,
      log,
      renderer: new Renderer(settings, this.ready, ownPath, log),
      budget: { limit: settings.maxQueueSize, used: 0 },
    };
  }

  /** Call it before the site gets the request. */
  watch(request: IncomingMessage, response: ServerResponse, route: Route): void {
    if (isSubrequest(request)) return;
    // The handshake may come with any request of a connection.
    loginOf(request);
    const { target } = route;
    const { method = '', headers } = request;
    const isWanted = RENDERED_METHODS.includes(method) && wantsPage(headers);
    // Any reply may turn out to be XML, which has to come in a coding that can be undone.
    if (isWanted && /zstd|dc[bz]|compress|\*/i.test(`${headers['accept-encoding']}`)) {
      headers['accept-encoding'] = membersOf(headers['accept-encoding']).filter(isReadable).join(', ') || 'identity';
    }
    new HeldReply(response, (held) => {
      const { statusCode: status } = response;
      if (!SAFE_METHODS.includes(method) && status < 400) this.context.renderer.cache.invalidate();
      const type = response.getHeader('content-type');
      const isUnknown = type === undefined && status === 304;
      if (
        !isUnknown &&
        !(/x[ms]l/i.test(`${type}`) && isXml(contentTypeOf({ 'content-type': `${type}` }).mediaType ?? ''))
      )
        return;
      // The Vary of a 304 replaces the one that a cache has, so it must not lose ours.
      if (!isUnknown || response.hasHeader('vary') || /\.(xml|rss|atom)$/i.test(pathOf(target)))
        addVary(response, NEGOTIATED);
      if (!isWanted) return;
      if (status === 304 ? method === 'POST' : !isRenderable(status, response.getHeaders() as IncomingHttpHeaders))
        return;
      // A rule's stylesheet is written for the document, and not for what a site says in its place.
      const styling = status < 300 || status === 304 ? this.stylingOf(target) : undefined;
      void new Exchange(this.context, new Visit(request, route), response, held, styling).conduct();
    });
  }

  async close(): Promise<void> {
    await (await this.ready).close();
  }

  private stylingOf(target: string): Styling | undefined {
    return this.context.settings.render?.find(({ paths }) => paths.test(pathOf(target)))?.styling;
  }
}
