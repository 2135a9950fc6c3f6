import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../programs.js';
import { answer, later, origin, proxy, style, xml } from './support.js';

const FLAGS = ['--disable-blink-features=XSLT', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];

describe.skipIf(lacks('chromium'))('in Chromium with XSLT off', () => {
  let [site, front, tab] = [];
  beforeAll(async () => {
    const form = '<form method="post" action="sent"><input name="q" value="é"/><button>Send</button></form>';
    const scripts = '<script nonce="n">ran = ["allowed"]</script><script>ran.push("forbidden")</script>';
    site = await origin({
      '/a.xml': answer(xml('a.xsl'), {
        'content-security-policy': "script-src 'nonce-n'",
        'cache-control': 'max-age=600',
      }),
      '/a.xsl': style(`<p><xsl:value-of select="."/></p>${form}${scripts}`, '<xsl:output encoding="ISO-8859-1"/>'),
      '/sent': async (request, response) =>
        answer(xml('a.xsl', `<a>${await request.toArray()}</a>`))(request, response),
      '/frame': answer('<iframe src="a.xml"></iframe>', { 'content-type': 'text/html' }),
    });
    front = await proxy(site.url);
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    const browser = await chromium.launch({ executablePath, args: FLAGS, timeout: 0 });
    later(() => browser.close());
    tab = await browser.newPage();
    tab.setDefaultTimeout(0);
  });

  test("the page runs its scripts under the origin's policy, and fetch() of the same URL gets the XML", async () => {
    await tab.goto(`${front.url}/a.xml`);
    expect(await tab.evaluate('[typeof XSLTProcessor, document.contentType, ran]')).toEqual([
      'undefined',
      'text/html',
      ['allowed'],
    ]);
    expect(await tab.evaluate('fetch("a.xml").then((reply) => reply.text())')).toBe(xml('a.xsl'));
  });

  test("a form is sent in the stylesheet's encoding, and Back and reload work", async () => {
    await tab.goto(`${front.url}/a.xml`);
    await Promise.all([tab.waitForURL('**/sent'), tab.click('button')]);
    expect(await tab.innerText('p')).toBe('q=%E9');
    await tab.goBack();
    expect(await tab.innerText('p')).toBe('content');
    await tab.reload();
    expect(await tab.innerText('p')).toBe('content');
  });

  test('a frame is rendered', async () => {
    await tab.goto(`${front.url}/frame`);
    expect(await tab.frameLocator('iframe').locator('p').innerText()).toBe('content');
  });
});
