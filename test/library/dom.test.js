import { DOMImplementation, DOMParser, XMLSerializer } from '@xmldom/xmldom';
import { describe, expect, test } from 'vitest';
import { COPY, failureOf, processorFor, sheet, textSheet, transform, valueSheet, xmlSheet } from './helpers.js';

const parse = (text) => new DOMParser().parseFromString(text, 'text/xml');
const serialize = (node) => new XMLSerializer().serializeToString(node);
const toDoc = async (stylesheet, source = '<r/>') => (await processorFor(stylesheet)).transformToDoc(source);
const RICH = '<?p d?><r xmlns="urn:d" xmlns:a="urn:a" a:n="1" xml:lang="en">x &amp; 😀<!--c--><b xmlns=""/><a:c/></r>';

describe('a DOM as input', () => {
  test('is read as its text would be, as a source or a stylesheet', async () => {
    expect(await transform(parse(COPY), parse(`<?xml version="1.0"?>\n${RICH}`))).toBe(await transform(COPY, RICH));
  });

  test('may be an element, which keeps the namespaces around it', async () => {
    const element = parse('<r xmlns:a="urn:a" xmlns:b="urn:b"><a:e t="b:x">in</a:e><after/></r>').documentElement
      .firstChild;
    expect(await transform(valueSheet("concat(name(*), ' ', */namespace::b, ' ', count(//*))"), element)).toBe(
      'a:e urn:b 1',
    );
  });

  test('has adjacent text joined and white space stripped', async () => {
    const source = parse('<r><a>x<![CDATA[<y>]]>z</a> </r>');
    expect(
      await transform(valueSheet('concat(count(//text()), //text())', '<xsl:strip-space elements="r"/>'), source),
    ).toBe('1x<y>z');
  });

  test('may be built without the namespace methods', async () => {
    const document = new DOMImplementation().createDocument(null, '');
    const root = document.appendChild(document.createElement('r'));
    root.setAttribute('xmlns', 'urn:d');
    root.setAttribute('xmlns:a', 'urn:a');
    root.appendChild(document.createElement('a:e')).setAttribute('a:n', '1');
    root.appendChild(document.createElement('e'));
    expect(await transform(COPY, document)).toBe('<r xmlns="urn:d" xmlns:a="urn:a"><a:e a:n="1"/><e/></r>');
  });

  test.each([
    [(document) => document.createElement('a:e'), /prefix "a" is not declared/],
    [(document) => document.createTextNode('\0'), /U\+0000/],
  ])('is refused if XML cannot hold it', async (make, message) => {
    const document = parse('<r/>');
    document.documentElement.appendChild(make(document));
    expect(await failureOf(transform(COPY, document))).toMatchObject({
      code: 'XML_MALFORMED',
      message: expect.stringMatching(message),
    });
  });
});

describe('DOM nodes as a parameter', () => {
  const list = `<xsl:for-each select="$p">[<xsl:value-of select="concat(name(..), '/', name(), '=', .)"/>]</xsl:for-each>`;

  test('keep their places, in document order and without repeats', async () => {
    const processor = await processorFor(textSheet(list, '<xsl:param name="p"/>'));
    const document = parse('<r><a n="1">x<![CDATA[y]]></a><!--c--><a>z</a></r>');
    const [first, comment, second] = Array.from(document.documentElement.childNodes);
    const run = (value) => {
      processor.setParameter('', 'p', value);
      return processor.transformToXML('<r/>');
    };
    expect(await run(document)).toBe('[/=xyz]');
    expect(await run(document.getElementsByTagName('a'))).toBe('[r/a=xy][r/a=z]');
    const mixed = [second, comment, first.lastChild, first.firstChild, first.getAttributeNode('n'), second];
    expect(await run(mixed)).toBe('[a/n=1][a/=xy][r/=c][r/a=z]');
    expect(await run(document.createTextNode('alone'))).toBe('[/=alone]');
  });
});

