import { describe, expect, test } from 'vitest';
import { lacks } from '../programs.js';
import { useChromium } from './chromium.js';
import { OLD_PAGES } from './old-pages.js';
import { html, polyfill, root, XHTML, xmlPage } from './site.js';

const TEXT = 'document.body?.textContent.trim()';
const ITEMS = '<xsl:value-of select="concat(count(/*/*), /)"/>';
const SCRIPTS = (nonce = '') => `
  <script${nonce}>log = ['inline'];
    document.addEventListener('DOMContentLoaded', () => log.push('ready'))</script>
  <script${nonce} defer="" src="/deferred.js"/><script${nonce} src="/first.js"/>
  <script${nonce}>log.push('last'); addEventListener('load', () => log.push('load'))</script>`;
const SCRIPT_FILES = { '/first.js': "log.push('first')", '/deferred.js': "log.push('deferred')" };
const LOG = ['inline', 'first', 'last', 'deferred', 'ready', 'load'];

describe.skipIf(lacks('chromium'))('xsltkit/polyfill in Chromium', () => {
  const now = useChromium();
  const shows = (expression, expected) => expect.poll(now.read(expression)).toEqual(expected);
  /** The document may be gone before it answers. */
  const leave = (script) => now.read(script)();
  const open = (files, path = '/a.xml') => {
    now.site.add(files);
    return now.visit(path);
  };

  test('a page becomes an HTML document at its own address, which reload, Back and Forward bring again', async () => {
    await open({ '/a.xml': xmlPage('a.xsl'), '/a.xsl': html(`${ITEMS}<a href="b.xml">é</a>`) }, '/a.xml?q=1');
    now.site.add({ '/b.xml': xmlPage('a.xsl', '<i>three</i>') });
    const state = `[document.contentType, location.pathname + location.search, ${TEXT}]`;
    const [first, second] = [
      ['text/html', '/a.xml?q=1', '2onetwoé'],
      ['text/html', '/b.xml', '1threeé'],
    ];
    await shows(state, first);
    const length = await now.tab.evaluate('window.isOld = true; history.length');
    await leave('location.reload()');
    await shows(`window.isOld ?? ${state}`, first);
    await now.tab.click('a');
    await shows(state, second);
    await leave('history.back()');
    await shows(state, first);
    await leave('history.forward()');
    await shows(state, second);
    expect(await now.tab.evaluate('history.length')).toBe(length + 1);
  });

  test('reload and Back return to where the page was scrolled', async () => {
    await open({
      '/a.xml': xmlPage('a.xsl'),
      '/a.xsl': html('<p style="height: 5000px"/>'),
      '/b.html': '<title>B</title>',
    });
    const state = '[document.title, scrollY, window.isOld]';
    await shows(`document.readyState === 'complete' && ${state}`, ['Made', 0, undefined]);
    await leave('scrollTo(0, 1000); window.isOld = true; location.reload()');
    await shows(`document.readyState === 'complete' && ${state}`, ['Made', 1000, undefined]);
    await leave("scrollTo(0, 1200); location.assign('b.html')");
    await shows('document.title', 'B');
    await leave('history.back()');
    await shows(state, ['Made', 1200, undefined]);
  });

  test('the reply to a form is rendered, and is not replaced by what a GET gives', async () => {
    const reply = async (request, response) => {
      const body = Buffer.concat(await request.toArray());
      response.end(xmlPage('b.xsl', `<i>${request.method} ${body}</i>`, polyfill(), '<!DOCTYPE list>'));
    };
    const form = '<form method="post" action="reply.xml"><input name="n" value="é"/><button/></form>';
    await open({ '/a.xml': xmlPage('a.xsl'), '/a.xsl': html(form), '/b.xsl': html(ITEMS), '/reply.xml': reply });
    await now.tab.click('button');
    await shows(TEXT, '1POST n=%C3%A9');
  });

  test("the page's scripts have the class, and do not see the polyfill's element", async () => {
    const script = '<script>seen = [typeof XSLTProcessor, document.scripts.length]</script>';
    await open({ '/a.xml': xmlPage('a.xsl'), '/a.xsl': html(script, '<xsl:output version="5"/>') });
    await shows('[window.seen, document.compatMode, document.title]', [['function', 1], 'CSS1Compat', 'Made']);
  });

  test('a stylesheet that is in the page is found by its ID', async () => {
    const style = html('<xsl:value-of select="/*/i"/>').replace('version', 'id="s" version');
    await open({ '/a.xml': xmlPage('#s', `<i>inside</i>${style}`) });
    await shows(TEXT, 'inside');
  });

  test("a page's DTD gives its IDs, defaults and entities", async () => {
    const doctype = '<!DOCTYPE list SYSTEM "a.dtd" [<!ATTLIST i n ID #IMPLIED><!ENTITY x SYSTEM "x.xml">]>';
    await open({
      '/a.xml': xmlPage('a.xsl', '<i n="k">&e;&x;</i>', polyfill(), doctype),
      '/a.dtd': '<!ENTITY e "e"><!ATTLIST i d CDATA "d">',
      '/x.xml': '<b>x</b>',
      '/a.xsl': html(`<xsl:value-of select="concat(count(/*/*), id('k'), //@d)"/>`),
    });
    await shows(TEXT, '1exd');
  });

  test('an XHTML result takes the place of the XML, and its scripts run in order', async () => {
    const page = `<html xmlns="${XHTML}"><body onload="log.push('onload')">${SCRIPTS()}</body></html>`;
    await open({ '/a.xml': xmlPage('a.xsl'), '/a.xsl': root(page), ...SCRIPT_FILES });
    await shows('window.log', [...LOG.slice(0, -1), 'onload', 'load']);
    expect(await now.tab.evaluate('getComputedStyle(document.documentElement).display')).toBe('block');
  });

  test.each([
    ['is missing', undefined, /^xsltkit: \/a\.xsl cannot be loaded: the server answered 404/],
    ['has a fault', root('\n<xsl:if/>'), /^xsltkit: \/a\.xsl:2:1: .*test/],
  ])('when the stylesheet %s, the console says why', async (_, style, message) => {
    await open({ '/a.xml': xmlPage('a.xsl'), '/a.xsl': style });
    await expect.poll(() => now.console).toEqual([expect.stringMatching(message)]);
  });

  test('a page that is not well-formed shows what came before the fault, and the console says where that is', async () => {
    await open({ '/a.xml': xmlPage('a.xsl', '<i>one</i>\n<i>&</i>'), '/a.xsl': html(ITEMS) });
    await expect.poll(() => now.console).toEqual([expect.stringMatching(/line 2.*XML_MALFORMED/s)]);
    await shows("document.querySelector('pre')?.textContent", expect.stringContaining('<i>one</i>'));
  });

  test.each(OLD_PAGES)('%s', async (_, files, expression, expected) => {
    await open(files);
    await shows(expression, expected);
  });

  describe('under a Content-Security-Policy', () => {
    const under = (policy, body, script = polyfill(' nonce="n"')) =>
      open({
        '/a.xml': [xmlPage('a.xsl', undefined, script), { 'content-security-policy': policy }],
        '/a.xsl': html(body),
        ...SCRIPT_FILES,
      });

    test.each(["script-src 'nonce-n'", "script-src 'nonce-n' 'strict-dynamic'"])(
      '%s renders, and runs only the scripts that have the nonce',
      async (policy) => {
        await under(policy, `${SCRIPTS(' nonce="n"')}<script>log.push('stray')</script><script src="/first.js"/>`);
        await shows('[window.log, document.title]', [LOG, 'Made']);
      },
    );

    test.each([
      ["script-src 'self' 'unsafe-inline'", 'text/html'],
      ["script-src 'self' 'unsafe-eval'", 'application/xml'],
    ])('%s renders without a nonce, as %s', async (policy, type) => {
      await under(policy, ITEMS, polyfill());
      await shows(`[document.contentType, ${TEXT}]`, [type, '2onetwo']);
    });

    test('where the DOM is replaced, document.write() and createElement() work as in HTML', async () => {
      const script = "document.write('&lt;b>w'); document.body.append(document.createElement('INPUT'))";
      await under("script-src 'nonce-n'", `<p><script nonce="n">${script}</script></p>`);
      const made = "[document.querySelector('p > b')?.textContent, document.querySelector('input')?.type]";
      await shows(made, ['w', 'text']);
    });

    test('a policy that forbids the request for the stylesheet is named', async () => {
      await under("script-src 'nonce-n'; connect-src 'none'", ITEMS);
      await expect.poll(() => now.console).toEqual([expect.stringMatching(/a\.xsl cannot be loaded.*connect-src/)]);
    });

    test('with neither eval nor a nonce, one error points to the proxy', async () => {
      await under("script-src 'self'", ITEMS, polyfill());
      await expect.poll(() => now.console).toEqual([expect.stringMatching(/Content-Security-Policy.*xsltkit proxy/)]);
    });

    test("the class uses the page's nonce in an HTML page", async () => {
      const script = `
        const parse = (text) => new DOMParser().parseFromString(text, 'text/xml');
        const processor = new XSLTProcessor();
        processor.importStylesheet(parse(${JSON.stringify(root(ITEMS))}));
        document.body.append(processor.transformToFragment(parse('<a><b>c</b></a>'), document));`;
      const page = '<body><script nonce="n" src="/polyfill.js"></script><script nonce="n" src="/a.js"></script>';
      await open(
        { '/a.html': [page, { 'content-security-policy': "script-src 'nonce-n'" }], '/a.js': script },
        '/a.html',
      );
      await shows(`[${TEXT}, document.scripts.length]`, ['1c', 2]);
    });
  });
});
