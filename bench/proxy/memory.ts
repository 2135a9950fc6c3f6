import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, get, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { stylesheet } from '../../scripts/service/cases.js';
import { Started, XSLTKIT } from '../../scripts/service/processes.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';

const MB = 2 ** 20;
const page = (href: string, content: string) => `<?xml-stylesheet type="text/xsl" href="${href}"?><a>${content}</a>`;
const html = (body: string) => stylesheet(`<xsl:template match="/"><html><body>${body}</body></html></xsl:template>`);
const padding = (size: number) => `<!--${' '.repeat(size)}-->`;

const PACKED = gzipSync(page('short.xsl', padding(30 * MB)));
const OWN = Buffer.from(padding(5 * MB));
const FILES: Record<string, string> = {
  '/short.xsl': html('done'),
  '/own.xml': page('own.xsl', ''),
  '/swelling.xml': page('swelling.xsl', `${'x'.repeat(MB / 4)}${'<i/>'.repeat(80)}`),
  '/swelling.xsl': html('<xsl:for-each select="//i"><xsl:value-of select="/"/></xsl:for-each>'),
};

const CASES = [
  { name: 'gzipped XML of 30 MB', path: '/packed.xml', atOnce: 70, rounds: 1, reads: true },
  {
    name: 'stylesheets of 5 MB that differ by visitor, at once',
    path: '/own.xml',
    atOnce: 200,
    rounds: 1,
    reads: true,
  },
  { name: 'stylesheets of 5 MB that differ by visitor, in turn', path: '/own.xml', atOnce: 4, rounds: 50, reads: true },
  { name: 'pages of 20 MB that nobody reads', path: '/swelling.xml', atOnce: 70, rounds: 1, reads: false },
];

const flags = commandLine(
  'bench:proxy-memory',
  'proxy-memory',
  "The proxy's peak memory under --max-queue-size 128MB.",
).parseSync();

const site = createServer(({ url = '', headers }, response) => {
  response.setHeader('content-type', 'text/xml');
  if (url === '/packed.xml') response.setHeader('content-encoding', 'gzip').end(PACKED);
  else if (url === '/own.xsl') response.write(html(`${headers.cookie}`), () => response.end(OWN));
  else response.end(FILES[url].replace('<a>', `<a visitor="${headers.cookie}">`));
}).listen(0, '127.0.0.1');
await once(site, 'listening');

async function measure({ name, path, atOnce, rounds, reads }: (typeof CASES)[number]): Promise<void> {
  const target = `http://127.0.0.1:${(site.address() as AddressInfo).port}`;
  const limits = ['--port', '0', '--workers', '2', '--max-queue-size', '128MB'];
  const [proxy, url] = await Started.start(
    [process.execPath, XSLTKIT, 'proxy', target, ...limits],
    /listening on (http:[^"]+)/,
  );
  const replies: IncomingMessage[] = [];
  let visitors = 0;
  async function visit(): Promise<void> {
    const [reply] = await once(
      get(url + path, { headers: { accept: 'text/html', cookie: `id=${visitors++}` } }),
      'response',
    );
    replies.push(reply.on('error', () => {}));
    if (reads) await once(reply.resume(), 'end');
  }
  const start = performance.now();
  for (let round = 0; round < rounds; round++) await Promise.all(Array.from({ length: atOnce }, visit));
  const peak = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${proxy.pid}/status`, 'utf8'))?.[1]) / 1024;
  await proxy.stop('SIGKILL');
  const rendered = replies.filter(({ headers }) => headers['content-type']?.includes('html')).length;
  if (rendered === 0) throw new Error('no page was rendered');
  const milliseconds = { xsltkit: performance.now() - start };
  report.row({ group: 'memory', name, milliseconds }, `${rendered} of ${visitors} were rendered`);
  report.figure(`${name}: peak MB`, peak, { atMost: 800 });
}

const report = new Report();
for (const each of CASES.filter(({ name }) => new RegExp(flags.only).test(name))) {
  await report.attempt(each.name, () => measure(each));
}
site.close().closeAllConnections();
report.finish(flags.json);
