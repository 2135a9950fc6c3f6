// Has a release's playground write a link and saved edits: node --import tsx test/playground/record.js SITE COMMIT
// SITE is that release's dist/playground. The steps are for a release that keeps its edits in localStorage.
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { launchChromium } from '../../scripts/browser/chromium.js';

const [folder, commit] = process.argv.slice(2);
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' };
const sheet = (body) =>
  `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n${body}\n</xsl:stylesheet>`;

const server = createServer(({ url }, response) =>
  response.setHeader('content-type', TYPES[extname(url)]).end(readFileSync(join(folder, url))),
).listen(0, '127.0.0.1');
const browser = await launchChromium('enable');
const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
const address = `http://127.0.0.1:${server.address().port}/index.html`;

async function type(page, selector, text) {
  await page.focus(`${selector} .cm-content:visible`);
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText(text);
  await page.waitForTimeout(1000);
}

async function add(page, pane, name, text) {
  await page.click(`#${pane}-add`);
  await page.fill('#file-name', name);
  await page.keyboard.press('Enter');
  await type(page, `#${pane}`, text);
}

const page = await context.newPage();
await page.goto(address);
await page.selectOption('#sample', { label: 'JSON to XML' });
await type(page, '#source', '{"earlier": "first"}');
await page.selectOption('#sample', { label: 'A blank start' });
await type(page, '#source', '<greeting to="the second"/>');
await page.selectOption('#sample', { label: 'A blank start' });
await type(page, '#source', '<order ref="data/é 😀.xml"/>');
await type(
  page,
  '#stylesheet',
  sheet(`<xsl:import href="lib/common.xsl"/><xsl:output method="text"/><xsl:param name="sign"/>
<xsl:template match="/"><xsl:value-of select="$sign"/><xsl:apply-templates select="document(order/@ref)/*"/></xsl:template>`),
);
await add(page, 'source', 'data/é 😀.xml', '<price>9</price>');
await add(
  page,
  'stylesheet',
  'lib/common.xsl',
  sheet('<xsl:template match="price"><xsl:value-of select=". div 3"/></xsl:template>'),
);
await type(page, '#expression', '//@ref');
await page.click('#show-parameters');
await page.getByLabel('$sign').fill('€');
await page.click('#show-options');
await page.selectOption('#compat', 'libxslt');
await page.waitForTimeout(1000);
await page.click('#share');
await page.getByText('on the clipboard').waitFor();
const link = new URL(await page.evaluate(() => navigator.clipboard.readText())).hash;
const result = await page.innerText('#result-text .cm-line');

const other = await context.newPage();
await other.goto(address);
await other.selectOption('#sample', { label: 'A blank start' });
await type(other, '#source', '<greeting to="another tab"/>');

const storage = await page.evaluate(() => ({ local: { ...localStorage }, session: { ...sessionStorage } }));
writeFileSync(`test/playground/stored/${commit}.json`, `${JSON.stringify({ link, result, ...storage }, null, 2)}\n`);
await browser.close();
server.close();
