import { execFile, execFileSync } from 'node:child_process';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { eventually, lacks, later, selecting, service, stylesheet } from './helpers.js';

const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';

describe.skipIf(lacks('chromium'))('the playground in Chromium', () => {
  let [api, page] = [];
  const requested = [];
  const errors = [];
  const preview = () => page.frameLocator('#preview').locator('body').innerText();
  const type = async (id, text) => {
    await page.locator(`#${id} .cm-content`).click();
    await page.keyboard.press('Control+A');
    await page.keyboard.insertText(text);
  };

  beforeAll(async () => {
    api = await service({ token: 'sesame' });
    const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
    const browser = await chromium.launch({ executablePath, args: [LOOPBACK_ONLY], timeout: 0 });
    later(() => browser.close());
    const httpCredentials = { username: '', password: 'sesame' };
    page = await (
      await browser.newContext({ httpCredentials, permissions: ['clipboard-read', 'clipboard-write'] })
    ).newPage();
    // The policy stops the links of a previewed result before they reach the network.
    page.on('requestfailed', (request) => request.failure().errorText === 'csp' || requested.push(request.url()));
    page.on('requestfinished', (request) => requested.push(request.url()));
    page.on('pageerror', (error) => errors.push(error));
    page.setDefaultTimeout(0);
    await page.goto(api.url);
  });

  test('starts with a sample, and follows its parameters', async () => {
    await eventually(preview).toContain('4 tides rise above 4.5 m.');
    await type('parameters', 'above=5.25');
    await eventually(preview).toContain('2 tides rise above 5.25 m.');
    await page.click('#show-text');
    expect(await page.innerText('#result')).toContain('<h1>High water at North Pier</h1>');
  });

  test('every sample transforms', async () => {
    for (let index = (await page.locator('#sample option').count()) - 1; index >= 0; index--) {
      const [response] = await Promise.all([
        page.waitForResponse(/transform$/),
        page.selectOption('#sample', { index }),
      ]);
      expect(await response.json()).toMatchObject({ result: expect.stringMatching(/./), messages: [] });
    }
  });

  test('marks an error at its line', async () => {
    await type('stylesheet', stylesheet('\n<xsl:template match="/">\n<xsl:value-of select="1 +"/>\n</xsl:template>'));
    await eventually(() => page.innerText('#notes')).toMatch(/^stylesheet:3/);
    expect(await page.innerText('#stylesheet .cm-line:has(.cm-lintRange-error)')).toContain('select="1 +"');
  });

  test('runs no script of a result', async () => {
    const script = '<script>document.body.textContent = "ran"</script>';
    await type(
      'stylesheet',
      stylesheet(`<xsl:template match="/"><html><body>inert${script}</body></html></xsl:template>`),
    );
    await eventually(() => page.innerText('#notes')).toBe('');
    await page.click('#show-preview');
    await eventually(preview).toBe('inert');
  });

  test.skipIf(lacks('curl'))('copies a curl command that gives the same result', async () => {
    const text = 'it\'s "$HOME" `id` \\n é\nEND\n';
    await type('source', `<a>${text}</a>`);
    await type('stylesheet', selecting('.'));
    await page.click('#copy');
    await eventually(() => page.innerText('#copy')).toBe('Copied');
    const command = await page.evaluate(() => navigator.clipboard.readText());
    const env = { PATH: process.env.PATH, XSLTKIT_TOKEN: 'sesame' };
    expect((await promisify(execFile)('sh', ['-c', command], { env })).stdout).toBe(text);
  });

  test('loads nothing from elsewhere, and has no error of its own', () => {
    expect([requested.filter((url) => !url.startsWith(api.url)), errors]).toEqual([[], []]);
  });
});
