import { isIP } from 'node:net';
import { Agent, type Dispatcher, ProxyAgent } from 'undici';
import { isPublicAddress, PrivateAddress, publicOnly } from './addresses.js';
import { proxyFor } from './proxies.js';

/** By proxy, or by rule. A connection that was opened under one rule is never reused under the other. */
const dispatchers = new Map<string, Dispatcher>();

function shared(key: string, create: () => Dispatcher): Dispatcher {
  const dispatcher = dispatchers.get(key) ?? create();
  dispatchers.set(key, dispatcher);
  return dispatcher;
}

/** The way to a URL's host. It, or the request made through it, rejects with `PrivateAddress` if that is barred. */
export async function dispatcherFor(url: URL, addresses: 'any' | 'public'): Promise<Dispatcher> {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (addresses === 'public' && isIP(host) && !isPublicAddress(host)) throw new PrivateAddress();
  const proxy = proxyFor(url, process.env);
  if (proxy === undefined) {
    const lookup = addresses === 'public' ? { lookup: publicOnly() } : {};
    return shared(addresses, () => new Agent({ connect: { autoSelectFamily: true, ...lookup } }));
  }
  if (addresses === 'public') {
    // The proxy makes the connection, so all that can be checked is what the name means here.
    await new Promise((pass, fail) => publicOnly()(host, {}, (error) => (error ? fail(error) : pass(undefined))));
  }
  return shared(proxy, () => new ProxyAgent({ uri: proxy, proxyTunnel: false }));
}
