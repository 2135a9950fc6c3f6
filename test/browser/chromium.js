import { afterAll, afterEach, beforeAll, beforeEach } from 'vitest';
import { launchChromium } from '../../scripts/browser/chromium.js';
import { startSite } from './site.js';

/** Gives each test of a suite a new site and a new tab, in a Chromium whose own XSLT is off. */
export function useChromium() {
  const now = {
    visit: (path) => now.tab.goto(now.site.origin + path, { waitUntil: 'commit' }),
    /** For `expect.poll`: undefined while the tab is between two documents. */
    read: (expression) => () => now.tab.evaluate(expression).catch(() => undefined),
  };
  let browser;
  beforeAll(async () => {
    browser = await launchChromium('disable');
  });
  beforeEach(async () => {
    now.site = await startSite();
    now.tab = await browser.newPage();
    now.tab.setDefaultTimeout(0);
    now.console = [];
    now.tab.on('console', (message) => {
      const text = message.text().replace(/^%s /, '').replaceAll(now.site.origin, '');
      if (text.startsWith('xsltkit')) now.console.push(text);
    });
  });
  afterEach(async () => {
    await now.tab.close();
    now.site.close();
  });
  afterAll(() => browser.close());
  return now;
}
