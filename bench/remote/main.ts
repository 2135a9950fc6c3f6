import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadBuiltLibrary } from '../../scripts/conformance/built-library.js';
import { scratchFolder } from '../shared/files.js';
import { commandLine } from '../shared/options.js';
import { Report } from '../shared/report.js';
import { median } from '../shared/statistics.js';

const options = commandLine(
  'bench:remote',
  'remote',
  '$0\n\nTimes document() over URLs, beside the same as files.',
).parseSync();

const MOST_DOCUMENTS = 800;
const SUM = '<xsl:value-of select="sum(item/@price)"/>;';
const TEMPLATES = {
  'for-each': `<xsl:template match="/"><xsl:for-each select="//link"><xsl:for-each select="document(@href)/page">${SUM}</xsl:for-each></xsl:for-each></xsl:template>`,
  'apply-templates': `<xsl:template match="link"><xsl:apply-templates select="document(@href)"/></xsl:template><xsl:template match="page">${SUM}</xsl:template>`,
  'node-set': `<xsl:template match="/"><xsl:for-each select="document(//link/@href)/page">${SUM}</xsl:for-each></xsl:template>`,
  chain: `<xsl:template match="/list"><xsl:apply-templates select="document(link[1]/@href)/page"><xsl:with-param name="left" select="count(link) - 1"/></xsl:apply-templates></xsl:template>
    <xsl:template match="page"><xsl:param name="left"/>${SUM}<xsl:if test="$left"><xsl:apply-templates select="document(@next)/page"><xsl:with-param name="left" select="$left - 1"/></xsl:apply-templates></xsl:if></xsl:template>`,
};

const page = (n: number): string =>
  `<page next="${n + 1}">${`<item price="${n}">An item of the page</item>`.repeat(100)}</page>`;
const list = (count: number): string =>
  `<list>${Array.from({ length: count }, (_, n) => `<link href="${n}"/>`).join('')}</list>`;

const { XSLTProcessor } = await loadBuiltLibrary();
const report = new Report();
const folder = scratchFolder();
for (let n = 0; n < MOST_DOCUMENTS; n++) writeFileSync(join(folder, `${n}`), page(n));

// The path is /DELAY/NUMBER.
const origin = createServer(({ url = '' }, response) => {
  const [, delay, n] = url.split('/').map(Number);
  setTimeout(() => response.setHeader('content-type', 'application/xml').end(page(n)), delay);
});
await new Promise<void>((ready) => origin.listen(0, '127.0.0.1', ready));
const site = (delay: number): string => `http://127.0.0.1:${(origin.address() as AddressInfo).port}/${delay}/`;

/** The median time, from the cache if there is more than one run. The result must be what the files give. */
async function time(templates: string, count: number, baseURI: string, runs: number): Promise<number> {
  const processor = new XSLTProcessor({ cache: runs > 1 });
  const stylesheet = `<xsl:transform version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:output method="text"/>${templates}</xsl:transform>`;
  await processor.importStylesheet({ text: stylesheet, baseURI: pathToFileURL(join(folder, 'main.xsl')).href });
  const expected = Array.from({ length: count }, (_, n) => `${100 * n};`).join('');
  const times: number[] = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const result = await processor.transformToXML({ text: list(count), baseURI });
    times.push(performance.now() - start);
    if (result !== expected) throw new Error('the result is wrong');
  }
  return median(times);
}

async function measure(name: string, templates: string): Promise<void> {
  const isChain = name === 'chain';
  for (const count of isChain ? [200] : [200, MOST_DOCUMENTS]) {
    const files = await time(templates, count, `${pathToFileURL(folder)}/`, 9);
    const cached = await time(templates, count, site(0), 9);
    report.row({ group: name, name: `${count}`, milliseconds: { files, cached } });
    report.figure(`${name}: ${count} cached against files`, cached / files, isChain ? undefined : { atMost: 3 });
  }
  if (isChain) return;
  for (const [count, delay] of [
    [100, 100],
    [200, 160],
  ]) {
    const fetched = await time(templates, count, site(delay), 1);
    report.row({ group: name, name: `${count} at ${delay} ms`, milliseconds: { fetched } });
    report.figure(`${name}: ${count} at ${delay} ms against the sum of the waits`, fetched / (count * delay), {
      atMost: 0.125,
    });
  }
}

for (const [name, templates] of Object.entries(TEMPLATES)) {
  if (new RegExp(options.only).test(name)) await report.attempt(name, () => measure(name, templates));
}
origin.close().closeAllConnections();
report.finish(options.json);
