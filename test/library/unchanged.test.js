import { writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { Recent } from '../../engine/base/recent.js';
import { readDocument } from '../../engine/xml/document.js';
import { readSubset } from '../../engine/xml/dtd/subset.js';
import {
  COPY,
  failureOf,
  listening,
  makeFolder,
  processorFor,
  textSheet,
  transform,
  valueSheet,
  xmlSheet,
} from './helpers.js';

vi.mock('../../engine/xml/document.js', { spy: true });
vi.mock('../../engine/xml/dtd/subset.js', { spy: true });

const timesParsed = (name) => readDocument.mock.calls.filter(([, file]) => file.uri.endsWith(name)).length;

describe('an external DTD', () => {
  const FILES = {
    'r.dtd': `<!ENTITY % kind "plain"><!ENTITY % part SYSTEM "part/part.ent">%part;
      <!ENTITY inner "outer"><!ENTITY % list '<!ATTLIST r kind CDATA "%kind;" text CDATA "&inner;">'>%list;
      <!NOTATION n SYSTEM "n"><!ENTITY picture SYSTEM "a.png" NDATA n><!ENTITY file SYSTEM "part/file.txt">`,
    'part/part.ent': '<!ENTITY e "one">',
    'part/file.txt': 'first',
  };
  const source = (path, subset = '', content = '&e;', name = 'doc.xml') => ({
    text: `<!DOCTYPE r SYSTEM "r.dtd"${subset && ` [${subset}]`}><r>${content}</r>`,
    baseURI: path(name),
  });
  const USUAL = '<r kind="plain" text="outer">one</r>';

  test('is parsed once for documents that do not adapt it', async () => {
    const path = makeFolder(FILES);
    expect(await transform(COPY, source(path))).toBe(USUAL);
    readSubset.mockClear();
    expect(await transform(COPY, source(path, '', '&e;', 'other.xml'))).toBe(USUAL);
    expect(readSubset).toHaveBeenCalledTimes(0);
    expect(await transform(COPY, source(path, '<!ENTITY e "own">'))).toBe(USUAL.replace('one', 'own'));
    expect(readSubset).toHaveBeenCalledTimes(1);
  });

  test("gives way to each document's internal subset, and keeps none of it", async () => {
    const path = makeFolder({ ...FILES, 'other.ent': '<!ENTITY e "other">' });
    const cases = [
      ['<!ENTITY % kind "a">', '<r kind="a" text="outer">one</r>'],
      ['<!ENTITY % kind "b">', '<r kind="b" text="outer">one</r>'],
      ['<!ENTITY inner "inner">', '<r kind="plain" text="inner">one</r>'],
      ['<!ENTITY % part SYSTEM "other.ent">', '<r kind="plain" text="outer">other</r>'],
      ['<!ATTLIST r text CDATA "own" more CDATA "m">', '<r text="own" more="m" kind="plain">one</r>'],
    ];
    for (const [subset, expected] of [...cases, ...cases]) {
      expect(await transform(COPY, source(path, subset))).toBe(expected);
      expect(await transform(COPY, source(path))).toBe(USUAL);
    }
    const picture = valueSheet("unparsed-entity-uri('picture')");
    expect(await transform(picture, source(path))).toMatch(/\/a\.png$/);
    expect(await transform(picture, source(path, '<!ENTITY picture "text">'))).toBe('');
  });

  test('follows a change in any of its files', async () => {
    const path = makeFolder(FILES);
    const text = () => transform(valueSheet('.'), source(path, '', '&e; &file;'));
    expect([await text(), await text()]).toEqual(['one first', 'one first']);
    writeFileSync(path('part/part.ent'), '<!ENTITY e "two">');
    expect(await text()).toBe('two first');
    writeFileSync(path('part/file.txt'), 'later');
    expect(await text()).toBe('two later');
    writeFileSync(path('r.dtd'), '<!ENTITY e "e"><!ENTITY file "f">');
    expect(await text()).toBe('e f');
  });

  test('is held to the rules and limits of each call, and warns each time', async () => {
    const path = makeFolder({ ...FILES, 'only/r.dtd': '<!ENTITY % part SYSTEM "../part/part.ent">%part;' });
    const inner = source(path, '', '&e;', 'only/doc.xml');
    expect(await transform(COPY, inner)).toBe('<r>one</r>');
    for (let round = 0; round < 2; round++) {
      const { texts, options } = listening();
      expect(await transform(COPY, inner, { ...options, access: { readFiles: [path('only')] } })).toBe('<r/>');
      expect(texts[0]).toMatch(/%part; was not read: .* outside the folders/);
    }
    expect(await transform(COPY, source(path))).toBe(USUAL);
    const failure = await failureOf(transform(COPY, source(path), { limits: { entityBytes: 100 } }));
    expect(failure.code).toBe('LIMIT_EXCEEDED');
  });
});

describe('a document that every run reads', () => {
  const TABLE = `<!DOCTYPE t [<!ATTLIST i id ID #IMPLIED d CDATA "default"><!ENTITY more SYSTEM "sub/more.xml">]>
    <t xmlns:n="urn:n"> <i id="a" n:x="é">one &amp; <!--c--></i> &more; </t>`;
  const FILES = { 'table.xml': TABLE, 'sub/more.xml': '<i id="b">near.xml</i>', 'sub/near.xml': '<near/>' };
  const BODY = `<xsl:copy-of select="r"/><xsl:for-each select="document('table.xml')">
    <xsl:copy-of select=". | id('a')"/><xsl:copy-of select="document(id('b'))"/></xsl:for-each>`;

  test('is parsed twice, and then gives the same beside any source', async () => {
    const path = makeFolder({ ...FILES, 'style.xsl': xmlSheet(BODY, '<xsl:strip-space elements="t"/>') });
    const processor = await processorFor({ file: path('style.xsl') });
    const first = await processor.transformToXML('<r/>');
    expect(first).toMatch(/<i id="a" n:x="é" d="default">one &amp; <!--c--><\/i><i id="b".*<near\/>/);
    for (const size of [5000, 1, 70_000, 3]) {
      const source = `<r xmlns:m="urn:m">${'<x>&lt;</x>'.repeat(size)}</r>`;
      expect(await processor.transformToXML(source)).toBe(first.replace('<r/>', source));
    }
    expect(timesParsed(path('table.xml'))).toBe(2);
  });

  test('follows a change in itself or in what it includes, and warns each time', async () => {
    const style = textSheet(`<xsl:value-of select="normalize-space(document('table.xml'))"/>`);
    const path = makeFolder({ ...FILES, 'style.xsl': style });
    const { texts, options } = listening();
    const processor = await processorFor({ file: path('style.xsl') }, options);
    const thrice = async (expected) => {
      for (let run = 0; run < 3; run++) expect(await processor.transformToXML('<r/>')).toBe(expected);
    };
    await thrice('one & near.xml');
    writeFileSync(path('sub/more.xml'), '<i id="b">away.xml</i>');
    await thrice('one & away.xml');
    writeFileSync(path('table.xml'), '<!DOCTYPE t SYSTEM "missing.dtd"><t>new</t>');
    await thrice('new');
    expect(texts).toHaveLength(3);
  });
});

test('what is kept has a bound, and the least recently used goes first', () => {
  const recent = new Recent(100);
  for (const key of ['a', 'b']) recent.set(key, key, 40);
  recent.get('a');
  recent.set('c', 'c', 40);
  recent.set('d', 'd', 101);
  expect(['a', 'b', 'c', 'd'].map((key) => recent.get(key))).toEqual(['a', undefined, 'c', undefined]);
});
