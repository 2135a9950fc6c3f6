import { describe, expect, test } from 'vitest';
import { query } from '../../library/index.ts';
import { apply, escaped, sample } from './support.js';

/** Looks at a result as a browser would parse it. */
const look = (text, expression) => query({ text, format: 'html' }, expression);
const rss = (item, link = 'https://e.example/a/b') =>
  `<rss><channel><link>${link}</link><item>${item}</item></channel></rss>`;
const atom = (entry, base = '') => `<feed xmlns="http://www.w3.org/2005/Atom" ${base}><entry>${entry}</entry></feed>`;
const LIVE = '//script | //img | //iframe | //@*[starts-with(name(), "on")] | //@href[not(starts-with(., "https://"))]';

describe('feed-to-html', () => {
  test.each([
    ['rss.xml', 'The Tide Table', 5, '21 Mar 2026', 'https://tides.example.org/2026/spring-tide'],
    ['rdf.xml', 'Seed Library Bulletin', 2, '2 Apr 2026', 'https://seeds.example.net/news/beans'],
    ['atom.xml', 'Night Train Journal', 2, '11 May 2026', 'https://rail.example.com/journal/2026/zagreb'],
  ])('%s', async (name, title, count, date, link) => {
    const page = await apply('feed-to-html', sample(name), { site: '<b>site' });
    expect(page).toMatch(/^<!DOCTYPE html>/);
    expect(await look(page, '//h1 | //p[@class="site"] | (//time)[1] | (//h2//@href)[1]')).toEqual([
      '<b>site',
      title,
      date,
      link,
    ]);
    expect(await look(page, 'count(//article)')).toBe(count);
  });

  test.each([
    ['<p>one</p><p>t<B>w</B>o<br/>three</p>', 'one two three'],
    ['a<script>if (1 < 2) b()</script><STYLE>p{}</STYLE><!-- <p> -->c', 'a c'],
    ['1 < 2 > 0 <3, AT&T; R&D <', '1 < 2 > 0 <3, AT&T; R&D <'],
    ['&lt;b&gt; &amp;amp; &eacute;&#x41;&#8217;', '<b> &amp; éA’'],
    ['word '.repeat(5000), `${'word '.repeat(56)}word …`],
  ])('the summary %#', async (html, text) => {
    const page = await apply('feed-to-html', rss(`<description>${escaped(html)}</description>`));
    expect(await look(page, '//article//p')).toEqual([text]);
  });

  test.each([
    '<script>alert(1)</script>',
    '</title></style><img src=x onerror=alert(1)>',
    '<<b>img src=x onerror=alert(1)>',
    '&lt;script&gt;&#60;img src=x&#62;&<img src=x;',
    '" onmouseover="alert(1)',
    'javascript:alert(1)',
    ' JaVa\tScript://https://%0Aalert(1)',
    'data:text/html,<script>',
  ])('%j never becomes live', async (attack) => {
    const text = escaped(attack);
    const fields = ['title', 'link', 'description', 'pubDate', 'author', 'category']
      .map((name) => `<${name}>${text}</${name}>`)
      .join('');
    const parts = `<title type="html">${text}</title><link href="${text}"/><link rel="enclosure" href="${text}"/><summary>${text}</summary>`;
    for (const feed of [
      `<rss><channel>${fields}<language>${text}</language><item>${fields}<enclosure url="${text}"/></item></channel></rss>`,
      `<feed xmlns="http://www.w3.org/2005/Atom">${parts}<entry>${parts}</entry></feed>`,
      atom(
        '<link href="x"/><content type="xhtml"><script>a</script><img onerror="a"/></content>',
        `xml:base="${text}/"`,
      ),
    ]) {
      expect(await look(await apply('feed-to-html', feed, { site: attack }), LIVE)).toEqual([]);
    }
  });

  test.each([
    [rss('<link>c?d</link>'), 'https://e.example/a/c?d'],
    [rss('<link>/c</link>'), 'https://e.example/c'],
    [rss('<link>//f.example/c</link>'), 'https://f.example/c'],
    [rss('<link>c</link>', 'https://e.example'), 'https://e.example/c'],
    [rss('<guid>https://e.example/g</guid>'), 'https://e.example/g'],
    [
      atom('<link rel="edit" href="e"/><link xml:base="b/" href="c"/>', 'xml:base="https://e.example/a/"'),
      'https://e.example/a/b/c',
    ],
  ])('the link of %s', async (feed, link) => {
    expect(await look(await apply('feed-to-html', feed), '//h2//@href')).toEqual([link]);
  });
});

test('sitemap-to-html', async () => {
  const page = await apply('sitemap-to-html', sample('sitemap.xml'), { site: 'Tides' });
  expect(await look(page, '//h1 | //p | //tr[1]/td')).toEqual([
    'Sitemap of Tides',
    '3 pages',
    'https://tides.example.org/',
    '2026-03-21',
    'daily',
    '1.0',
  ]);
  const index = await apply(
    'sitemap-to-html',
    '<sitemapindex><sitemap><loc>javascript://&lt;img></loc></sitemap></sitemapindex>',
  );
  expect(await look(index, `//h1 | //p | ${LIVE}`)).toEqual(['Sitemap index', '1 sitemap']);
});

test('junit-to-html', async () => {
  const page = await apply('junit-to-html', sample('junit.xml'));
  expect(await look(page, '//li')).toEqual(['6 tests', '3 passed', '2 failed', '1 skipped', '2.29 seconds']);
  expect(await look(page, '//details[1][@open]/summary | (//pre)[1]')).toEqual([
    'forecast · 1 of 4 passed',
    'expected <07:52> but was <06:52>\nat forecast.test.js:41',
  ]);
});

test.each(['feed-to-html', 'sitemap-to-html', 'junit-to-html'])('%s refuses another kind of document', async (name) => {
  await expect(apply(name, sample('orders.xml'))).rejects.toMatchObject({ code: 'TERMINATED' });
});
