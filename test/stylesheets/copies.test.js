import { describe, expect, test } from 'vitest';
import { query } from '../../library/index.ts';
import { apply, escaped, sample, withoutDeclaration } from './support.js';

const copy = async (...given) => withoutDeclaration(await apply(...given));

describe('pretty-print and minify', () => {
  test('lay out elements, comments and instructions', async () => {
    const xml = '<a k="1"> <!--c--><b>\n<c/><?p d?></b></a>';
    expect(await copy('pretty-print', xml, { indent: 1 })).toBe(
      '<a k="1">\n <!--c-->\n <b>\n  <c/>\n  <?p d?>\n </b>\n</a>',
    );
    expect(await copy('minify', xml)).toBe('<a k="1"><b><c/><?p d?></b></a>');
    expect(await copy('minify', xml, { comments: 'yes' })).toBe('<a k="1"><!--c--><b><c/><?p d?></b></a>');
  });

  test.each([
    '<p>a <b> <i/> </b> c</p>',
    '<p><b>a</b> <i>b</i></p>',
    '<p xml:space="preserve">\n<b> <i/></b></p>',
    '<p> </p>',
  ])('leave %j as it is', async (xml) => {
    expect([await copy('pretty-print', xml), await copy('minify', xml)]).toEqual([xml, xml]);
  });

  test('undo each other on the sample', async () => {
    const pretty = await apply('pretty-print', sample('orders.xml'));
    expect(pretty).toContain('\n    <customer>\n      <name>Harbour Café</name>\n');
    expect(await apply('pretty-print', await apply('minify', pretty, { comments: 'yes' }))).toBe(pretty);
  });
});

test('strip-namespaces', async () => {
  expect(await query(await apply('strip-namespaces', sample('rdf.xml')), 'count(/RDF/item[@about]/date)')).toBe(2);
  const xml = '<p:a xmlns:p="P" xmlns="D" p:id="1" id="2" p:k="3" xml:lang="en" p:lang="4"><b/><!--c--></p:a>';
  expect(await copy('strip-namespaces', xml)).toBe('<a p-id="1" id="2" k="3" xml:lang="en" lang="4"><b/><!--c--></a>');
});

describe('rewrite-links', () => {
  const CDN = { host: 'cdn.example', prefix: 's/', query: 'v=2', from: 'own.example', base: '/docs' };

  test('a page stays HTML5, and only its own assets move', async () => {
    const text = await apply('rewrite-links', sample('page.html'), { host: 'cdn.example' });
    expect(text).toMatch(/^<!DOCTYPE html>/);
    expect(await query({ text, format: 'html' }, '//@href | //@src | //@srcset')).toEqual([
      'https://cdn.example/css/site.css',
      'https://cafe.example.org/',
      'https://maps.example.net/embed.js',
      'https://cdn.example/img/quay.jpg',
      'https://cdn.example/img/quay.jpg 1x, https://cdn.example/img/quay-large.jpg 2x',
      '/hours',
    ]);
  });

  test('a feed stays XML 1.0', async () => {
    const feed = await apply('rewrite-links', sample('rss.xml'), { host: 'cdn.example', from: '*' });
    expect(feed).toMatch(/^<\?xml version="1.0"/);
    expect(await query(feed, '//enclosure/@url')).toEqual(['https://cdn.example/audio/night.mp3']);
  });

  test.each([
    ['/a.png?x=1#f', CDN, 'https://cdn.example/s/a.png?x=1&v=2#f'],
    ['a.png?u=http://b', CDN, 'https://cdn.example/s/docs/a.png?u=http://b&v=2'],
    ['http://OWN.example/a', CDN, 'http://cdn.example/s/a?v=2'],
    ['//own.example/a', CDN, '//cdn.example/s/a?v=2'],
    ['http://own.example/a', { scheme: 'https', from: '*' }, 'https://own.example/a'],
    ['/a', { prefix: '/s' }, '/s/a'],
    ['a', { query: 'v=2' }, 'a?v=2'],
    ...['https://own.example.net/a', 'data:image/png;base64,AA', '#a', ''].map((link) => [link, CDN, link]),
  ])('%s with %j', async (link, parameters, expected) => {
    expect(await query(await apply('rewrite-links', `<img src="${escaped(link)}"/>`, parameters), '//@src')).toEqual([
      expected,
    ]);
  });

  test('an address in a srcset may hold commas', async () => {
    const result = await apply('rewrite-links', '<img srcset="/w_1,h_2/a, /b 2x,/c 3x"/>', { prefix: 's' });
    expect(await query(result, '//@srcset')).toEqual(['/s/w_1,h_2/a, /s/b 2x, /s/c 3x']);
  });
});
