// The ways in which work could be lost, in two browsers. Puppeteer drives them, as Playwright cannot drive a stock Firefox.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import puppeteer from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { LOOPBACK_ONLY } from '../../scripts/browser/chromium.js';
import { loopbackOnly } from '../../scripts/browser/firefox.js';
import { eventually, folderOf, lacks, origin, selecting } from '../server/helpers.js';
import { staticSite } from './site.js';

const STORED = JSON.parse(readFileSync('test/playground/stored/01ecc2f.json', 'utf8'));
const SOURCE = '#source .editors > :not([hidden]) .cm-content';

/** One tab with the playground in it. */
class Tab {
  constructor(page) {
    this.page = page;
  }

  all = (selector) => this.page.$$eval(selector, (found) => found.map(({ textContent }) => textContent));
  sees = (selector) => eventually(async () => (await this.all(selector)).join('\n'));
  result = () => this.sees('#result-text .cm-line');
  saved = () => this.sees('#saved').toBe('Saved in this browser');
  ready = () => this.page.waitForSelector('body:not([inert])');

  async reload() {
    await this.page.bringToFront();
    await this.page.reload();
    await this.ready();
  }

  async type(text) {
    await this.page.bringToFront();
    await this.page.focus(SOURCE);
    await this.page.keyboard.down('Control');
    await this.page.keyboard.press('End');
    await this.page.keyboard.up('Control');
    await this.page.keyboard.type(text);
  }

  /** Each file is `[name, text]`, and lies in a folder of its own. */
  async open(...files) {
    await this.page.$eval('#toast', (toast) => toast.replaceChildren());
    await (await this.page.$('#open-input')).uploadFile(
      ...files.map(([name, text]) => join(folderOf({ [name]: text }), name)),
    );
    await this.sees('#toast').toMatch(/^Opened/);
  }

  async listed(list) {
    await this.page.bringToFront();
    await this.page.click('#workspace');
    await this.page.waitForSelector('#workspaces[open]');
    const labels = await this.all(`${list} .row span`);
    await this.page.click('#workspaces-close');
    return labels;
  }

  /** Presses a row in the dialog of workspaces, or the button beside it. */
  async choose(list, label, button = '.row') {
    const index = (await this.listed(list)).indexOf(label);
    expect(index, label).not.toBe(-1);
    await this.page.click('#workspace');
    await this.page.waitForSelector('#workspaces[open]');
    await this.page.click(`${list} li:nth-child(${index + 1}) ${button}`);
    if (list === '#removed' || button !== '.row') await this.page.click('#workspaces-close');
    else await this.sees('#workspace').toBe(label);
  }
}

const LAUNCHES = {
  chromium: () => ({ browser: 'chrome', args: [LOOPBACK_ONLY, '--no-sandbox'] }),
  'firefox-esr': (port) => ({ browser: 'firefox', extraPrefsFirefox: loopbackOnly(port) }),
};

