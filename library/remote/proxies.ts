import ipaddr from 'ipaddr.js';
import { FetchFault } from './fetch-failure.js';

const bare = (host: string): string => host.replace(/^\*?\.|[[\]]/g, '');

/** As in curl, a range covers only a host that is written as an address: no name is resolved. */
function isInRange(host: string, range: string): boolean {
  if (!ipaddr.isValid(host) || !ipaddr.isValidCIDR(range)) return false;
  const address = ipaddr.parse(host);
  const [network, bits] = ipaddr.parseCIDR(range);
  return address.kind() === network.kind() && address.match(network, bits);
}

function isExempt(url: URL, entry: string): boolean {
  if (entry === '*') return true;
  if (entry.includes('/')) return isInRange(bare(url.hostname), bare(entry));
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  return `.${bare(url.hostname)}`.endsWith(`.${bare(name)}`);
}

/** The value may hold a password, so a fault names only the variable. */
function checked(value: string, variable: string): string {
  const proxy = value.includes('://') ? value : `http://${value}`;
  if (/^https?:/i.test(proxy) && URL.canParse(proxy)) return proxy;
  const problem = /^socks/i.test(proxy) ? 'names a SOCKS proxy, which is not supported' : 'is not an http or https URL';
  throw new FetchFault(`${variable} ${problem}`, {
    hint: 'name an HTTP proxy in http_proxy and https_proxy, or list the host in no_proxy',
  });
}

/** The proxy that the environment names for a URL, by curl's conventions. Throws for one that cannot be used. */
export function proxyFor(url: URL, environment: NodeJS.ProcessEnv): string | undefined {
  const firstSet = (...names: string[]): string | undefined =>
    names.flatMap((name) => [name, name.toUpperCase()]).find((name) => environment[name]);
  const variable = firstSet(`${url.protocol.slice(0, -1)}_proxy`, 'all_proxy');
  const exemptions = environment[firstSet('no_proxy') ?? '']?.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (variable === undefined || exemptions.some((entry) => isExempt(url, entry))) return undefined;
  return checked(environment[variable] as string, variable);
}
