import { expect, test } from 'vitest';
import { query, XSLTProcessor } from '../../../library/index.ts';
import { toJson } from './support.js';

test.each([
  ['<a id="007">\n <b>1.50</b>\n <c/>\n <b> </b>\n</a>', {}, '{"a":{"@id":"007","b":["1.50"," "],"c":""}}'],
  ['<a k="1">x<!--c--><?p?><![CDATA[y]]></a>', {}, '{"a":{"@k":"1","#text":"xy"}}'],
  ['<a>x<b/>y</a>', {}, '{"a":{"#text":"xy","b":""}}'],
  ['<a><b>1</b></a>', { arrays: ['b', 'a'] }, '{"a":{"b":["1"]}}'],
  ['<a><b>1</b></a>', { root: 'a' }, '{"b":"1"}'],
  ['<a><b>1</b></a>', { root: 'other' }, '{"a":{"b":"1"}}'],
  ['<__proto__><__proto__>1</__proto__></__proto__>', {}, '{"__proto__":{"__proto__":"1"}}'],
  ['<a_x0020_b><_x0041_/></a_x0020_b>', {}, '{"a b":{"_x0041_":""}}'],
  [
    '<p:a xmlns:p="P" xmlns="D"><b xmlns="" p:c="1"/></p:a>',
    {},
    '{"p:a":{"@xmlns:p":"P","@xmlns":"D","b":{"@xmlns":"","@p:c":"1"}}}',
  ],
  ['<a k="1"><![CDATA[<]]></a>', { preset: 'underscore' }, '{"a":{"_attributes":{"k":"1"},"_cdata":"<"}}'],
  ['<a k="1">x</a>', { preset: 'at' }, '{"a":{"@attributes":{"k":"1"},"@value":"x"}}'],
  ['<a k="1">x</a>', { preset: 'at-text' }, '{"a":{"@k":"1","@":"x"}}'],
])('%j with %j', async (xml, json, expected) => {
  expect(await toJson(xml, json)).toBe(expected);
});

test('an element that is named as a special key is refused', async () => {
  const failure = { code: 'OUTPUT_INVALID', line: 2 };
  await expect(toJson('<a>\n<_value/></a>', { preset: 'underscore' })).rejects.toMatchObject(failure);
});

test('a deep document does not overflow the stack', async () => {
  const json = await toJson(`${'<a>'.repeat(10_000)}${'</a>'.repeat(10_000)}`);
  expect(json).toBe(`${'{"a":'.repeat(10_000)}""${'}'.repeat(10_000)}`);
});

test('an inner element keeps the namespaces around it', async () => {
  const results = await query('<a xmlns:p="P"><p:b k="1"/></a>', '//p:b | //@k', { as: 'json' });
  expect(results).toEqual(['{"p:b":{"@xmlns:p":"P","@k":"1"}}', '"1"']);
});

test('a result with several elements is an object of them, indented by default', async () => {
  const processor = new XSLTProcessor({ output: { method: 'json' } });
  await processor.importStylesheet(`<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
    <xsl:template match="/"><a>1</a><a>2</a></xsl:template></xsl:stylesheet>`);
  expect(await processor.transformToXML('<x/>')).toBe(`${JSON.stringify({ a: ['1', '2'] }, null, 2)}\n`);
});
