import { expect, test } from 'vitest';
import { ValueFlag } from '../../../engine/tree/kind.js';
import { baseUriOf } from '../../../engine/tree/location.js';
import { Tree } from '../../../engine/tree/tree.js';
import { BASE, canonical, errorOf, parse, read } from './support.js';

test.each([
  ['', 1, 1, /the document is empty/],
  ['\n<?xml version="1.0"?><a/>', 2, 1, /must be the very first thing.*remove the blank lines/],
  ['<?xml version=“1.0”?><a/>', 1, 15, /straight quotes/],
  ['<!doctype html><p>', 1, 1, /in capitals.*--html/],
  ['{"a": 1}', 1, 1, /read it as JSON/],
  ['<a>\n é<b></a>', 2, 6, /<\/a> does not match <b>, opened at line 2, column 3/],
  ['<a><b>', 1, 7, /ends inside <b>, opened at line 1, column 4/],
  ['<a>R&D</a>', 1, 5, /write a literal "&" as "&amp;"/],
  ['<a>&nbsp;</a>', 1, 4, /&nbsp; is not declared.*&#160;/],
  ['<a>1 < 2</a>', 1, 7, /write a literal "<" as "&lt;"/],
  ['<a>\x0c</a>', 1, 4, /U\+000C is not allowed/],
  ['<a b=1/>', 1, 6, /a straight quote around the value of b/],
  ['<a b="1" b="2"/>', 1, 10, /b is given twice/],
  ['<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>', 1, 1, /b in the namespace u is given twice/],
  ['<p:a/>', 1, 1, /the prefix "p" of <p:a> is not declared/],
  ['<a/>\n<b/>', 2, 1, /a second root element/],
  ['<!DOCTYPE a [<!ENTITY e "<b>">]>\n<a>&e;</a>', 2, 4, /the entity ends inside <b>.*in the text of &e;/],
  ['<!DOCTYPE a [<!ENTITY e "&f;"><!ENTITY f "&e;">]>\n<a b="&e;"/>', 2, 7, /"e" refers to itself/],
  ['<!DOCTYPE a [\n<!ELEMENT a (b,c|d)>]><a/>', 2, 1, /content model of a/],
])('%j is refused at %i:%i', (text, line, column, words) => {
  const error = errorOf(() => parse(text));
  expect(error).toMatchObject({ code: 'XML_MALFORMED', uri: `${BASE}main.xml`, line, column });
  expect(`${error.message} ${error.hint}`).toMatch(words);
});

const files = {
  'dtd/a.dtd': `<!ENTITY % on "INCLUDE"><!ENTITY % more SYSTEM "more.ent">
    <![%on;[ %more; ]]><![IGNORE[ <!ATTLIST a no CDATA "no"> ]]>
    <!ATTLIST a k ID #IMPLIED d NMTOKENS " x  y " xmlns:p CDATA #FIXED "urn:p">`,
  'dtd/more.ent': '<!ENTITY part SYSTEM "part.xml"><!ENTITY logo SYSTEM "logo.png" NDATA png><!ENTITY e "outer">',
  'dtd/part.xml': '<p:b/>',
  'bad.dtd': '\n <!ENTITY>',
};
const WITH_DTD = '<!DOCTYPE a SYSTEM "dtd/a.dtd" [<!ENTITY e "inner">]><a k=" id ">&e;&part;</a>';

test('a DTD gives entities, defaults, IDs and unparsed entities', () => {
  const { tree, root, warnings } = parse(WITH_DTD, { files });
  expect(canonical(tree, root)).toBe('<a d="x y" k="id" xmlns:p="urn:p">inner<p:b></p:b></a>');
  expect(tree.documentOf(root)).toMatchObject({
    ids: new Map([['id', root + 1]]),
    unparsedEntities: new Map([['logo', `${BASE}dtd/logo.png`]]),
  });
  expect(baseUriOf(tree, tree.count - 1)).toBe(`${BASE}dtd/part.xml`);
  expect(warnings).toEqual([]);
});

test('defaults and the external subset can be left out', () => {
  expect(read(WITH_DTD, { files, parse: { skipDefaultAttributes: true } })).toMatch(/^<a k="id" xmlns:p="urn:p">/);
  expect(read(WITH_DTD, { files, parse: { skipExternalDtd: true } })).toBe('<a k=" id ">inner</a>');
});

test('a missing DTD is a warning; a malformed one, or a missing entity, is an error', () => {
  const { tree, root, warnings } = parse('<!DOCTYPE a SYSTEM "gone.dtd">\n<a>1&e;2</a>');
  expect(canonical(tree, root)).toBe('<a>12</a>');
  expect(warnings).toMatchObject([
    { line: 1, text: 'the DTD was not read: gone.dtd does not exist' },
    { line: 2, column: 5, text: 'the entity &e; is not declared, so it is left out' },
  ]);
  expect(errorOf(() => parse('<!DOCTYPE a SYSTEM "bad.dtd"><a/>', { files }))).toMatchObject({
    uri: `${BASE}bad.dtd`,
    line: 2,
  });
  expect(errorOf(() => parse('<!DOCTYPE a [<!ENTITY e SYSTEM "gone">]><a>&e;</a>')).code).toBe('NOT_FOUND');
});

test('adjacent text is one node, which knows if it was all CDATA', () => {
  const { tree } = parse('<!DOCTYPE a [<!ENTITY e "a long text">]><a>1&e;<![CDATA[2]]>&#51;<b><![CDATA[4]]></b></a>');
  expect([tree.count, tree.value(3), tree.value(5)]).toEqual([6, '1a long text23', '4']);
  expect([3, 5].map((node) => tree.extra[node] & ValueFlag.Cdata)).toEqual([0, ValueFlag.Cdata]);
});

test('white space is stripped as the rule and xml:space say', () => {
  const text = '<a> <b> </b> <a xml:space="preserve"> <a> </a><a xml:space="default"> </a></a> x </a>';
  expect(read(text, { strip: ({ local }) => local === 'a' })).toBe(
    '<a><b> </b><a xml:space="preserve"> <a> </a><a xml:space="default"></a></a> x </a>',
  );
});

test('the input is left as it was, and so is the tree after an error', () => {
  const tree = new Tree();
  const { root } = parse('<a>&amp;\r\n</a>', { tree });
  expect(Buffer.from(tree.segments[0].original).toString()).toBe('<a>&amp;\r\n</a>');
  errorOf(() => parse('<b><c>', { tree }));
  expect([tree.count, tree.documents.length, canonical(tree, root)]).toEqual([4, 1, '<a>&amp;&#10;</a>']);
});
