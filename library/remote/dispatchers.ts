import { isIP } from 'node:net';
import { Agent, buildConnector, type Dispatcher, Pool, ProxyAgent } from 'undici';
import { systemCode, systemReason } from '../base/system-error.js';
import { isPublicAddress, PrivateAddress, publicOnly } from './addresses.js';
import { watching } from './connections.js';
import { FetchFault, isPassingStatus } from './fetch-failure.js';
import { proxyFor } from './proxies.js';

export interface Route {
  readonly addresses: 'any' | 'public';
  /** Of the whole fetch, in milliseconds. */
  readonly timeout: number;
  /** The request gets a new connection. It must ask for that to be closed after it. */
  readonly isFresh: boolean;
}

/** The fetch's own signal keeps the time. This much later, undici gives up a connection that the signal cannot reach. */
const GRACE = 500;

/** By proxy and route. A connection that was opened under one rule for addresses is never reused under the other. */
const dispatchers = new Map<string, Dispatcher>();

function watchedPool(origin: string | URL, options: object): Dispatcher {
  const { connect } = options as { connect: buildConnector.connector };
  return new Pool(origin, { connect: watching(connect), headersTimeout: 0, bodyTimeout: 0 });
}

/** Opens tunnels. After an error of its own class for sockets, undici would connect again at once and without end. */
class TunnelPool extends Pool {
  override async connect(options: Dispatcher.ConnectOptions): Promise<Dispatcher.ConnectData> {
    const tunnel = await super.connect(options).catch((error) => {
      if (!['UND_ERR_SOCKET', 'UND_ERR_INFO'].includes(systemCode(error) ?? '')) throw error;
      throw new FetchFault(`the proxy opened no tunnel: ${systemReason(error)}`, { transient: true });
    });
    const { statusCode, socket } = tunnel;
    if (statusCode === 200) return tunnel;
    socket.on('error', () => {}).destroy();
    throw new FetchFault(`the proxy answered ${statusCode}`, { transient: isPassingStatus(statusCode) });
  }
}

function create(proxy: string | undefined, route: Route): Dispatcher {
  const timeout = route.timeout + GRACE;
  if (proxy === undefined) {
    const lookup = route.addresses === 'public' ? { lookup: publicOnly() } : {};
    return new Agent({ factory: watchedPool, connect: buildConnector({ autoSelectFamily: true, timeout, ...lookup }) });
  }
  return new ProxyAgent({
    uri: proxy,
    proxyTunnel: false,
    proxyTls: { timeout },
    requestTls: { timeout },
    factory: watchedPool,
    clientFactory: (origin, options) => new TunnelPool(origin, { ...options, headersTimeout: timeout }),
  });
}

/** The way to a URL's host. It, or the request made through it, rejects with `PrivateAddress` if that is barred. */
export async function dispatcherFor(url: URL, route: Route): Promise<Dispatcher> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (route.addresses === 'public' && isIP(host) && !isPublicAddress(host)) throw new PrivateAddress();
  const proxy = proxyFor(url, process.env);
  if (proxy !== undefined && route.addresses === 'public') {
    // The proxy makes the connection, so all that can be checked is what the name means here.
    await new Promise((pass, fail) => publicOnly()(host, {}, (error) => (error ? fail(error) : pass(undefined))));
  }
  const key = `${proxy} ${route.addresses} ${route.timeout} ${route.isFresh}`;
  const dispatcher = dispatchers.get(key) ?? create(proxy, route);
  dispatchers.set(key, dispatcher);
  return dispatcher;
}
