import { expect, test } from 'vitest';
import { baseUriOf, originOf } from '../../../engine/tree/location.js';
import { Tree } from '../../../engine/tree/tree.js';
import { BASE, canonical, errorOf, parse } from './support.js';

const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const include = (attributes, fallback) =>
  `<xi:include ${XI} ${attributes}>${fallback === undefined ? '' : `<xi:fallback>${fallback}</xi:fallback>`}</xi:include>`;

const FILES = {
  'top.xml': '<top/>',
  'a/one.xml': `<!--c--><one>${include('href="b/two.xml"')}${include('href="near.xml"')}${include('href="../top.xml"')}</one>`,
  'a/near.xml': '<near/>',
  'a/relay.xml': include('href="b/two.xml"'),
  'a/b/two.xml': '<two><x xml:id="x"/></two>',
  'a/based.xml': '<based xml:base="d/e.xml"/>',
  'ids.xml': '<!DOCTYPE d [<!ATTLIST e k ID #IMPLIED>]><d xmlns:n="urn:n"><e k="k">1<f/><n:f>(</n:f></e><e>2</e></d>',
  'bad.xml': '<bad>',
  'loop.xml': `<loop>\n${include('href="main.xml"')}</loop>`,
  'plain.txt': '\uFEFF<é>\r\n',
  'latin.txt': Buffer.from('é', 'latin1'),
  'latin.xml': Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?>é', 'latin1'),
  'control.txt': 'a\n\x01',
};

const merged = (text, options) => parse(text, { files: FILES, xinclude: true, ...options });

function content(body, options) {
  const { tree, root } = merged(`<r>${body}</r>`, options);
  return canonical(tree, root).slice(3, -4).replaceAll(` ${XI}`, '').replaceAll(' xmlns:n="urn:n"', '');
}

const TWO = '<x xml:id="x"></x></two>';

test.each([
  ['href="top.xml"', '<top></top>'],
  [
    'href="a/one.xml"',
    `<!--c--><one xml:base="a/one.xml"><two xml:base="b/two.xml">${TWO}<near></near><top xml:base="../top.xml"></top></one>`,
  ],
  ['href="a/relay.xml"', `<two xml:base="a/b/two.xml">${TWO}`],
  ['href="a/based.xml"', '<based xml:base="a/d/e.xml"></based>'],
  ['xml:base="a/" href="near.xml"', '<near xml:base="a/near.xml"></near>'],
  ['href="a/one.xml" xpointer="x"', '<x xml:base="a/b/two.xml" xml:id="x"></x>'],
  ['href="ids.xml#element(/1/2)"', '<e>2</e>'],
  ['href="ids.xml" xpointer="element(k/1)"', '<f></f>'],
  ['href="ids.xml" xpointer="other(a^)) element(/1/9) element(/1/2)"', '<e>2</e>'],
  ['href="plain.txt" parse="text"', '&lt;é&gt;&#13;&#10;'],
  ['href="latin.txt" parse="text" encoding="latin1"', 'é'],
  ['href="latin.xml" parse="text"', '&lt;?xml version=&quot;1.0&quot; encoding=&quot;ISO-8859-1&quot;?&gt;é'],
])('xi:include %s', (attributes, expected) => {
  expect(content(include(attributes))).toBe(expected);
});

test('a fallback is used only when it is needed, and may include', () => {
  expect(content(include('href="top.xml"', include('href="gone.xml"')))).toBe('<top></top>');
  expect(content(include('href="gone.xml"', `a${include('href="top.xml"')}`))).toBe('a<top></top>');
  expect(content(include('href="top.xml" xpointer="gone"', ''))).toBe('');
  const { tree, root } = merged(include('href="gone.xml"', '\n<a/>\n'));
  expect(canonical(tree, root)).toBe(`<a ${XI}></a>`);
});

test('a pointer may point into its own document', () => {
  const body = `${include('xpointer="a"')}<a xml:id="a">${include('href="top.xml"')}</a>${include('href="main.xml#a"')}`;
  const files = { ...FILES, 'main.xml': `<r>${body}</r>` };
  expect(content(body, { files })).toBe('<a xml:id="a"><top></top></a>'.repeat(3));
});

