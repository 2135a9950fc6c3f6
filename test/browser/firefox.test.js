import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loopbackOnly } from '../../scripts/browser/firefox.js';
import { lacks } from '../programs.js';
import { OLD_PAGES } from './old-pages.js';
import { html, polyfill, root, startSite, XHTML, xmlPage } from './site.js';

/** Playwright cannot drive a stock Firefox, so a page does: it evaluates our expressions in a window that it opens. */
const DRIVER = `<script type="module">
  const tab = open('about:blank');
  for (let answer; ; ) {
    const expression = await (await fetch('/next', { method: 'POST', body: JSON.stringify([answer]) })).text();
    try { answer = new Function('window', 'with (window) return ' + expression)(tab); } catch { answer = undefined; }
  }
</script>`;

const preferences = (port) => ({
  'dom.xslt.enabled': false,
  'dom.disable_open_during_load': false,
  ...loopbackOnly(port),
});

describe.skipIf(lacks('firefox-esr'))('xsltkit/polyfill in Firefox', () => {
  let [site, firefox, profile] = [];
  const waiting = [];

  async function evaluate(expression) {
    await expect.poll(() => waiting.length).toBe(1);
    waiting.pop().response.end(expression);
    await expect.poll(() => waiting.length).toBe(1);
    return waiting[0].answer;
  }
  async function shows(expression, expected) {
    let actual;
    for (const end = Date.now() + 120_000; Date.now() < end; ) {
      actual = await evaluate(expression);
      if (JSON.stringify(actual) === JSON.stringify(expected)) break;
    }
    expect(actual).toEqual(expected);
  }
  const visit = (path) => evaluate(`location.assign('${site.origin}${path}')`);

  beforeAll(async () => {
    site = await startSite();
    const next = async (request, response) => {
      waiting.push({ answer: JSON.parse(Buffer.concat(await request.toArray()))[0], response });
    };
    site.add({ '/driver.html': DRIVER, '/next': next, '/blank.html': '<title>Blank</title>' });
    profile = mkdtempSync(join(tmpdir(), 'xsltkit-firefox-'));
    const lines = Object.entries(preferences(site.port)).map(
      (pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`,
    );
    writeFileSync(join(profile, 'user.js'), lines.join('\n'));
    const args = ['--headless', '--no-remote', '--profile', profile, `${site.origin}/driver.html`];
    firefox = spawn('firefox-esr', args, { stdio: 'ignore', env: { ...process.env, HOME: profile } });
  });

  afterAll(async () => {
    if (firefox.kill()) await once(firefox, 'exit');
    site.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });

  test('a page is rendered by xsltkit as HTML, and reload and Back bring it again', async () => {
    const body = `<p><xsl:value-of select="concat(system-property('xsl:vendor'), /, document('d.xml'))"/></p>
      <a href="b.xml"/><script>seen = typeof XSLTProcessor</script>`;
    site.add({
      '/a.xml': xmlPage('a.xsl'),
      '/b.xml': xmlPage('a.xsl', 'é€'),
      '/a.xsl': html(body),
      '/d.xml': '<d>é</d>',
    });
    const state = "[document.contentType, location.pathname, document.querySelector('p').textContent, window.seen]";
    const first = ['text/html', '/a.xml', 'libxsltonetwoé', 'function'];
    await visit('/a.xml');
    await shows(state, first);
    await evaluate('(window.isOld = true, location.reload())');
    await shows(`window.isOld ?? ${state}`, first);
    await evaluate("document.querySelector('a').click()");
    await shows(state, ['text/html', '/b.xml', 'libxslté€é', 'function']);
    await evaluate('history.back()');
    await shows(state, first);
  });

  test('a nonce stands in for eval, and the DOM is replaced', async () => {
    const page = xmlPage('c.xsl', undefined, polyfill(' nonce="n"'));
    const body =
      '<script nonce="n">log = [1]</script><script>log.push(2)</script><script nonce="n">log.push(3)</script>';
    site.add({ '/c.xml': [page, { 'content-security-policy': "script-src 'nonce-n'" }], '/c.xsl': html(body) });
    await visit('/c.xml');
    await shows('[document.title, window.log]', ['Made', [1, 3]]);
  });

  test.each(OLD_PAGES)('%s', async (_, files, expression, expected) => {
    await visit('/blank.html');
    await shows('document.title', 'Blank');
    site.add(files);
    await visit('/a.xml');
    await shows(expression, expected);
  });

  test('the class makes fragments and documents', async () => {
    const script = `
      const parse = (text) => new DOMParser().parseFromString(text, 'text/xml');
      made = ${JSON.stringify(['html', 'xml', 'text'].map((method) => root('<P>a</P>', `<xsl:output method="${method}"/>`)))}
        .map((style) => {
          const processor = new XSLTProcessor();
          processor.importStylesheet(parse(style));
          const node = processor.transformToFragment(parse('<l/>'), document).firstChild;
          return [node.nodeName, node.namespaceURI ?? '', processor.transformToDocument(parse('<l/>')).contentType];
        });`;
    site.add({ '/e.html': '<script src="/polyfill.js"></script><script src="/e.js"></script>', '/e.js': script });
    await visit('/e.html');
    await shows('window.made', [
      ['P', XHTML, 'text/html'],
      ['P', '', 'application/xml'],
      ['#text', '', 'application/xhtml+xml'],
    ]);
  });
});
