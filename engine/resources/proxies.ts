function isExempt(url: URL, entry: string): boolean {
  if (entry === '*') return true;
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const bare = (host: string) => host.replace(/^\*?\.|[[\]]/g, '');
  return `.${bare(url.hostname)}`.endsWith(`.${bare(name)}`);
}

/** The proxy that the environment names for a URL, by curl's conventions. */
export function proxyFor(url: URL, environment: NodeJS.ProcessEnv): string | undefined {
  const variable = (name: string) => environment[name] || environment[name.toUpperCase()];
  const proxy = variable(`${url.protocol.slice(0, -1)}_proxy`) || variable('all_proxy');
  const exemptions =
    variable('no_proxy')
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  if (!proxy || exemptions.some((entry) => isExempt(url, entry))) return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}
