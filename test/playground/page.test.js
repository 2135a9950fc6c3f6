import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { unzipSync } from 'fflate';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../../scripts/browser/chromium.js';
import { eventually, folderOf, lacks, later, origin, selecting, service, stylesheet } from '../server/helpers.js';
import { staticSite } from './site.js';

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
  const choose = async (label) => {
    await page.click('#workspace');
    await page.locator('#examples').getByText(label).click();
    await eventually(() => page.innerText('#workspace')).toBe(label);
  };
  const put = (pane, text) =>
    page
      .locator(`${editor(pane)} .cm-line`)
      .getByText(text)
      .first()
      .click();
  const downloaded = async (selector) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(selector)]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  };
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
    api = await service({
      token: 'sesame',
      'client-engines': 'true',
      stylesheets: folderOf({ 'shop/total.xsl': selecting('sum(//@price)') }),
    });
    browser = await launchChromium('enable');
    later(() => browser.close());
    page = await open(api.url);
  });

  afterEach(() => {
    expect([requested.filter((url) => !url.startsWith('http://127.0.0.1:')), errors.splice(0)]).toEqual([[], []]);
  });

  test('starts with an example of several files, and has a field for each parameter', async () => {
    await preview().toMatch(/Mussels in cider\s+no gluten\s+€9.00/);
    await page.click('#show-parameters');
    expect(await page.getByLabel('$currency').getAttribute('placeholder')).toBe('€');
    await page.getByLabel('$currency').fill('£');
    await preview().toContain('£9.00');
  });

  test('runs in a worker that can be stopped, and sends nothing', async () => {
    requested = [];
    await page.evaluate(() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (request) {
        this.addEventListener('message', ({ data }) => data.note && Object.assign(window, { isNoted: true }));
        postMessage.call(this, request);
      };
    });
    await type(editor('stylesheet'), FOREVER.replace('<xsl:for-each', '<xsl:message>begun</xsl:message>$&'));
    await eventually(() => page.evaluate('window.isNoted')).toBe(true);
    await page.click('#stop');
    await sees('#status, #notes p, #result-text .cm-line').toBe('Stopped\n\nbegun');
    expect([await page.isDisabled('#download'), await page.locator('iframe').count()]).toEqual([true, 0]);
    await type(editor('stylesheet'), FOREVER.replace('match="/"', 'match="/*"'));
    await sees('#status').toBe('Running…');
    await type(editor('stylesheet'), selecting('count(//dish)'));
    await result().toBe('6');
    expect(requested).toEqual([]);
  });

  test('marks each error at its line, and lists messages', async () => {
    await type(editor('stylesheet'), root('\n<xsl:value-of select="1 +"/>\n<xsl:value-of select="$no"/>'));
    await sees('#notes .place').toBe('menu.xsl:2\nmenu.xsl:3');
    expect(await page.isDisabled('#download')).toBe(true);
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

  test('marks all that a call, a template or a source node led to, counts it and scrolls to it', async () => {
    await choose('A blank start');
    await type(editor('source'), `<list>\n<last id="z"/>\n${'<i/>'.repeat(300)}</list>`);
    const body =
      '<html><body>\n<xsl:apply-templates select="//i"/>\n<xsl:for-each select="//last"><p>\nend</p></xsl:for-each></body></html>';
    await type(editor('stylesheet'), root(body, '\n<xsl:template match="i"><p>item</p></xsl:template>\n'));
    await page.click('#show-preview');
    await preview().toMatch(/end$/);
    await page.waitForSelector('iframe.loading', { state: 'detached' });
    await put('stylesheet', 'xsl:apply-templates');
    await sees('#origin').toBe('<xsl:apply-templates>wrote 300 parts of the result.');
    await put('stylesheet', 'match');
    await sees('#origin').toBe('<xsl:template>wrote 300 parts of the result.');
    await page.focus(editor('source'));
    for (const key of ['Control+Home', 'ArrowDown', 'ArrowRight']) await page.keyboard.press(key);
    await sees('#origin').toBe('<last>led to 1 part of the result.');
    await eventually(() => page.locator('#preview-marks div').count()).toBe(1);
    await frame()
      .getByText('end')
      .hover({ position: { x: 5, y: 8 } });
    await eventually(async () => (await page.locator('#preview-marks div').boundingBox()).width).toBeLessThan(50);
  });

  test('previews XHTML that has empty elements', async () => {
    const body =
      '<html xmlns="http://www.w3.org/1999/xhtml"><head><title/><script src="a.js"/></head><body><p>a&lt;b<br/>c</p></body></html>';
    await type(
      editor('stylesheet'),
      root(body, '<xsl:output method="xml" xmlns="http://www.w3.org/1999/xhtml" cdata-section-elements="p"/>'),
    );
    await preview().toBe('a<b\nc');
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
    await type(
      '#expression .cm-content',
      `count(${'//node()[count(.|'.repeat(9)}.${') > position()]'.repeat(9)})`.replaceAll(
        '//',
        'ancestor-or-self::node()//',
      ),
    );
    await sees('#matches, #xpath-kind').toBe('Evaluating…\n');
    await page.click('#xpath-stop');
    await sees('#xpath-kind').toBe('Stopped');
    await type('#expression .cm-content', '1 +');
    await sees('#xpath-note.error').toMatch(/./);
  });

  /** `|` is the cursor. */
  async function offered(body, top, version = 'version="1.0"') {
    const [before, after] = root(body, top).replace('version="1.0"', version).split('|');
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

  test('completes inside a completed instruction, and in the middle of a word', async () => {
    const take = async (key) => {
      await page.waitForSelector('.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)');
      await page.waitForTimeout(100);
      await page.keyboard.press(key);
    };
    await offered('<xsl:value-|');
    await take('Enter');
    await page.keyboard.type('normalize-s');
    await sees('.cm-completionLabel').toBe('normalize-space');
    await take('Tab');
    await sees(editor('stylesheet')).toContain('select="normalize-space()"/>');
    await offered('<xsl:for-e|');
    await take('Enter');
    for (const key of ['Escape', 'Tab']) await page.keyboard.press(key);
    expect(await page.locator('#stylesheet .cm-content:focus').count()).toBe(0);
    await offered('<xsl:if test="substring-a|fore(., 1)"/>');
    await take('Enter');
    await sees(editor('stylesheet')).toContain('test="substring-after(., 1)"');
  });

  test.each(['<b>Hi</b>', '<a><b k="1"><b>x</b></b><i>y</i></a>'])('typing %s gives just that', async (text) => {
    await type(editor('source'), ' ');
    await page.keyboard.type(text);
    await sees(editor('source')).toBe(` ${text}`);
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
    await page.keyboard.press('Enter');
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
    expect(await downloaded('#download')).toEqual({ name: 'result.txt', bytes: Buffer.from([91, 0xe9, 93]) });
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
    expect([await other.title(), elsewhere.requests]).toEqual(['xsltkit playground', []]);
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
    await page.selectOption('#named', 'shop/total');
    await result().toBe('66.5');
    await choose('A blank start');
    await result().toContain('Hello, world!');
    await page.route(/transform$/, (route) => route.fulfill({ status: 502, body: '<h1>Bad Gateway</h1>' }), {
      times: 1,
    });
    await type(editor('stylesheet'), selecting('3'));
    await sees('#notes').toMatch(/no answer: something in its place answered 502/);
    await page.click('#in-page');
    await result().toBe('3');
  });

  describe('a folder', () => {
    const EXSL = 'version="1.0" xmlns:e="http://exslt.org/common" extension-element-prefixes="e"';
    const LATIN = 'method="text" encoding="ISO-8859-1"';
    const FILES = {
      'xsl/main.xsl': stylesheet(`<xsl:import href="lib.xsl"/><xsl:output ${LATIN}/>`),
      'xsl/lib.xsl': stylesheet(
        `<xsl:template match="/"><xsl:value-of select="document(a/@href)"/><e:document href="more.txt" ${LATIN}>ü</e:document></xsl:template>`,
        EXSL,
      ),
      'data/a.xml': '<a href="b.xml"/>',
      'data/b.xml': Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<b>é</b>', 'latin1'),
      'other/deep/b.xml': '<b>wrong</b>',
      'logo.png': Buffer.from([0x89, 0x50, 0, 0xff]),
    };

    test('is dropped with its paths, and gives the same bytes in the page and on the service', async () => {
      const devtools = await page.context().newCDPSession(page);
      const data = { items: [], files: [folderOf({ ...FILES, '.env': 'secret' })], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await devtools.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
      }
      await sees('.files [role=tab]').toBe('data/a.xml\ndata/b.xml\nother/deep/b.xml\nxsl/main.xsl\nxsl/lib.xsl');
      for (const place of ['#on-service', '#in-page']) {
        await page.click(place);
        await sees('#origin').toContain(place === '#in-page' ? 'Point at' : 'Run in the page');
        const bytes = [];
        for (const href of ['more.txt', '']) {
          await page.selectOption('#document', href);
          bytes.push(...(await downloaded('#download')).bytes);
        }
        expect(bytes).toEqual([0xfc, 0xe9]);
      }
    });

    test('is saved as a zip that opens again', async () => {
      const { name, bytes } = await downloaded('#save');
      expect(Object.keys(unzipSync(bytes)).sort()).toEqual([...Object.keys(FILES), 'xsltkit-workspace.json'].sort());
      await choose('A blank start');
      await page.setInputFiles('#open-input', [{ name, mimeType: 'application/zip', buffer: bytes }]);
      await result().toBe('é');
    });

    test('is chosen, and saved to a folder, with a question before a file is overwritten', async () => {
      await choose('A blank start');
      await page.setInputFiles('#open-folder-input', folderOf(FILES));
      await result().toBe('é');
      await page.evaluate(() => {
        window.showDirectoryPicker = () => navigator.storage.getDirectory();
      });
      const save = async () => {
        await page.click('#workspace');
        await page.click('#save-folder');
      };
      const saved = (name) =>
        page.evaluate(async (name) => {
          const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('data');
          return [...new Uint8Array(await (await (await folder.getFileHandle(name)).getFile()).arrayBuffer())];
        }, name);
      await save();
      await sees('#toast').toContain('are saved');
      expect(Buffer.from(await saved('b.xml'))).toEqual(FILES['data/b.xml']);
      await type(editor('source'), '<a/>');
      const asked = page.waitForEvent('dialog').then((dialog) => dialog.accept().then(() => dialog.message()));
      await save();
      expect(await asked).toMatch(/^Overwrite 1 file in .*\n\ndata\/a.xml$/);
      await eventually(async () => `${Buffer.from(await saved('a.xml'))}`).toBe('<a/>');
    });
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

  describe('XSLT 3.0', () => {
    test('is fetched when it is needed, and traced, on a static site', async () => {
      const own = await open(`${(await staticSite()).url}/any/index.html`);
      const fetched = () =>
        own.evaluate(() => performance.getEntries().some(({ name }) => name.endsWith('worker3.js')));
      await preview(own).toContain('Plum crumble');
      expect(await fetched()).toBe(false);
      await own.click('#workspace');
      await own.getByText('Grouping in XSLT 3.0').click();
      await preview(own).toMatch(/Gull Island \(3 a day\)\s+07:15 to 07:55/);
      await own.waitForSelector('iframe.loading', { state: 'detached' });
      await frame(own).getByText('10:45 to 11:40').click();
      await sees('#source .read', own).toContain('Seal Rock');
      expect(await fetched()).toBe(true);
      await own.context().close();
    });

    test.each([
      ['<xsl:for-each-g|', 'xsl:for-each-group'],
      ['<xsl:try><xsl:cat|</xsl:try>', 'xsl:catch'],
      ['<xsl:sequence select="string-jo|"/>', 'string-join'],
      ['<p>{current-grouping-k|}</p>', 'current-grouping-key'],
    ])('completes %s', async (body, expected) => {
      await choose('JSON in and out, in XSLT 3.0');
      await sees('#status').toContain('application/json');
      expect(await offered(body, '', 'version="3.0" expand-text="yes"')).toContain(expected);
    });

    test.each(['#in-page', '#on-service'])('checks an invoice and then shows it: %s', async (where) => {
      await page.click(where);
      await choose('An invoice, checked and then shown');
      await page.click('#show-preview');
      await preview().toMatch(/Book cloth.*100.20\s+Linen thread/);
      const invoice = readFileSync('samples/invoice/invoice.xml', 'utf8');
      await type(editor('source'), invoice.replace('2031-04-01', '2032-04-01').replace('Book cloth', 'Felt'));
      await sees('#source .cm-lintRange-warning').toContain('2032-04-01');
      await preview().toContain('Felt');
      await type(editor('source'), invoice.replace('112.50', '1'));
      await sees('#failure').toMatch(/SUM-2: The total is 1,\s+but the lines add up to 112.50/);
      await page.click('#failure .place');
      await sees('#source .cm-lintRange-error').toBe('<Total>1</Total>');
      await type(editor('source'), invoice);
      await page.click('#in-page');
    });

    test('a step leaves the chain and joins it again', async () => {
      await choose('An invoice, checked and then shown');
      await page.locator('#stylesheet-tabs').getByText('view.xsl').click();
      for (const type of ['application/xml', 'text/html']) {
        await page.click('#stylesheet-edit');
        await page.click('#file-used');
        await page.click('#file-form [type=submit]');
        await sees('#status').toContain(type);
      }
      await page.click('#show-options');
      await page.click('#curl');
      await eventually(clipboard).toContain('"then":["view.xsl"],"schema":["rules.sch"]');
    });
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
    const site = await staticSite();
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
    await phone.tap('#panes [value=stylesheet]');
    await phone.fill(editor('stylesheet'), selecting('1 +'));
    await phone.waitForSelector('#strip-notes .error');
    await phone.fill(editor('stylesheet'), FOREVER);
    await phone.tap('#strip-stop');
    await sees('#status', phone).toBe('Stopped');
  });
});
