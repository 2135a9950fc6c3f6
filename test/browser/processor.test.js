import { beforeEach, describe, expect, test } from 'vitest';
import { permittedUrl } from '../../browser/loader.js';
import { lacks } from '../programs.js';
import { useChromium } from './chromium.js';
import { root, sheet, startSite, XHTML } from './site.js';

const TEXT = '<xsl:output method="text"/>';
const XML = '<xsl:output method="xml"/>';
const value = (expression, top = '') => root(`<xsl:value-of select="${expression}"/>`, TEXT + top);
const HELPERS = `
  import { XSLTProcessor } from '/browser.js';
  window.Ours = XSLTProcessor;
  window.parse = (text) => new DOMParser().parseFromString(text, 'application/xml');
  window.markup = (node) => node && new XMLSerializer().serializeToString(node).replaceAll(' xmlns="${XHTML}"', ' H');
  window.load = (style) => {
    const processor = new XSLTProcessor();
    processor.importStylesheet(typeof style === 'string' ? parse(style) : style);
    return processor;
  };
  window.run = (style, source = '<l><i>b</i><i>a</i></l>', owner = document) =>
    load(style).transformToFragment(typeof source === 'string' ? parse(source) : source, owner);`;

test.each([
  ['a.xml', 'https://a.test/x/a.xml'],
  ['data:,x', 'data:,x'],
  ['//b.test/a.xml', 'ACCESS_DENIED'],
  ['http://a.test/a.xml', 'ACCESS_DENIED'],
  ['https://a.test:444/', 'ACCESS_DENIED'],
  ['file:///a.xml', 'ACCESS_DENIED'],
  ['https://', 'NOT_FOUND'],
])('a page of https://a.test that asks for %s gets %s', async (href, expected) => {
  const ask = async () => permittedUrl(href, 'https://a.test/x/y.xsl', 'https://a.test');
  expect(await ask().catch(({ code }) => code)).toBe(expected);
});

