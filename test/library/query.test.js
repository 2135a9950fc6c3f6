import { expect, test } from 'vitest';
import { query } from '../../library/index.js';
import { failureOf, listening } from './helpers.js';

const FEED = '<feed xmlns="urn:atom"><entry n="a&quot;&#10;">one &amp;\n</entry><m:x xmlns:m="urn:m">two</m:x></feed>';

test.each([
  ['//_:entry | //m:x', {}, ['one &\n', 'two']],
  ['count(//*)', {}, 3],
  ['name(*)', {}, 'feed'],
  ['//a:x = $v', { namespaces: { a: 'urn:m' }, variables: { v: 'two' } }, true],
  ['//@n | //_:entry/text()', { as: 'xml' }, ['n="a&quot;&#10;"', 'one &amp;\n']],
  ['//m:x/text() | //m:x/namespace::m', { as: 'xml' }, ['xmlns:m="urn:m"', 'two']],
  ['//_:entry', { as: 'xml' }, ['<entry xmlns="urn:atom" n="a&quot;&#10;">one &amp;\n</entry>']],
])('%s with %j', async (expression, options, expected) => {
  expect(await query(FEED, expression, options)).toEqual(expected);
});

test('over HTML with a selector, and over an object', async () => {
  expect(await query({ text: '<P class="a b">one<p>two', format: 'html' }, 'P.b', { css: true })).toEqual(['one']);
  const items = await query({ r: { item: [{ '@n': '1' }, { '@n': '2' }] } }, '//item[2]', { as: 'json' });
  expect(items.map((text) => JSON.parse(text))).toEqual([{ item: { '@n': '2' } }]);
});

test.each([
  [FEED, '//entry', /default namespace urn:atom: write _:entry/],
  [FEED, 'count(/_:feed/child::entry)', /write _:entry/],
  ['<r xmlns="urn:a"><e xmlns="urn:b"/></r>', '//e', /urn:b: bind a prefix/],
])('a default namespace is pointed out', async (source, expression, hint) => {
  const { texts, options } = listening();
  await query(source, expression, options);
  expect(texts).toEqual([expect.stringMatching(hint)]);
});

test.each(['//missing', '//@entry', "//_:entry[. = 'feed']", '//_:feed/_:feed'])(
  '%s gets no hint',
  async (expression) => {
    const { texts, options } = listening();
    expect([await query(FEED, expression, options), texts]).toEqual([[], []]);
  },
);

test('failures', async () => {
  expect((await failureOf(query(FEED, '//'))).code).toBe('XPATH_SYNTAX');
  expect((await failureOf(query(FEED, '//z:a'))).code).toBe('UNKNOWN_PREFIX');
  expect((await failureOf(query(FEED))).code).toBe('INVALID_ARGUMENT');
  expect((await failureOf(query(FEED, '/', { as: 'csv' }))).code).toBe('INVALID_ARGUMENT');
});
