import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { launchChromium } from '../../scripts/browser/chromium.js';
import { projectFile, scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report, type Row, rounded } from '../shared/report.js';
import { geometricMean } from '../shared/statistics.js';
import { generatedCases, listedCases, type WarmCase } from '../warm/cases.js';
import type { Timing } from './page.js';

const usage = "$0 [CASES.json...]\n\nTimes the browser build beside Chromium's own XSLT, from a DOM to a DOM.";
const options = commandLine('bench:browser', 'browser', usage)
  .options({
    seconds: { type: 'number', default: 0.5, describe: 'Timing, for each case and processor' },
    'warm-up': { type: 'number', default: 0.3, describe: 'Seconds of warm-up, for each case and processor' },
  })
  .parseSync();

const cases = [...options._.flatMap((file) => listedCases(`${file}`)), ...generatedCases(scratchFolder())].filter(
  ({ group, name }) => new RegExp(options.only).test(`${group}/${name}`),
);
const pathOf = (file: string): string => pathToFileURL(file).pathname;
const folders = cases.flatMap(({ stylesheet, source }) => [stylesheet, source].map((file) => pathOf(dirname(file))));

/** It gives an empty page, and the files in the cases' folders. */
const server = createServer(async ({ url = '' }, response) => {
  const file = new URL(url, 'file://');
  const isOfCase = folders.some((folder) => file.pathname.startsWith(`${folder}/`));
  const body = isOfCase ? await readFile(file).catch(() => '') : '<!doctype html>';
  response.setHeader('content-type', isOfCase ? 'application/xml' : 'text/html').end(body);
}).listen(0, '127.0.0.1');
await once(server, 'listening');

const entryPoints = [projectFile('bench/browser/page.ts')];
const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, target: 'es2022', write: false });
const browser = await launchChromium('enable');
const report = new Report();
report.results.versions.chromium = browser.version();

const speedUp = ({ milliseconds }: Row, ours = 'xsltkit'): number => milliseconds.chromium / milliseconds[ours];

async function measure({ group, name, stylesheet, source }: WarmCase): Promise<void> {
  const page = await browser.newPage();
  try {
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await page.addScriptTag({ content: outputFiles[0].text });
    const given = [pathOf(stylesheet), pathOf(source), options.warmUp, options.seconds];
    const timing: Timing = await page.evaluate(`time(...${JSON.stringify(given)})`);
    if ('remark' in timing) return console.log(`${group}/${name}: ${timing.remark}`);
    const row = { group, name, ...timing };
    report.row(row, `${rounded(speedUp(row))} x chromium`);
  } finally {
    await page.close();
  }
}

for (const each of cases) await report.attempt(`${each.group}/${each.name}`, () => measure(each));
await browser.close();
server.close();
for (const group of new Set(report.results.rows.map((row) => row.group))) {
  const rows = report.results.rows.filter((row) => row.group === group);
  const ratios = rows.map((row) => speedUp(row));
  const title = `${group}: speed against Chromium`;
  const bound = group === 'xsltmark' ? { atLeast: 2 } : undefined;
  report.figure(`${title}, geometric mean of ${ratios.length}`, geometricMean(ratios), bound);
  report.figure(`${title}, when the source has changed`, geometricMean(rows.map((row) => speedUp(row, 'changed'))));
  report.figure(`${title}, worst case`, Math.min(...ratios));
}
report.finish(options.json);
