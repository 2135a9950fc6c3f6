import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Started } from '../../scripts/service/processes.js';
import { filling, stall } from '../../scripts/service/readers.js';
import { projectFile } from '../shared/files.js';
import { peakMegabytes, residentMegabytes } from '../shared/memory.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { countingStylesheet, recordsOf } from './inputs.js';

const flags = commandLine('bench:memory', 'memory', 'Measures what idle stylesheets and unread replies hold.')
  .options({
    package: { type: 'string', default: projectFile('.'), describe: "The built package, such as another release's" },
  })
  .parseSync();

type Measured = [megabytes: number, remark: string];

function inLibrary(): Measured {
  const words = [...process.execArgv, '--expose-gc', projectFile('bench/memory/library.ts'), flags.package];
  const { resident, buffers, warm } = JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' }));
  return [resident, `${Math.round(buffers)} MB of buffers, ${Math.round(warm)} ms of CPU for a warm run`];
}

async function inService(more: string[], load: (url: string, pid: number) => Promise<Measured>): Promise<Measured> {
  const command = [process.execPath, join(flags.package, 'bin/xsltkit.cjs'), 'serve', '--port', '0', '--workers', '2'];
  const [service, url] = await Started.start([...command, ...more], /listening on (http:[^"]+)/);
  try {
    return await load(`${url}/transform`, service.pid);
  } finally {
    await service.stop('SIGKILL');
  }
}

async function manyStylesheets(url: string, pid: number): Promise<Measured> {
  const { source, rows } = recordsOf(10);
  const xml = new Blob([source]);
  let next = 0;
  async function client(): Promise<void> {
    for (let index = next++; index < 80; index = next++) {
      const body = new FormData();
      body.append('xml', xml, 'source.xml');
      body.append('xsl', new Blob([countingStylesheet(index)]), 'style.xsl');
      const result = await (await fetch(url, { method: 'POST', body })).text();
      if (result !== `${index}:${rows}`) throw new Error(`wrong result: ${result.slice(0, 200)}`);
    }
  }
  await Promise.all([client(), client()]);
  return [peakMegabytes(pid), `${Math.round(residentMegabytes(pid))} MB afterwards`];
}

async function stalledReaders(url: string, pid: number): Promise<Measured> {
  const readers = await Promise.all(Array.from({ length: 70 }, () => stall(url, filling(20))));
  const [served, refused] = [200, 503].map((wanted) => readers.filter(({ status }) => status === wanted).length);
  const peak = peakMegabytes(pid);
  for (const reader of readers) reader.leave();
  if (served === 0 || served + refused < readers.length) throw new Error('some must be served, and the rest get 503');
  return [peak, `${served} x 200, ${refused} x 503`];
}

const CASES: Record<string, { atMost: number; measure(): Measured | Promise<Measured> }> = {
  'library-stylesheets': { atMost: 400, measure: inLibrary },
  'service-stylesheets': { atMost: 800, measure: () => inService([], manyStylesheets) },
  'stalled-readers': { atMost: 800, measure: () => inService(['--max-queue-size', '128MB'], stalledReaders) },
};

const report = new Report();
for (const [name, { atMost, measure }] of Object.entries(CASES)) {
  if (!new RegExp(flags.only).test(name)) continue;
  await report.attempt(name, async () => {
    const start = performance.now();
    const [megabytes, remark] = await measure();
    const milliseconds = { xsltkit: performance.now() - start };
    report.row({ group: 'memory', name, milliseconds, megabytes: { xsltkit: megabytes } }, remark);
    report.figure(`${name}, MB`, megabytes, { atMost });
  });
}
report.finish(flags.json);