test('included elements keep their namespaces, IDs, base URIs and origins', () => {
  const tree = new Tree();
  parse('<earlier/>', { tree });
  const { root } = merged(`<r xmlns="urn:r">${include('href="a/one.xml"')}${include('href="ids.xml"')}</r>`, { tree });
  const { ids } = tree.documentOf(root);
  expect([root, tree.documents.length, tree.end[root]]).toEqual([3, 2, tree.count]);
  expect(tree.name(ids.get('k'))).toMatchObject({ local: 'e', uri: '' });
  expect(tree.scope(ids.get('k')).bindings).toEqual([['n', 'urn:n']]);
  for (const node of [ids.get('x'), tree.parent[ids.get('x')]]) {
    expect([baseUriOf(tree, node), originOf(tree, node)]).toEqual([`${BASE}a/b/two.xml`, `${BASE}a/b/two.xml`]);
  }
});

test('text is joined before white space is stripped', () => {
  const strip = () => true;
  expect(content(` ${include('href="gone"', 'a')} <b> </b> ${include('href="top.xml"')}`, { strip })).toBe(
    ' a <b></b><top></top>',
  );
  expect(content(' <b/> ', { strip })).toBe('<b></b>');
});

test('every document on the way to a file is among its referrers', () => {
  const { references } = merged(`<r>${include('href="a/relay.xml"')}</r>`);
  expect(references[1].referrers).toEqual([`${BASE}main.xml`, `${BASE}a/relay.xml`]);
});

test('files with the same DOCTYPE share one reading of the DTD', () => {
  const files = {
    'd.dtd': '<!ENTITY e "text"><!ATTLIST a k CDATA "v">',
    'a.xml': '<!DOCTYPE a SYSTEM "d.dtd"><a>&e;</a>',
    'b.xml': '<!DOCTYPE b SYSTEM "d.dtd"><b><a>&e;</a></b>',
    'c.xml': '<!DOCTYPE a SYSTEM "d.dtd" [<!ENTITY e "own">]><a>&e;</a>',
  };
  const body = ['a', 'b', 'c'].map((name) => include(`href="${name}.xml"`)).join('');
  expect(content(body, { files })).toBe('<a k="v">text</a><b><a k="v">text</a></b><a k="v">own</a>');
  expect(merged(`<r>${body}</r>`, { files }).references.filter(({ purpose }) => purpose === 'dtd')).toHaveLength(2);
});

test.each([
  [include('href="gone.xml"'), /cannot include gone.xml: gone.xml does not exist/],
  [include('href="top.xml" xpointer="gone"'), /"gone" selects nothing/],
  [include('href="top.xml" xpointer="element(/1"'), /not well-formed/],
  [include('href="top.xml" parse="html"'), /parse must be/],
  [include('href="top.xml" parse="text" xpointer="a"'), /cannot be used with parse="text"/],
  [include(''), /needs an href or an xpointer/],
  [include('xpointer="element(/1)"', ''), /includes itself/],
  [`<xi:include ${XI} href="top.xml"><xi:fallback/><xi:fallback/></xi:include>`, /a single xi:fallback/],
  [`<xi:fallback ${XI}/>`, /must be a child of xi:include/],
])('%s is refused', (body, message) => {
  const tree = new Tree();
  const error = errorOf(() => content(`\n ${body}`, { tree }));
  expect(error).toMatchObject({ code: 'XINCLUDE_FAILED', uri: `${BASE}main.xml`, line: 2, column: 2 });
  expect(error.message).toMatch(message);
  expect([tree.count, tree.documents]).toEqual([1, []]);
});

test.each([
  ['href="bad.xml"', 'XML_MALFORMED', 'bad.xml', 1],
  ['href="loop.xml"', 'XINCLUDE_FAILED', 'loop.xml', 2],
  ['href="latin.txt" parse="text"', 'XML_ENCODING', 'latin.txt', 1],
  ['href="control.txt" parse="text"', 'XML_MALFORMED', 'control.txt', 2],
])('no fallback hides the fault in %s', (attributes, code, file, line) => {
  const files = { ...FILES, 'main.xml': '<r/>' };
  expect(errorOf(() => content(include(attributes, ''), { files }))).toMatchObject({ code, uri: BASE + file, line });
});

test('the result must have one root element', () => {
  expect(errorOf(() => merged(include('href="plain.txt" parse="text"'))).message).toMatch(/exactly one element/);
});

test('endless and doubling inclusions meet a limit', () => {
  const chain = (copies, last) => (uri) => {
    const level = Number(/\d+/.exec(uri)[0]);
    return `<a>${level === last ? '' : include(`href="${level + 1}.xml"`).repeat(copies)}</a>`;
  };
  const limitOf = (files) => errorOf(() => content(include('href="0.xml"'), { files })).limit;
  expect(limitOf(chain(1))).toBe('importDepth');
  expect(limitOf(chain(10, 12))).toBe('entityBytes');
});
