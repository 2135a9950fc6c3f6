import { expect, test } from 'vitest';
import { query } from '../../../library/index.ts';
import { htmlText } from './support.js';

const PAGE = htmlText(`<div id=top lang=en-GB>
  <h2 n=a>T</h2>
  <p n=b class="x  y" title="it's &quot;q&quot;"><a n=c href="https://e.example/f.PDF">go</a></p>
  <p n=d class=xy></p>
  <p n=e lang=de class=x>Tag</p>
  <input n=f checked disabled><svg><linearGradient n=g /></svg></div>`);

async function matches(source, selector) {
  const markup = await query(source, selector, { css: true, as: 'xml' });
  return markup.map((each) => /^<[^>]* n="(\w)"/.exec(each)?.[1] ?? '?').join('');
}

test.each([
  ['P', 'bde'],
  ['.x', 'be'],
  ['#top > .x.y a', 'c'],
  ['#top > a', ''],
  ['a, h2', 'ac'],
  ['h2 + p', 'b'],
  ['h2 + input', ''],
  ['h2 ~ p', 'bde'],
  ['[HREF^=https][href*="e.ex"][href$=".pdf" i]', 'c'],
  ['[href$=".pdf"], [href^=""], [class~="x  y"]', ''],
  ['[lang|=de]', 'e'],
  [`[title='it\\'s "q"']`, 'b'],
  ['p:not(.x)', 'd'],
  ['p:not(h2 + p, :empty)', 'e'],
  ['p:has(> a), :is(div > h2)', 'ab'],
  ['p:has(+ .xy)', 'b'],
  ['div > :first-child, p > :only-child', 'ac'],
  ['p:nth-child(2n)', 'be'],
  ['p:nth-child(-n+3)', 'bd'],
  ['p:nth-last-child(3)', 'e'],
  [':nth-child(2 of .x)', 'e'],
  ['p:first-of-type, p:last-of-type', 'be'],
  ['p:nth-of-type(even)', 'd'],
  ['p:lang(en)', 'bd'],
  ['p:contains("Tag"), :any-link', 'ce'],
  [':checked:disabled', 'f'],
  ['linearGradient', 'g'],
])('%s', async (selector, expected) => {
  expect(await matches(PAGE, selector)).toBe(expected);
});

test.each([
  ['b', 'abc'],
  ['B', ''],
  ['p|b', 'b'],
  ['p\\:b', 'b'],
  ['|b', 'c'],
  ['[p|k]', 'a'],
  ['[k]', 'b'],
])('in XML, %s', async (selector, expected) => {
  const xml = '<r xmlns="D" xmlns:p="P"><b n="a" p:k="1"/><p:b n="b" k="1"/><b xmlns="" n="c"/></r>';
  expect(await matches(xml, selector)).toBe(expected);
});

test.each(['', 'p >', 'p[', 'p::before', 'a:hover', ':first-of-type', 'p:nth-child(x)', 'a || b'])(
  '%j is refused',
  async (selector) => {
    await expect(matches(PAGE, selector)).rejects.toMatchObject({ code: 'XPATH_SYNTAX' });
  },
);
