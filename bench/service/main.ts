import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { isInstalled, Started } from '../../scripts/service/processes.js';
import { projectFile } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report, rounded } from '../shared/report.js';
import { median } from '../shared/statistics.js';
import { makeFeed } from './feed.js';

interface Load {
  rate: number;
  p50: number;
  p99: number;
  errors: number;
}

const FEED_FILE = projectFile('bench/out/feed.xml');
/** `feed` is feed.xsl beside this file. The bundled one also turns each item's HTML into safe text, in XSLT. */
const STYLESHEETS = ['feed', 'feed-to-html'];

const flags = commandLine('bench:service', 'service', 'Posts a 10 KB feed with wrk: transformed, and echoed.')
  .options({
    seconds: { type: 'number', default: 5, describe: 'The length of one run' },
    rounds: { type: 'number', default: 3, describe: 'Runs of each route, in turn; the medians are reported' },
    connections: { type: 'number', default: 64 },
  })
  .parseSync();

async function wrk(url: string): Promise<Load> {
  const options = ['-t1', `-c${flags.connections}`, `-d${flags.seconds}s`, '-s', projectFile('bench/service/post.lua')];
  const { stdout } = await promisify(execFile)('wrk', [...options, url, '--', FEED_FILE]);
  const load: Load = JSON.parse(stdout.slice(stdout.lastIndexOf('{')));
  if (load.errors > 0) throw new Error(`${load.errors} requests to ${url} failed`);
  return load;
}

async function measure(report: Report, base: string, name: string, { feed, items }: ReturnType<typeof makeFeed>) {
  const urls = { xsltkit: `${base}/transform?stylesheet=${name}`, echo: `${base}/echo` };
  const response = await fetch(urls.xsltkit, { method: 'POST', body: feed, headers: { 'content-type': 'text/xml' } });
  const articles = (await response.text()).match(/<article/g)?.length;
  if (articles !== items) throw new Error(`the page has ${articles} articles for ${items} items`);
  const loads: Record<keyof typeof urls, Load>[] = [];
  // The first round warms the server up.
  for (let round = 0; round <= flags.rounds; round++) {
    loads.push({ xsltkit: await wrk(urls.xsltkit), echo: await wrk(urls.echo) });
  }
  const [ours, echo] = (['xsltkit', 'echo'] as const).map(
    (route) => (key: keyof Load) => median(loads.slice(1).map((load) => load[route][key])),
  );
  const rates = `${rounded(ours('rate'))} and ${rounded(echo('rate'))} requests a second`;
  for (const key of ['p50', 'p99'] as const) {
    report.row({ group: name, name: key, milliseconds: { xsltkit: ours(key) / 1000, echo: echo(key) / 1000 } }, rates);
    report.figure(`${name}: ${key}, as a multiple of the echo's`, ours(key) / echo(key));
  }
  report.figure(`${name}: requests a second`, ours('rate'));
  report.figure(`${name}: rate, as a share of the echo's`, ours('rate') / echo('rate'), { atLeast: 0.334 });
}

if (!isInstalled('wrk')) throw new Error('wrk is not installed');
const sample = makeFeed();
mkdirSync(projectFile('bench/out'), { recursive: true });
writeFileSync(FEED_FILE, sample.feed);
const command = [process.execPath, '--import', 'tsx', projectFile('bench/service/server.ts')];
const variables = { XSLTKIT_STYLESHEETS: projectFile('bench/service') };
const [server, base] = await Started.start(command, /listening on (\S+)/, variables);
const report = new Report();
for (const name of STYLESHEETS.filter((each) => new RegExp(flags.only).test(each))) {
  await report.attempt(name, () => measure(report, base, name, sample));
}
await server.stop();
report.finish(flags.json);