describe.skipIf(lacks('chromium'))('xsltkit/browser in Chromium', () => {
  const now = useChromium();
  const markupOf = (...given) => now.tab.evaluate((all) => markup(run(...all)), given);

  beforeEach(async () => {
    now.site.add({ '/a.html': `<!doctype html><script type="module">${HELPERS}</script><body>` });
    await now.tab.goto(`${now.site.origin}/a.html`);
  });

  // The answers are those of Chromium 156's own XSLT.
  test('format-number() rounds as Chromium did', async () => {
    const calls = ['19.99 * 1.5', '2.675', '0.375'].map((amount) => `format-number(${amount}, '0.00')`);
    expect(await markupOf(value(`concat(${calls.join(", ' ', ")})`))).toBe('29.98 2.67 0.37');
  });

  test('the module leaves the global object alone', async () => {
    expect(await now.tab.evaluate('[typeof XSLTProcessor, String(new Ours())]')).toEqual([
      'undefined',
      '[object XSLTProcessor]',
    ]);
  });

  // Each result is that of Chromium 156 with its own XSLT.
  test.each([
    ['HTML by default', root('<B>a<br/></B>'), '<b H>a<br /></b>'],
    ['rows outside a table', root('<tr><td>x</td></tr>'), 'x'],
    ['XML', root('<a/>x<B/>', XML), '<a/>x<B/>'],
    ['an XHTML page', root(`<html xmlns="${XHTML}"><body/></html>`, XML), '<html H><body></body></html>'],
    ['text, less one line feed', root('<xsl:text>a\n\n</xsl:text>', TEXT), 'a\n'],
    ['escaping disabled', root('<xsl:text disable-output-escaping="yes">&lt;b>x</xsl:text>'), '<b H>x</b>'],
    ['a character that the encoding lacks', root('€', '<xsl:output method="text" encoding="us-ascii"/>'), '€'],
    ['a stylesheet labelled 2.0', value("'1' + 1").replace('1.0', '2.0'), '2'],
    ['XML with a DOCTYPE', root('<a/>', '<xsl:output method="xml" doctype-system="a"/>'), null],
  ])('a fragment of %s', async (_, style, expected) => {
    expect(await markupOf(style)).toBe(expected);
  });

  test('a fragment belongs to its owner, whose kind decides the default method', async () => {
    const made = await now.tab.evaluate(
      (styles) =>
        styles.map((style) => {
          const owner = parse('<o/>');
          const fragment = run(style, '<l/>', owner);
          return [fragment.ownerDocument === owner, fragment.firstChild.ownerDocument === owner, markup(fragment)];
        }),
      [root('<P/>'), root('<P/>', '<xsl:output method="html"/>')],
    );
    expect(made).toEqual([
      [true, true, '<P/>'],
      [true, true, '<p H></p>'],
    ]);
  });

  test('changes to the stylesheet and the source count, at once and later', async () => {
    const texts = await now.tab.evaluate(async (text) => {
      const [style, source] = [parse(text), parse('<l a="1">2</l>')];
      const processor = load(style);
      const result = () => processor.transformToFragment(source, document).textContent;
      const results = [result(), result()];
      style.querySelector('[select]').setAttribute('select', 'l');
      results.push(result());
      source.documentElement.firstChild.data = '3';
      results.push(result());
      source.documentElement.append('4');
      await new Promise((resume) => setTimeout(resume));
      return [...results, result()];
    }, value('l/@a'));
    expect(texts).toEqual(['1', '1', '2', '3', '34']);
  });

  test('parameters are strings, and last until they are removed', async () => {
    const results = await now.tab.evaluate(
      (style) => {
        const processor = load(style);
        const after = (method, ...given) => {
          processor[method](...given);
          return processor.transformToFragment(parse('<l/>'), document)?.textContent;
        };
        return [
          after('setParameter', 'urn:ignored', 'p', `'"]`),
          after('removeParameter', null, 'p'),
          after('setParameter', null, 'p', null),
          after('clearParameters'),
          after('reset'),
        ];
      },
      value('$p', '<xsl:param name="p">default</xsl:param>'),
    );
    expect(results).toEqual([`'"]`, 'default', 'null', 'default', undefined]);
  });

  test('a failure gives null, and its cause and place on the console', async () => {
    expect(await markupOf(root('\n<xsl:value-of select="100%c +"/>'))).toBeNull();
    await expect.poll(() => now.console).toHaveLength(1);
    expect(now.console[0]).toMatch(/^xsltkit: \/a\.html:2:26: .*\[XPATH_SYNTAX]\n.*select="100%c \+"/);
  });

  test("document('') is the stylesheet", async () => {
    expect(await markupOf(value("name(document('')/*)"))).toBe('xsl:stylesheet');
  });

  const declaring = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\r\n<d>é\r\n.</d>`;
  test.each([
    ['UTF-8', declaring('UTF-8')],
    ['UTF-8 with a mark', `\uFEFF${declaring('UTF-8')}`],
    ['Latin-1', Buffer.from(declaring('ISO-8859-1'), 'latin1')],
    ['windows-1252', Buffer.from(declaring('windows-1252'), 'latin1')],
    ['UTF-16', Buffer.from(`\uFEFF${declaring('UTF-16')}`, 'utf16le')],
    ['UTF-16 with no mark', Buffer.from(declaring('UTF-16'), 'utf16le')],
  ])('document() reads %s', async (_, body) => {
    now.site.add({ '/d.xml': body });
    expect(await markupOf(value("document('d.xml')"))).toBe('é\n.');
  });

  test('a module resolves its references from where it was redirected to', async () => {
    now.site.add({
      '/old.xsl': (_, response) => response.writeHead(302, { location: '/new/a.xsl' }).end(),
      '/new/a.xsl': value("document('d.xml')"),
      '/new/d.xml': '<d>moved</d>',
    });
    expect(await markupOf(sheet('<xsl:import href="old.xsl"/>'))).toBe('moved');
  });

  test('another origin is not read, even if it consents', async () => {
    const other = await startSite();
    other.add({ '/d.xml': ['<d/>', { 'access-control-allow-origin': '*' }] });
    const location = `${other.origin}/d.xml`;
    now.site.add({ '/away.xml': (_, response) => response.writeHead(302, { location }).end() });
    expect(await markupOf(value(`count(document('${location}'))`))).toBe('0');
    expect(other.requests).toEqual([]);
    expect(await markupOf(value("count(document('away.xml'))"))).toBe('0');
    other.close();
  });
});
