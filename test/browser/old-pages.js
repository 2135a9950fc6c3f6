/** Pages that both browsers must show alike. Each has its files, and an expression that comes to have a value at /a.xml. */
import { html, polyfill, root, sheet, XHTML, xmlPage } from './site.js';

const SVG = 'http://www.w3.org/2000/svg';
const TEXT = 'document.body.textContent.trim()';
const ITEMS = '<xsl:value-of select="concat(count(/*/*), /)"/>';
const never = () => {};
const latin = (text) => Buffer.from(text, 'latin1');
const pageWith = (style, content, more) => ({ '/a.xml': xmlPage('a.xsl', content), '/a.xsl': style, ...more });

const TAKEN = `function Node() {} function Map() {} function Set() {} function Symbol() {} function WeakMap() {}
  var URL = 'data.xml', origin = 'LHR', Promise = 1;`;
const TAKEN_LATER = `${TAKEN} function Event() {} var performance = 1, MutationObserver, XMLSerializer, TextDecoder, Reflect;`;
const RULES = Array.from({ length: 40 }, (_, n) => `<xsl:template match="i[@n='${n}']">${n}</xsl:template>`).join('');
const USE = `
  const request = new XMLHttpRequest();
  request.open('GET', '/use.xsl', false);
  request.send();
  const processor = new XSLTProcessor();
  processor.importStylesheet(request.responseXML);
  made = processor.transformToFragment(new DOMParser().parseFromString('<i n="7"/>', 'text/xml'), document).textContent;`;
const using = (...scripts) => ({
  '/a.xml': [scripts.map((name) => `<script src="/${name}.js"></script>`).join(''), { 'content-type': 'text/html' }],
  '/use.xsl': root(`<xsl:apply-templates/><xsl:value-of select="document('/d.xml')"/>`, RULES),
  '/d.xml': '<d>d</d>',
  '/taken.js': TAKEN,
  '/later.js': TAKEN_LATER,
  '/use.js': USE,
});

const LINKED = `<link rel="stylesheet" href="/l.css"/><script src="/l.js"/><p/><form/>`;
const LATIN_FILES = {
  '/l.js': latin('a = "é"'),
  '/w.js': latin('w = "é"'),
  '/l.css': latin('p::after { content: "é" }'),
};
const LATIN = '<xsl:output encoding="ISO-8859-1"/>';
const LINKED_STATE =
  "window.a, getComputedStyle(document.querySelector('p'), '::after').content, document.forms[0].acceptCharset";
const EVENTS =
  "<script>log = []; for (const type of ['load', 'pageshow']) addEventListener(type, () => log.push(type))</script>";
const SHOWN =
  "[document.querySelector('p').textContent.split(/[,.]/)[0], document.querySelector('pre').textContent.split('\\n').slice(1), document.adoptedStyleSheets.length]";
const READABLE = ['<list>', '  <i>one</i>', '  <i>two</i>', '</list>'];

export const OLD_PAGES = [
  ['globals that are overwritten before the polyfill', using('taken', 'polyfill', 'use'), 'window.made', '7d'],
  ['globals that are overwritten after the polyfill', using('polyfill', 'later', 'use'), 'window.made', '7d'],
  [
    'a missing stylesheet gives a notice and readable XML',
    pageWith(undefined),
    SHOWN,
    ['This page could not be rendered', READABLE, 0],
  ],
  ['a stylesheet that hangs', pageWith(never), SHOWN, ["This page's stylesheet is still loading", READABLE, 0]],
  [
    'an import that hangs',
    pageWith(sheet('<xsl:import href="b.xsl"/>'), undefined, { '/b.xsl': never }),
    SHOWN,
    ["This page's stylesheet is still loading", READABLE, 0],
  ],
  [
    'a stylesheet that comes late still renders',
    pageWith((_, response) => setTimeout(() => response.end(html(ITEMS)), 6000)),
    TEXT,
    '2onetwo',
  ],
  [
    'a page that names CSS too keeps that when its stylesheet fails',
    {
      '/a.xml': `<?xml-stylesheet type="text/css" href="a.css"?>${xmlPage('none.xsl')}`,
      '/a.css': 'list { color: red }',
    },
    '[document.documentElement.localName, getComputedStyle(document.documentElement).color, document.adoptedStyleSheets.length]',
    ['list', 'rgb(255, 0, 0)', 0],
  ],
  [
    "linked files and forms take xsl:output's encoding",
    pageWith(
      html(`${LINKED}<script>document.write('&lt;script src="/w.js">&lt;/' + 'script>')</script>`, LATIN),
      undefined,
      LATIN_FILES,
    ),
    `[${LINKED_STATE}, window.w]`,
    ['é', '"é"', 'windows-1252', 'é'],
  ],
  [
    'so do those of an XHTML result',
    pageWith(root(`<html xmlns="${XHTML}"><body>${LINKED}</body></html>`, LATIN), undefined, LATIN_FILES),
    `[${LINKED_STATE}]`,
    ['é', '"é"', 'windows-1252'],
  ],
  [
    'an image of the source is not waited for',
    pageWith(html(ITEMS), `<img xmlns="${XHTML}" src="/slow.png"/>`, { '/slow.png': never }),
    `[${TEXT}, document.contentType, document.readyState]`,
    ['1', 'text/html', 'complete'],
  ],
  [
    "the source's scripts do not run, and an XHTML result gets each event once",
    pageWith(
      root(
        `<html xmlns="${XHTML}"><body><p><xsl:value-of select="count(/*/*)"/></p>${EVENTS}<svg xmlns="${SVG}" onload="log.push('svg')"/></body></html>`,
      ),
      `<i/><script xmlns="${XHTML}">ran = true; document.querySelector('i').remove()</script>
      <img xmlns="${XHTML}" src="/none.png" onerror="ran = true"/><img xmlns="${XHTML}" src="/slow.png"/>`,
      { '/slow.png': never },
    ),
    "[document.querySelector('p').textContent, window.log, 'ran' in window]",
    ['4', ['svg', 'load', 'pageshow'], false],
  ],
  [
    'an SVG result runs its onload',
    pageWith(root(`<svg xmlns="${SVG}" onload="log.push('outer')">${EVENTS}<svg onload="log.push('inner')"/></svg>`)),
    'window.log',
    ['inner', 'outer', 'load', 'pageshow'],
  ],
  [
    'a long page that comes in parts is whole',
    {
      '/a.xml': (_, response) => {
        const [first, second] = xmlPage(
          'a.xsl',
          `${'<i/>'.repeat(20_000)}|<i>end</i>`,
          `<head>${polyfill()}</head>`,
        ).split('|');
        response.write(first, () => setTimeout(() => response.end(second), 500));
      },
      '/a.xsl': html(ITEMS),
    },
    TEXT,
    '20002end',
  ],
  [
    'links in the result of transformToDocument() resolve against the source, until they enter the page',
    {
      ...using('polyfill', 'use'),
      '/data/d.xml': '<d/>',
      '/use.xsl': html('<a href="b"/>'),
      '/use.js': `
        const get = (url) => { const request = new XMLHttpRequest(); request.open('GET', url, false); request.send(); return request.responseXML; };
        const processor = new XSLTProcessor();
        processor.importStylesheet(get('/use.xsl'));
        const result = processor.transformToDocument(get('/data/d.xml'));
        const link = result.querySelector('a');
        made = [result.URL, link.href, link.getAttribute('href'), document.adoptNode(link).href].map((url) => url.replace(location.origin, ''));`,
    },
    'window.made',
    ['/data/d.xml', '/data/b', 'b', '/b'],
  ],
];
