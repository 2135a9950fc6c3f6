import { execFile, execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { eventually, lacks, later, origin, selecting, service, stylesheet } from '../server/helpers.js';

const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' };
const root = (body, top = '') => stylesheet(`${top}<xsl:template match="/">${body}</xsl:template>`);
const FOREVER = root(`${'<xsl:for-each select="//node()">'.repeat(12)}${'</xsl:for-each>'.repeat(12)}`);

describe.skipIf(lacks('chromium'))('the playground in Chromium', () => {
  let [api, browser, page] = [];
  let requested = [];
  const errors = [];

  async function open(url, options = {}) {
    const context = await browser.newContext({
      httpCredentials: { username: '', password: 'sesame' },
      permissions: ['clipboard-read', 'clipboard-write'],
      viewport: { width: 1400, height: 1000 },
      ...options,
    });
    const opened = await context.newPage();
    // The policy stops the links of a previewed result before they reach the network.
    opened.on('requestfailed', (request) => request.failure().errorText === 'csp' || requested.push(request.url()));
    opened.on('requestfinished', (request) => request.url().startsWith('blob:') || requested.push(request.url()));
    opened.on('pageerror', (error) => errors.push(error));
    opened.setDefaultTimeout(120_000);
    await opened.goto(url);
    return opened;
  }

  const frame = (of = page) => of.frameLocator('#preview iframe:not(.loading)');
  const all = (selector, of = page) => of.locator(selector).allTextContents();
  const sees = (selector, of = page) => eventually(async () => (await all(selector, of)).join('\n'));
  const preview = (of = page) => eventually(() => frame(of).locator('body').innerText());
  const result = () => sees('#result-text .cm-line');
  const editor = (pane) => `#${pane} .editors > :not([hidden]) .cm-content`;
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  const choose = (label) => page.selectOption('#sample', { label });
  const file = (name, text, encoding) => ({ name, mimeType: 'text/xml', buffer: Buffer.from(text, encoding) });

  async function type(selector, text) {
    await page.focus(selector);
    await page.keyboard.press('Control+A');
    await page.keyboard.insertText(text);
  }

  async function menu() {
    await choose('A menu from several files');
    await page.waitForSelector('#stylesheet .count');
    await page.click('#show-preview');
    await preview().toContain('Plum crumble');
    await page.waitForSelector('iframe.loading', { state: 'detached' });
  }

  beforeAll(async () => {
    api = await service({ token: 'sesame', 'client-engines': 'true' });
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath, args: [LOOPBACK_ONLY], timeout: 0 });
    later(() => browser.close());
    page = await open(api.url);
  });

  afterEach(() => {
    expect([requested.filter((url) => !url.startsWith('http://127.0.0.1:')), errors.splice(0)]).toEqual([[], []]);
  });

  test('starts with an example of several files, and has a field for each parameter', async () => {
    await preview().toMatch(/Mussels in cider\s+no gluten\s+€9.00/);
    await page.click('#show-parameters');
    await page.getByLabel('$currency').fill('£');
    await preview().toContain('£9.00');
  });

  test('runs in a worker that can be stopped, and sends nothing', async () => {
    requested = [];
    await type(editor('stylesheet'), FOREVER);
    await page.click('#stop');
    await sees('#status').toBe('Stopped');
    await type(editor('stylesheet'), FOREVER.replace('match="/"', 'match="/*"'));
    await sees('#status').toBe('Running…');
    await type(editor('stylesheet'), selecting('count(//dish)'));
    await result().toBe('6');
    expect(requested).toEqual([]);
  });

  test('marks each error at its line, and lists messages', async () => {
    await type(editor('stylesheet'), root('\n<xsl:value-of select="1 +"/>\n<xsl:value-of select="$no"/>'));
    await sees('#notes .place').toBe('menu.xsl:2\nmenu.xsl:3');
    await page.click('#failure .place');
    await sees('#stylesheet .cm-focused .cm-activeLine:has(.cm-lintRange-error)').toContain('select="1 +"');
    await type(editor('stylesheet'), root('<xsl:message>&lt;b>said</xsl:message>'));
    await sees('#notes p').toBe('<b>said');
  });

  test('shows where a part of the preview came from, and dims what never ran', async () => {
    await menu();
    await sees('#stylesheet .unused').toMatch(/^<xsl:template match="wine">.*<\/xsl:template>$/s);
    expect(
      await page
        .locator(`${editor('stylesheet')} .count`)
        .evaluateAll((each) => each.map(({ dataset }) => dataset.label)),
    ).toEqual(['ran 3 times', 'ran 6 times', 'never ran']);
    await frame().getByText('no gluten').hover();
    await sees('#origin small').toBe('menu.xsl:14\ndiets.xml:4');
    await sees(`${editor('source')} .read`).toBe('<diet code="gf">no gluten</diet>');
    await sees(`${editor('stylesheet')} .writer`).toBe('<xsl:value-of select="."/>');
  });

  test('marks what the instruction at the cursor wrote', async () => {
    await page
      .locator(`${editor('stylesheet')} .cm-line`, { hasText: '<h2>' })
      .getByText('select')
      .click();
    await eventually(() => page.locator('#preview-marks div').count()).toBe(3);
    await page.click('#show-text');
    await sees('#result-text .pointed').toBe('To start\nMains\nTo finish');
  });

  test('traces text through a variable, by mouse and by keyboard', async () => {
    await choose('A blank start');
    await type(editor('source'), '<a>😀<b/>one<!--c-->two &amp; three</a>');
    const variable = '<xsl:variable name="v"><xsl:value-of select="a/text()[3]"/></xsl:variable>';
    await type(
      editor('stylesheet'),
      root(`${variable}<xsl:copy-of select="$v"/><xsl:text>.</xsl:text>`, '<xsl:output method="text"/>'),
    );
    await result().toBe('two & three.');
    await page.hover('#result-text .cm-line', { position: { x: 20, y: 8 } });
    await sees('#origin code').toBe('<xsl:value-of>\n<xsl:copy-of>\n/a/text()[3]');
    await sees('#source .read').toBe('two &amp; three');
    await page.focus('#result-text .cm-content');
    for (const key of ['End', 'ArrowLeft']) await page.keyboard.press(key);
    await sees('#origin code').toBe('<xsl:text>\n/');
  });

  test('marks the matches of an XPath expression', async () => {
    await menu();
    await page.click('#show-xpath');
    await type('#expression .cm-content', '//dish[@price > 13.5]/@price');
    await sees('#source .match').toBe('price="16.5"\nprice="14"');
    await sees('#matches code').toBe('/menu/course[2]/dish[1]/@price\n/menu/course[2]/dish[2]/@price');
    await type('#expression .cm-content', 'sum(//@price)');
    await sees('#matches, #xpath-kind').toBe('number\n66.5');
    await type('#expression .cm-content', '1 +');
    await sees('#xpath-note.error').toMatch(/./);
  });

  /** `|` is the cursor. */
  async function offered(body, top) {
    const [before, after] = root(body, top).split('|');
    await type(editor('stylesheet'), before + after);
    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+Home');
    await page.evaluate(
      ([selector, offset]) => {
        const walker = document.createTreeWalker(document.querySelector(selector), NodeFilter.SHOW_TEXT);
        let left = offset;
        while (walker.nextNode().length < left) left -= walker.currentNode.length;
        getSelection().collapse(walker.currentNode, left);
        return new Promise((resolve) => document.addEventListener('selectionchange', resolve, { once: true }));
      },
      [editor('stylesheet'), before.length],
    );
    await page.keyboard.press('Control+Space');
    await page.waitForSelector('.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)');
    return all('.cm-completionLabel');
  }

  test.each([
    ['instructions that fit', '<xsl:choose><|</xsl:choose>', ['xsl:otherwise', 'xsl:when']],
    ['attributes', '<xsl:value-of select="." |/>', ['disable-output-escaping']],
    ['values', '<xsl:number level="|"/>', ['any', 'multiple', 'single']],
    ['functions', '<xsl:if test="substring-|"/>', ['substring-after', 'substring-before']],
    ['extension functions', '<xsl:if xmlns:s="http://exslt.org/strings" test="s:tok|"/>', ['s:tokenize']],
    ['variables in scope', '<p><xsl:variable name="gone"/></p><xsl:variable name="v"/><p a="{$|}"/>', ['$g', '$v']],
    ['elements of the source', '<xsl:if test="menu/cours|"/>', ['course']],
    ['attributes of the source', '<xsl:if test="//@p|"/>', ['@place', '@price']],
  ])('completes %s', async (_, body, expected) => {
    expect(await offered(body, '<xsl:param name="g"/>')).toEqual(expected);
  });

  test('writes an instruction out, indents with Tab, and lets the keyboard leave', async () => {
    await offered('<xsl:value-|');
    // A list that has only just opened takes no keys.
    await page.waitForTimeout(100);
    await page.keyboard.press('Enter');
    await sees(editor('stylesheet')).toContain('<xsl:value-of select=""/>');
    await type(editor('source'), '<a/>');
    await page.keyboard.press('Tab');
    await sees(editor('source')).toBe('  <a/>');
    for (const key of ['Escape', 'Tab', 'ArrowDown']) await page.keyboard.press(key);
    expect(await page.getAttribute('.divider:focus', 'aria-valuenow')).toBe('38');
    for (const key of ['ArrowUp', 'Tab', 'ArrowRight']) await page.keyboard.press(key);
    await sees('[role=tab][aria-selected=true]:focus').toBe('page.xsl');
  });

  test('adds, renames and removes files', async () => {
    await choose('A blank start');
    await type(editor('stylesheet'), selecting("document('lib/x y.xml')"));
    await page.click('#source-add');
    await page.fill('#file-name', 'blank.xsl');
    expect(await page.$eval('#file-name', (input) => input.validationMessage)).toBe('Another file has this name.');
    await page.fill('#file-name', 'x.xml');
    await page.keyboard.press('Enter');
    await type(editor('source'), '<a>found</a>');
    await page.click('#source-edit');
    await page.fill('#file-name', 'lib/x y.xml');
    await page.keyboard.press('Enter');
    await result().toBe('found');
    await page.click('#source-edit');
    await page.click('#file-remove');
    await sees('#notes').toContain('no file named lib/x y.xml');
    await page.click('#toast button');
    await sees('#notes').toBe('');
  });

  test('opens files in any encoding, takes dropped ones, and downloads the bytes of a result', async () => {
    const main = root(
      '<xsl:call-template name="t"/>',
      '<xsl:import href="part.xsl"/><xsl:output method="text" encoding="ISO-8859-1"/>',
    );
    await page.setInputFiles('#open-input', [
      file('part.xsl', stylesheet('<xsl:template name="t">[<xsl:value-of select="."/>]</xsl:template>')),
      file('main.xsl', main),
      file('in.xml', '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<a>é</a>', 'latin1'),
    ]);
    await result().toBe('[é]');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    expect([download.suggestedFilename(), [...readFileSync(await download.path())]]).toEqual([
      'result.txt',
      [91, 0xe9, 93],
    ]);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['{"a": "dropped"}'], 'in.json'));
      return transfer;
    });
    await page.dispatchEvent(editor('source'), 'drop', { dataTransfer });
    await result().toBe('[dropped]');
    await page.setInputFiles('#open-input', [file('bad.xml', '<a>é</a>', 'latin1')]);
    await sees('#toast').toMatch(/^bad.xml:1: the byte 0xE9/);
  });

  test('keeps edits over a reload, and when an example replaces them', async () => {
    await type(editor('source'), '{"a": "kept"}');
    await page.reload();
    await result().toBe('[kept]');
    await choose('XML to CSV');
    await result().toContain('Harbour Café');
    await page.reload();
    await choose(await page.locator('#sample optgroup option').first().textContent());
    await result().toBe('[kept]');
  });

  test('a link carries the files, and its result runs no script and loads nothing', async () => {
    const elsewhere = await origin();
    const script = "document.body.textContent = parent.document.title = 'ran'";
    const head = `<meta http-equiv="refresh" content="0; url=${elsewhere.url}/"/><link rel="stylesheet" href="${elsewhere.url}/a.css"/>`;
    const body = `<script>${script}</script><img src="${elsewhere.url}/a.png" onerror="${script}"/><a href="javascript:${script}">inert</a>`;
    await type(editor('stylesheet'), root(`<html><head>${head}</head><body>${body}</body></html>`));
    await page.click('#share');
    await sees('#toast').toContain('A link');
    const link = await clipboard();
    const other = await open(link);
    await preview(other).toBe('inert');
    await frame(other).getByText('inert').click();
    await sees('#origin code', other).toContain('<a>');
    expect([await other.title(), other.url(), elsewhere.requests]).toEqual(['xsltkit playground', `${api.url}/`, []]);
    await other.goto(link.slice(0, -20));
    await sees('#toast', other).toContain('This link cannot be opened: it is cut short');
    await preview(other).toBe('inert');
    await other.context().close();
  });

  test('runs on the service, with its engines and its named stylesheets', async () => {
    await page.click('#on-service');
    await choose('A menu from several files');
    await preview().toContain('no gluten');
    await sees('#origin').toContain('Run in the page');
    await type(editor('stylesheet'), selecting('1 +'));
    await sees('#notes .place').toBe('menu.xsl:1');
    await page.selectOption('#engine', 'xslt-processor');
    const [request] = await Promise.all([
      page.waitForRequest(/transform$/),
      type(editor('stylesheet'), selecting('1 + 2')),
    ]);
    expect(request.postDataJSON().engine).toBe('xslt-processor');
    await result().toBe('3');
    await page.selectOption('#engine', '');
    await page.selectOption('#named', 'minify');
    await result().toContain('<menu place="Harbour Café"><course');
    await page.click('#in-page');
    await result().toBe('3');
  });

  test.skipIf(lacks('curl'))('copies a curl command that gives the same result', async () => {
    const text = 'it\'s "$HOME" `id` \\n é\nEND\n';
    await type(editor('source'), `<a>${text}</a>`);
    await type(editor('stylesheet'), selecting('.'));
    await page.click('#show-options');
    await page.click('#curl');
    await sees('#toast').toContain('curl');
    const env = { PATH: process.env.PATH, XSLTKIT_TOKEN: 'sesame' };
    expect((await promisify(execFile)('sh', ['-c', await clipboard()], { env })).stdout).toBe(text);
  });

  test('the API link leads to a page with every route and field', async () => {
    await page.click('header .api');
    await page.waitForURL(/api\.html$/);
    const { paths } = (await api.send('/openapi.json', { headers: { authorization: 'Bearer sesame' } })).json;
    expect([...new Set(await all('h3 code'))]).toEqual(Object.keys(paths));
    expect(await page.innerText('#fields')).toMatch(/stylesheetName\s+A file of --stylesheets/);
    expect(
      await page.$$eval('a[href^="#"]', (links) => links.filter(({ hash }) => !document.querySelector(hash)).length),
    ).toBe(0);
  });

  test('the built folder is a static site, and a phone can use it', async () => {
    const serve = (name) => (_, response) =>
      response.writeHead(200, { 'content-type': TYPES[extname(name)] }).end(readFileSync(`dist/playground/${name}`));
    const site = await origin(
      Object.fromEntries(readdirSync('dist/playground').map((name) => [`/any/${name}`, serve(name)])),
    );
    const phone = await open(`${site.url}/any/index.html`, {
      viewport: { width: 360, height: 700 },
      isMobile: true,
      hasTouch: true,
    });
    await phone.tap('#panes [value=result]');
    await frame(phone).getByText('Plum crumble').tap();
    await phone.tap('#origin button.read');
    await sees('#source .read', phone).toContain('Plum crumble');
    const shown = await Promise.all(['#source', '#result', '#on-service'].map((selector) => phone.isVisible(selector)));
    expect([shown, await phone.evaluate(() => document.body.scrollWidth)]).toEqual([[true, false, false], 360]);
  });
});