describe.each(Object.keys(LAUNCHES))('work is kept in %s', (program) => {
  if (lacks(program)) return void test.skip(`needs ${program}`);
  let [browser, address] = [];
  const pages = [];
  const errors = [];

  /** `before` runs in the tab before each page's own scripts. */
  async function tab({ fragment = '', before, given } = {}) {
    const page = await browser.newPage();
    pages.push(page);
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => errors.push(error));
    page.on('dialog', (dialog) => dialog.accept());
    if (before) await page.evaluateOnNewDocument(before, given);
    await page.goto(address + fragment);
    const opened = new Tab(page);
    await opened.ready();
    return opened;
  }

  /** A saved workspace named `show.xsl`, whose result is the text of its source. */
  async function own(options) {
    const opened = await tab(options);
    await opened.open(['show.xsl', selecting('substring(., 1, 20)')], ['a.xml', '<a>mine</a>']);
    await opened.saved();
    return opened;
  }

  beforeAll(async () => {
    const executablePath = execFileSync('sh', ['-c', `command -v ${program}`], { encoding: 'utf8' }).trim();
    const settings = LAUNCHES[program](Number(new URL((await origin()).url).port));
    browser = await puppeteer.launch({
      ...settings,
      executablePath,
      timeout: 0,
      defaultViewport: { width: 1200, height: 900 },
    });
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    address = `${(await staticSite()).url}/any/index.html`;
  });
  afterEach(async () => {
    for (const page of pages.splice(0)) if (!page.isClosed()) await page.close();
    expect(errors.splice(0)).toEqual([]);
  });

  test('when a tab that was never touched is reloaded', async () => {
    const [untouched, edited] = [await tab(), await tab()];
    await edited.type('B');
    await edited.saved();
    await edited.page.close();
    await untouched.reload();
    await untouched.choose('#stored', 'A menu from several files');
    await untouched.sees(SOURCE).toMatch(/<\/menu>B$/);
  });

  test('when the page is reloaded in the moment of an edit', async () => {
    const hasty = await tab();
    for (const text of ['1', '2', '3']) {
      await hasty.page.focus(SOURCE);
      const edit = (text) => {
        addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), { capture: true });
        const clipboardData = { getData: () => text };
        document.activeElement.dispatchEvent(Object.assign(new Event('paste', { bubbles: true }), { clipboardData }));
        location.reload();
      };
      await Promise.all([hasty.page.waitForNavigation(), hasty.page.evaluate(edit, text).catch(() => {})]);
      await hasty.ready();
    }
    await hasty.sees(SOURCE).toMatch(/^321</);
    expect(await hasty.listed('#stored')).toHaveLength(1);
  });

  test('when two tabs show one workspace: the idle one follows, and one that missed the news makes a copy', async () => {
    const first = await own();
    const follower = await tab();
    const deaf = await tab({
      before: () => Object.defineProperty(BroadcastChannel.prototype, 'onmessage', { set() {} }),
    });
    await first.type('1');
    await follower.sees(SOURCE).toBe('<a>mine</a>1');
    await deaf.type('2');
    await deaf.sees('#toast').toBe('Another tab changed “show.xsl” too, so your version is now “show.xsl (2)”.');
    await deaf.reload();
    await first.reload();
    expect([await first.all(SOURCE), await deaf.all(SOURCE)]).toEqual([['<a>mine</a>1'], ['<a>mine</a>2']]);
  });

  test('when a source of 6 MB is edited, and an example is chosen at once', async () => {
    const opened = await own();
    await opened.open(['a.xml', `<a>${`${'large '.repeat(100)}\n`.repeat(10_000)}</a>`]);
    await opened.type('!');
    await opened.choose('#examples', 'A blank start');
    await opened.reload();
    await opened.choose('#stored', 'show.xsl');
    await opened.sees('#notes .place').toBe('a.xml:10001');
  });

  test('when the browser refuses to save: the page says so until a save works', async () => {
    const full = await own();
    await full.page.evaluate(() => {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (...given) {
        if (this.name === 'workspaces' && !window.hasRoom) throw new DOMException('full', 'QuotaExceededError');
        return put.apply(this, given);
      };
    });
    await full.type('12');
    await full
      .sees('#saved, #unsaved:not([hidden]) > span')
      .toBe('Not saved\nThis browser is not keeping your changes: it has no room.');
    const isHeld = () => full.page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
    expect(await isHeld()).toBe(true);
    await full.page.evaluate('window.hasRoom = true');
    await full.type('3');
    await full.saved();
    expect(await isHeld()).toBe(false);
    await full.reload();
    expect([await full.all(SOURCE), await full.listed('#stored')]).toEqual([['<a>mine</a>123'], ['show.xsl']]);
  });

  test('when files are removed, replaced or have one name, however often', async () => {
    const opened = await own();
    for (let round = 1; round <= 9; round++) await opened.open(['a.xml', `<a>${round}</a>`]);
    await opened.open(['data.xml', '<a>first</a>'], ['data.xml', '<a>second</a>']);
    await opened.choose('#all-files', 'data-2.xml', '.bin');
    await opened.saved();
    await opened.reload();
    expect(await opened.listed('#removed')).toEqual(['Restore data-2.xml', ...Array(9).fill('Restore a.xml')]);
    await opened.choose('#removed', 'Restore data-2.xml');
    await opened.page.click('#source-tabs :last-child');
    await opened.sees(`#source-tabs button, ${SOURCE}`).toBe('data.xml\na.xml\ndata-2.xml\n<a>second</a>');
  });

  test('in a link, which is made only if it can be opened', async () => {
    const before = () => {
      navigator.clipboard.writeText = async (text) => Object.assign(window, { copied: text });
    };
    const sharer = await own({ before });
    const share = async (bytes) => {
      const text = randomBytes(bytes)
        .toString('base64')
        .replace(/.{100}/g, '$&\n');
      await sharer.open(['a.xml', `<a>${text}</a>`]);
      await sharer.page.click('#share');
      return text.slice(0, 20);
    };
    await share(800_000);
    await sharer.sees('#toast').toMatch(/^No link was made: these files are too large.*Save as zip$/);
    const start = await share(720_000);
    await sharer.sees('#toast').toMatch(/^A link with all your files/);
    const { hash } = new URL(await sharer.page.evaluate('window.copied'));
    expect(hash.length).toBeGreaterThan(950_000);
    await (await tab({ fragment: hash })).result().toBe(start);
  });

  test('from the edits and the link that release 01ecc2f wrote', async () => {
    const before = ({ local, session }) => {
      if (localStorage.length === 0)
        for (const [storage, items] of [
          [localStorage, local],
          [sessionStorage, session],
        ])
          Object.assign(storage, items);
    };
    const upgraded = await tab({ before, given: STORED });
    await upgraded.result().toBe(STORED.result);
    const names = ['blank.xsl', 'blank.xsl (2)', 'blank.xsl (3)', 'pretty-print.xsl'];
    expect((await upgraded.listed('#stored')).sort()).toEqual(names);
    for (const [index, text] of [
      [1, 'another tab'],
      [2, 'the second'],
      [3, 'first'],
    ]) {
      await upgraded.choose('#stored', names[index]);
      await upgraded.result().toContain(text);
    }
    await upgraded.choose('#stored', 'blank.xsl (2)', '.bin');
    await eventually(async () => (await upgraded.listed('#stored')).length).toBe(3);
    await upgraded.reload();
    expect(await upgraded.listed('#stored')).toHaveLength(3);
    const linked = await tab({ fragment: STORED.link });
    await linked.reload();
    await linked.result().toBe(STORED.result);
  });
});
