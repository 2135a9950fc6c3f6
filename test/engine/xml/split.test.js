import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ResourcePending } from '../../../engine/base/resource.js';
import { Tree } from '../../../engine/tree/tree.js';
import { RecordSplitter } from '../../../engine/xml/split/splitter.js';
import { BASE, canonical, environmentWith, errorOf, parse, split } from './support.js';

/** Longer than what is read before the first record is given. */
const PADDING = `<!--${'padding\r\n'.repeat(500)}-->`;
const CHUNK_SIZES = [1, 2, 3, 7, 64, 4099, 1 << 16];

test.each([
  ['/r/a', '1 5'],
  ['a', '1 3 4 5'],
  ['//a', '1 3 4 5'],
  ['g/a', '3'],
  ['/r/g//a', '3 4'],
  ['p:a', '5'],
  ['{urn:p}a', '5'],
  ['/r/Q{}a', '1'],
  ['/*/p:*', '5'],
  ['/a', ''],
])('the path %s', (path, expected) => {
  const text = '<r xmlns:p="urn:p"><a n="1"><a n="2"/></a><g><a n="3"/><h><a n="4"/></h></g><p:a n="5"/></r>';
  expect(
    split(text, path)
      .map((record) => /n="(\d)"/.exec(record)[1])
      .join(' '),
  ).toBe(expected);
});

test.each(['', '/', 'a/', 'a[1]', '@id', 'a///b', 'a b', '../a'])('"%s" is not a path', (path) => {
  expect(errorOf(() => split('<a/>', path)).code).toBe('INVALID_ARGUMENT');
});

test('a record has the namespaces, entities and defaults of the file, however the file is cut', () => {
  const text = `<!DOCTYPE r [<!ENTITY e "<b>é]></b>"><!ATTLIST a k CDATA "d"><!ATTLIST g xmlns:q CDATA "urn:q">]>
    <r xmlns="urn:r">${PADDING}<![CDATA[<a>]]><?p <a>?><g t="/>"><a t='">'>&e;<!--</a>--><![CDATA[</a>]]>\r\n𝒳</a
    ><a xmlns="" q:k="1"/></g><a><aa/></a></r><!--end-->\n`;
  for (const chunkSize of CHUNK_SIZES) {
    expect(split(text, 'a', { chunkSize })).toEqual([
      '<a k="d" t="&quot;&gt;" xmlns="urn:r" xmlns:q="urn:q"><b>é]&gt;</b><!--</a>-->&lt;/a&gt;&#10;𝒳</a>',
      '<a k="d" q:k="1" xmlns:q="urn:q"></a>',
      '<a k="d" xmlns="urn:r"><aa></aa></a>',
    ]);
  }
});

test.each([
  ['UTF-8', '𝒳é', true],
  ['UTF-16LE', '𝒳é', true],
  ['UTF-16BE', '𝒳é', false],
  ['UTF-32LE', '𝒳é', true],
  ['Shift_JIS', '表示ソ', false],
  ['GB18030', '𝒳数', false],
  ['windows-1252', '€é', false],
])('a file in %s', (encoding, word, addBOM) => {
  const text = `<?xml version="1.0" encoding="${encoding}"?><r>${PADDING}${`<a>${word}</a>`.repeat(9)}</r>`;
  for (const chunkSize of CHUNK_SIZES) {
    expect(split(iconv.encode(text, encoding, { addBOM }), 'a', { chunkSize })).toEqual(
      Array(9).fill(`<a>${word}</a>`),
    );
  }
});

test.each([
  '<a>é<b></a><a/></r>',
  '<a/>é <a x=1/></r>',
  '<a/>\r<g>\n</h></r>',
  '<a>&e;</a></r>',
  'é&e;</r>',
  '<a/></r>\n<r/>',
  '<a/></r>text',
  '<a/><g>',
  '<a>text',
  '<a x="<a/></r>',
  '<a/><!-- </r>',
  '<a/><',
  '<u:g/></r>',
  '<a>\uFFFE</a></r>',
])('the fault in %j has the message and place that it has in the whole file', (rest) => {
  const text = `<r>${PADDING}<a>é</a>${rest}`;
  const { code, message, line, column } = errorOf(() => parse(text));
  for (const chunkSize of CHUNK_SIZES) {
    expect(errorOf(() => split(text, 'a', { chunkSize }))).toMatchObject({ code, message, line, column });
  }
});

test('records inside entities are found, in order', () => {
  const files = { 'part.xml': '<a>2</a><g><a> <b/></a></g>' };
  const text = '<!DOCTYPE r [<!ENTITY part SYSTEM "part.xml">]><r><a>1</a>&part;<a>3</a></r>';
  expect(split(text, 'a', { files, strip: () => true })).toEqual([
    '<a>1</a>',
    '<a>2</a>',
    '<a><b></b></a>',
    '<a>3</a>',
  ]);
});

test('XInclude applies inside a record', () => {
  const text = '<r xmlns:x="http://www.w3.org/2001/XInclude"><a><x:include href="t" parse="text"/></a></r>';
  expect(split(text, 'a', { files: { t: 'text' }, parse: { xinclude: true } })[0]).toMatch(/>text<\/a>$/);
});

test('the limit on input applies to each record, and that on expansion to all of them', () => {
  const limits = { inputBytes: 10_000, entityBytes: 5000, elementDepth: 5 };
  expect(split(`<r>${'<a>x</a>'.repeat(3000)}</r>`, 'a', { limits, chunkSize: 512 })).toHaveLength(3000);
  const long = errorOf(() => split(`<r>\n<a>${'x'.repeat(20_000)}</a></r>`, 'a', { limits, chunkSize: 512 }));
  expect(long).toMatchObject({ limit: 'inputBytes', line: 2, column: 1 });
  const expanding = `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(1000)}">]><r>${'<a>&e;</a>'.repeat(9)}</r>`;
  expect(errorOf(() => split(expanding, 'a', { limits })).limit).toBe('entityBytes');
  expect(errorOf(() => split('<g>'.repeat(6), 'a', { limits })).limit).toBe('elementDepth');
});

test('it goes on after waiting for a DTD, and gives a record before the file ends', () => {
  const environment = environmentWith({ files: { 'r.dtd': '<!ENTITY e "text">' } });
  const { load } = environment.loader;
  environment.loader.load = () => {
    environment.loader.load = load;
    throw new ResourcePending(Promise.resolve());
  };
  const splitter = new RecordSplitter('a', { uri: `${BASE}main.xml` }, environment);
  splitter.write(Buffer.from(`<!DOCTYPE r SYSTEM "r.dtd"><r><a>&e;</a>${PADDING}`));
  expect(() => splitter.next()).toThrow(ResourcePending);
  const tree = new Tree();
  expect(canonical(tree, splitter.next().read(tree, environment))).toBe('<a>text</a>');
  expect(splitter.next()).toBeUndefined();
});
