import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { query } from '../../../library/index.ts';
import { Host } from '../../../library/run/host.ts';
import { htmlText, toXml, utf16be } from './support.js';

const page = (body) => `<html><head/><body>${body}</body></html>`;

test.each([
  ['<P CLASS=a>one<p>two &copy; &amp x<br>', '<p class="a">one</p><p>two © &amp; x<br/></p>'],
  ['<b>a<i>b</b>c</i>', '<b>a<i>b</i></b><i>c</i>'],
  ['<table><td>x</table>', '<table><tbody><tr><td>x</td></tr></tbody></table>'],
  ['<!-- row --> <tr><td>x<td>y', '<!-- row --> <tr><td>x</td><td>y</td></tr>'],
  ['a\r\nb\rc', 'a\nb\nc'],
  [
    'x<template><li>a</template><noscript><img></noscript>',
    'x<template><li>a</li></template><noscript><img/></noscript>',
  ],
  ['x<!-- a -- b --->\f\u0001', 'x<!-- a - - b - --> \uFFFD'],
  ['<o:p @click=a xml:lang=en xmlns:o=u>', '<o_x003A_p _x0040_click="a" xml:lang="en"/>'],
  [
    '<svg xmlns="http://www.w3.org/2000/svg" viewbox=1><use xlink:href=#a /></svg>',
    '<svg viewBox="1"><use xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="#a"/></svg>',
  ],
])('%j', async (html, body) => {
  expect(await toXml(htmlText(html))).toBe(page(body));
});

test('elements are in no namespace, and id() finds them', async () => {
  const source = htmlText('<html xmlns="http://www.w3.org/1999/xhtml"><p id=x>y');
  expect(await query(source, 'concat(/html/body/p, id("x"), count(//*[namespace-uri()]))')).toBe('yy0');
});

test('the html method gives back the names that XML cannot hold', async () => {
  const host = new Host({ output: { method: 'html', indent: false } });
  const { bytes } = await host.convert(htmlText('<o:p @click=a :class=b>x</o:p>'));
  expect(Buffer.from(bytes).toString()).toContain('<o:p @click="a" :class="b">x</o:p>');
});

describe('encodings', () => {
  async function read(bytes, charset) {
    const warnings = [];
    const text = await query({ bytes, charset, format: 'html' }, 'string(//p)', {
      onMessage: (each) => warnings.push(each),
    });
    return { text, warnings };
  }
  const late = `<!-- <meta charset=utf-8> ${'x'.repeat(2000)} -->`;

  test.each([
    ['undeclared UTF-8', Buffer.from('<p>Привет')],
    ['a mark over a declaration', Buffer.from('\uFEFF<meta charset=koi8-r><p>Привет')],
    ['UTF-16 with a mark', utf16be('\uFEFF<p>Привет')],
    ['UTF-16LE with none', Buffer.from('\n<p>Привет', 'utf16le')],
    ['UTF-16BE with none', utf16be('<p>Привет')],
    ['UTF-32', iconv.encode('\uFEFF<p>Привет', 'utf-32le')],
    ['meta charset', iconv.encode('<meta charset="windows-1251"><p>Привет', 'win1251')],
    [
      'http-equiv',
      iconv.encode('<meta http-equiv=content-type content="text/html; charset=Shift_JIS"><p>Привет', 'sjis'),
    ],
    ['a late declaration', iconv.encode(`${late}<meta charset=koi8-r><p>Привет`, 'koi8-r')],
    ['an XML declaration', iconv.encode('<?xml version="1.0" encoding="koi8-r"?><p>Привет', 'koi8-r')],
    ['a charset from outside', iconv.encode('<meta charset=utf-8><p>Привет', 'koi8-r'), 'KOI8-R'],
  ])('%s', async (_, bytes, charset) => {
    expect(await read(bytes, charset)).toEqual({ text: 'Привет', warnings: [] });
  });

  test.each([
    ['no declaration', iconv.encode('\n<p>é€', 'win1252'), 'é€', /read as windows-1252/],
    [
      'a wrong UTF-8',
      iconv.encode('<meta charset=utf-8>\n<p>é', 'win1252'),
      '\uFFFD',
      /not valid in its encoding, UTF-8/,
    ],
    ['a wrong Latin-1', Buffer.from('<meta charset=latin1>\n<p>é'), 'Ã©', /looks like UTF-8/],
  ])('%s gets a warning', async (_, bytes, text, warning) => {
    expect(await read(bytes)).toMatchObject({
      text,
      warnings: [{ line: 2, column: 4, text: expect.stringMatching(warning) }],
    });
  });
});

describe('limits', () => {
  test.each([
    ['elementDepth', '<div>'.repeat(100_000)],
    ['attributes', `<p ${Array.from({ length: 100_000 }, (_, index) => `a${index}`).join(' ')}>`],
    ['nodes', '<br>'.repeat(100_000)],
    ['inputBytes', 'x'.repeat(101)],
  ])('%s', async (limit, html) => {
    await expect(toXml(htmlText(html), { limits: { [limit]: 100 } })).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      limit,
    });
  });

  test('a deep page does not overflow the stack', async () => {
    expect(await query(htmlText('<span>'.repeat(9000)), 'count(//span)')).toBe(9000);
  });

  test('formatting tags cannot multiply without bound', async () => {
    const unclosed = Array.from({ length: 300 }, (_, index) => `<b id=${index}>`).join('');
    await expect(toXml(htmlText(`<p>${unclosed}${'<p>x'.repeat(5000)}`))).rejects.toThrow('unclosed formatting tags');
  });
});
