import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { freePort, isInstalled, Started, XSLTKIT } from '../../scripts/service/processes.js';
import { makeFeed } from '../service/feed.js';
import { projectFile } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report, rounded } from '../shared/report.js';
import { median } from '../shared/statistics.js';

type Load = Record<'rate' | 'p50' | 'errors', number>;

/**
 * The proxy reuses a page for a second while its XML stays the same, so only new XML measures a transformation for each
 * request. A stranger's page costs a second request to the origin, for that visitor's own copy of the stylesheet.
 */
const CASES = [
  { name: 'passed through', path: '/page.html', visitors: 'one', bound: { atLeast: 0.9 } },
  { name: 'rendered', path: '/feed.xml', visitors: 'one', bound: { atLeast: 0.4 } },
  { name: 'rendered, always new XML', path: '/changing.xml', visitors: 'one', bound: { atLeast: 0.4 } },
  { name: 'rendered for strangers', path: '/feed.xml', visitors: 'strangers', bound: undefined },
];

const flags = commandLine('bench:proxy', 'proxy', 'Gets a 10 KB page with wrk, through xsltkit proxy and a bare proxy.')
  .options({
    seconds: { type: 'number', default: 5, describe: 'The length of one run' },
    rounds: { type: 'number', default: 3, describe: 'Runs of each proxy, in turn; the medians are reported' },
    connections: { type: 'number', default: 64 },
  })
  .parseSync();

async function wrk(url: string, visitors: string): Promise<Load> {
  const options = ['-t1', `-c${flags.connections}`, `-d${flags.seconds}s`, '-s', projectFile('bench/proxy/visit.lua')];
  const { stdout } = await promisify(execFile)('wrk', [...options, url, '--', visitors]);
  const load: Load = JSON.parse(stdout.slice(stdout.lastIndexOf('{')));
  if (load.errors > 0)
    throw new Error(`${load.errors} requests to ${url.startsWith(bare) ? 'the bare proxy' : 'xsltkit'} failed`);
  return load;
}

async function measure({ name, path, visitors, bound }: (typeof CASES)[number]): Promise<void> {
  const page = await (await fetch(ours + path, { headers: { accept: 'text/html' } })).text();
  const articles = page.match(path.endsWith('.xml') ? /<article/g : /<item>/g)?.length;
  if (articles !== makeFeed().items) throw new Error(`the page has ${articles} articles`);
  const rounds: Load[][] = [];
  // The first round warms the servers up.
  for (let round = 0; round <= flags.rounds; round++)
    rounds.push([await wrk(ours + path, visitors), await wrk(bare + path, visitors)]);
  if (warning !== undefined) throw new Error(`the proxy logged ${warning}`);
  const of = (side: number, key: keyof Load) => median(rounds.slice(1).map((loads) => loads[side][key]));
  const milliseconds = { xsltkit: of(0, 'p50') / 1000, bare: of(1, 'p50') / 1000 };
  report.row(
    { group: name, name: 'p50', milliseconds },
    `${rounded(of(0, 'rate'))} and ${rounded(of(1, 'rate'))} requests a second`,
  );
  report.figure(`${name}: rate, as a share of the bare proxy's`, of(0, 'rate') / of(1, 'rate'), bound);
}

if (!isInstalled('wrk')) throw new Error('wrk is not installed');
const start = (...command: string[]) => Started.start([process.execPath, ...command], /listening on (http:[^"\s]+)/);
const peers = ['--import', 'tsx', projectFile('bench/proxy/peers.ts')];
const [origin, site] = await start(...peers);
const [peer, bare] = await start(...peers, site);
// The bare proxy logs no requests, so neither does ours. It then does not say when it is ready.
const port = await freePort();
const ours = `http://127.0.0.1:${port}`;
const proxy = spawn(process.execPath, [XSLTKIT, 'proxy', site, '--port', `${port}`, '--log-level', 'warn']);
process.on('exit', () => proxy.kill());
let warning: string | undefined;
for (const output of [proxy.stdout, proxy.stderr]) {
  output.on('data', (text) => {
    warning ??= `${text}`;
  });
}
while (proxy.exitCode === null && !(await fetch(`${ours}/.xsltkit/health`).catch(() => false))) await sleep(100);
const report = new Report();
for (const each of CASES.filter(({ name }) => new RegExp(flags.only).test(name)))
  await report.attempt(each.name, () => measure(each));
proxy.kill();
await once(proxy, 'exit');
await Promise.all([peer.stop(), origin.stop()]);
report.finish(flags.json);
