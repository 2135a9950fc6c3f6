import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { freePort, Started, startRedis, XSLTKIT } from '../../scripts/service/processes.js';
import { peakMegabytes } from '../shared/memory.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';

const flags = commandLine(
  'bench:uploads',
  'uploads',
  'Sends large uploads all at once to a new service with --max-queue-size 128MB: the peak memory, and the statuses.',
)
  .options({
    clients: { type: 'number', default: 40, describe: 'The number of uploads' },
    command: {
      type: 'string',
      default: XSLTKIT,
      describe: "The bin/xsltkit.cjs to measure, such as another release's",
    },
  })
  .parseSync();

const BYTES = 60 * 2 ** 20;
const STYLESHEET =
  '<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" version="1.0">' +
  '<xsl:template match="/"><n><xsl:value-of select="string-length()"/></n></xsl:template></xsl:stylesheet>';

interface Load {
  readonly name: string;
  readonly path: string;
  readonly headers: Record<string, string>;
  readonly body: () => Buffer;
}

const text = (): string => `<a>${'x'.repeat(BYTES)}</a>`;
const part = (name: string, content: string): string =>
  `--cut\r\nContent-Disposition: form-data; name="${name}"; filename="${name}"\r\n\r\n${content}\r\n`;

const FORMS = {
  raw: { query: '?stylesheet=minify', type: 'application/xml', content: text },
  elements: {
    query: '?stylesheet=minify',
    type: 'application/xml',
    content: () => `<a>${'<item>text</item>'.repeat(BYTES / 17)}</a>`,
  },
  json: {
    query: '',
    type: 'application/json',
    content: () => JSON.stringify({ source: text(), stylesheet: STYLESHEET }),
  },
  multipart: {
    query: '',
    type: 'multipart/form-data; boundary=cut',
    content: () => `${part('xml', text())}${part('xsl', STYLESHEET)}--cut--\r\n`,
  },
};
const CODINGS: Record<string, Record<string, string>> = {
  plain: {},
  chunked: { 'transfer-encoding': 'chunked' },
  gzip: { 'content-encoding': 'gzip' },
};

function load(route: string, form: keyof typeof FORMS, coding: string): Load {
  const { query, type, content } = FORMS[form];
  return {
    name: `${route}-${form}-${coding}`,
    path: `/${route}${query}`,
    headers: { 'content-type': type, ...CODINGS[coding] },
    body: () => (coding === 'gzip' ? gzipSync(content()) : Buffer.from(content())),
  };
}

const LOADS = [
  ...Object.keys(CODINGS).map((coding) => load('transform', 'raw', coding)),
  ...['plain', 'gzip'].flatMap((coding) => [
    load('transform', 'elements', coding),
    load('transform', 'json', coding),
    load('transform', 'multipart', coding),
    load('jobs', 'raw', coding),
  ]),
];

/** Gives the status, or the reason why there was none. */
function send(url: string, { path, headers }: Load, body: Buffer): Promise<string> {
  return new Promise((resolve) => {
    request(url + path, { method: 'POST', headers }, (response) => {
      response.resume().on('close', () => resolve(`${response.statusCode}`));
    })
      .on('error', (error: NodeJS.ErrnoException) => resolve(`${error.code}`))
      .end(body);
  });
}

async function measure(report: Report, each: Load): Promise<void> {
  const body = each.body();
  const redis = each.path.startsWith('/jobs') ? await startRedis(await freePort()) : undefined;
  const words = ['serve', '--port', '0', '--workers', '2', '--max-queue-size', '128MB'];
  const command = [process.execPath, flags.command, ...words, ...(redis ? ['--redis', redis.url] : [])];
  const [service, url] = await Started.start(command, /listening on (http:[^"]+)/);
  try {
    const start = performance.now();
    const statuses = await Promise.all(Array.from({ length: flags.clients }, () => send(url, each, body)));
    const milliseconds = { xsltkit: performance.now() - start };
    const counts = [...new Set(statuses)].sort().map((one) => `${statuses.filter((s) => s === one).length} x ${one}`);
    const megabytes = { xsltkit: peakMegabytes(service.pid) };
    report.row({ group: 'uploads', name: each.name, milliseconds, megabytes }, counts.join(', '));
    const isRight = statuses.every((one) => /^(20[02]|503)$/.test(one)) && statuses.some((one) => one !== '503');
    if (!isRight) throw new Error('some must succeed, and the rest get 503');
  } finally {
    await service.stop('SIGKILL');
    await redis?.stop('SIGKILL');
  }
}

const report = new Report();
for (const each of LOADS.filter(({ name }) => new RegExp(flags.only).test(name))) {
  await report.attempt(each.name, () => measure(report, each));
}
const peaks = report.results.rows.map((row) => row.megabytes?.xsltkit ?? 0);
report.figure('highest peak, MB', Math.max(...peaks), { atMost: 1000 });
report.finish(flags.json);