describe('transformToDoc', () => {
  test('gives the result tree', async () => {
    const document = await toDoc(COPY, RICH);
    expect(serialize(document)).toBe(RICH);
    expect(document.documentElement.getAttributeNS('urn:a', 'n')).toBe('1');
    expect(document.getElementsByTagNameNS('urn:a', 'c')).toHaveLength(1);
  });

  test('does so for the html method too, with the doctype', async () => {
    const output = '<xsl:output method="html" doctype-public="-//X//EN" doctype-system="x.dtd"/>';
    const document = await toDoc(sheet(`${output}<xsl:template match="/"><html><br/></html></xsl:template>`));
    expect(serialize(document)).toBe('<!DOCTYPE html PUBLIC "-//X//EN" "x.dtd"><html><br/></html>');
  });

  test.each([
    [textSheet('a &lt; b'), '<result>a &lt; b</result>'],
    [xmlSheet('<a/><b/>'), '<result><a/><b/></result>'],
    [xmlSheet(''), '<result/>'],
    [xmlSheet('<xsl:text> </xsl:text><a/>'), '<a/>'],
  ])('wraps what is not one element', async (stylesheet, expected) => {
    expect(serialize(await toDoc(stylesheet))).toBe(expected);
  });

  test('and back, 9,000 deep', async () => {
    const document = await toDoc(COPY, `${'<a>'.repeat(9000)}${'</a>'.repeat(9000)}`);
    expect(await transform(valueSheet('count(//a)'), document)).toBe('9000');
  });
});

describe('JavaScript functions', () => {
  const SOURCE = '<r><a n="1">x</a><a n="2">y</a></r>';
  const call = (select, f, declarations) =>
    transform(valueSheet(select, declarations), SOURCE, { functions: { 'urn:f': { f } } });

  test('get JavaScript values, and a fragment as its text', async () => {
    const fragment = '<xsl:variable name="v"><b>t</b></xsl:variable>';
    expect(await call("f:f('s', 1.5, true(), $v)", (...values) => JSON.stringify(values), fragment)).toBe(
      '["s",1.5,true,"t"]',
    );
  });

  test('get a node-set as DOM nodes in their document, or as its string', async () => {
    const describeAll = (nodes) => nodes.map((node) => `${node.parentNode.nodeName}${node.getAttribute('n')}`).join();
    expect(await call('f:f(//a)', describeAll)).toBe('r1,r2');
    expect(await call('f:f(//@n, /none, //namespace::*)', (...sets) => sets.join('|'))).toBe(
      '1||http://www.w3.org/XML/1998/namespace',
    );
  });

  test('may return the nodes that they got, or new ones, or nothing', async () => {
    expect(await call('concat(f:f(//a), count(f:f(//a) | //a))', (nodes) => nodes.toReversed())).toBe('x2');
    expect(await call('f:f()/n/@v', () => parse('<n v="new"/>'))).toBe('new');
    expect(await call('f:f()/@v', () => parse('<m><n v="new"/></m>').documentElement.childNodes)).toBe('new');
    expect(await call("concat('[', f:f(), ']')", () => {})).toBe('[]');
  });

  test('are named in either way, and are available', async () => {
    const select = "concat(f:g(), function-available('f:g'), function-available('f:constructor'))";
    expect(await transform(valueSheet(select), '<r/>', { functions: { '{urn:f}g': () => 1 } })).toBe('1truefalse');
    expect(await transform(valueSheet(select), '<r/>', { functions: { '{urn:f}g': () => 2 } })).toBe('2truefalse');
  });

  test.each([
    [() => JSON.parse('{'), /\{urn:f\}f threw/],
    [() => Promise.reject(new Error('late')), /returned a Promise/],
    [() => ({}), /returned an Object/],
  ])('fail at the place of the call', async (body, message) => {
    expect(await failureOf(call('f:f()', body))).toMatchObject({
      code: 'EXTENSION_FAILED',
      line: 1,
      message: expect.stringMatching(message),
    });
  });
});
