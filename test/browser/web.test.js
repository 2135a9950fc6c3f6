import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks } from '../programs.js';
import { useChromium } from './chromium.js';
import { root, sheet } from './site.js';

const TEXT = '<xsl:output method="text"/>';
const later = (text) => text.replace('version="1.0"', 'version="3.0" expand-text="yes"');

describe.skipIf(lacks('chromium'))('xsltkit/web', () => {
  const now = useChromium();

  test('fetches the compiler for 3.0 only when a module needs it', async () => {
    const further = '<xsl:result-document href="more.txt">{$n}</xsl:result-document>';
    now.site.add({
      ...Object.fromEntries(readdirSync('dist/web').map((name) => [`/${name}`, readFileSync(`dist/web/${name}`)])),
      '/page.html': '<!DOCTYPE html>',
      '/old.xsl': sheet('<xsl:import href="new.xsl"/>'),
      '/new.xsl': later(root(`{sum(//i), $n * 2}${further}`, `${TEXT}<xsl:param name="n"/>`)),
      '/list.xml': '<r><i>0.1</i><i>0.4</i></r>',
    });
    await now.tab.goto(`${now.site.origin}/page.html`);
    const run = (call) => now.tab.evaluate(`import('/index.js').then(({ transform }) => ${call})`);
    const scripts = () => now.site.requests.filter((request) => request.endsWith('.js')).length;

    const first = JSON.stringify(root('<xsl:value-of select="count(//i)"/>', TEXT));
    expect((await run(`transform(${first}, '<r><i/></r>')`)).text).toBe('1');
    const before = scripts();
    const second = await run(
      "transform(new URL('old.xsl', location), new URL('list.xml', location), { params: { n: 2 } })",
    );
    expect(second).toMatchObject({ text: '0.5 4', documents: [{ href: 'more.txt', text: '2' }] });
    expect(scripts()).toBe(before + 1);

    const broken = JSON.stringify(later(root('{1 +}')));
    expect(await run(`transform(${broken}, '<r/>').catch((error) => error.standardCode)`)).toBe('XPST0003');
  });
});
