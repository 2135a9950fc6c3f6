import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { failureOf, listing, makeFolder, processorFor, transform, XSL } from '../../library/helpers.js';

const NAMESPACES = `xmlns:r="http://xml.apache.org/xalan/redirect" xmlns:old="org.apache.xalan.xslt.extensions.Redirect"
  xmlns:saxon="http://icl.com/saxon" xmlns:xalan="http://xml.apache.org/xalan" xmlns:lxslt="http://xml.apache.org/xslt"
  extension-element-prefixes="r old saxon xalan lxslt"`;

const sheet = (output, body) =>
  `<xsl:stylesheet version="1.0" ${XSL} ${NAMESPACES}><xsl:output ${output}/><xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;

/** The further results, by name. */
async function written(output, body, options, files = {}) {
  const path = makeFolder(files);
  const processor = await processorFor({ text: sheet(output, body), baseURI: path('s.xsl') }, options);
  await processor.transformToURI('<r><i/><i/></r>', path('main'));
  const names = listing(path()).filter((name) => name.includes('.'));
  return Object.fromEntries(names.map((name) => [name, readFileSync(path(name), 'latin1')]));
}

const write = (file, content, more = '') => `<r:write file="${file}" ${more}>${content}</r:write>`;
const OPEN = '<r:open file="a.txt"/>';
const CLOSE = '<r:close file="a.txt"/>';

describe('redirect, as in Xalan 2.7', () => {
  test.each([
    ['writes between open and close add up', OPEN + write('a.txt', 1) + OPEN + write('a.txt', 2) + CLOSE, '12'],
    ['a write after close starts again', OPEN + write('a.txt', 1) + CLOSE + write('a.txt', 2), '2'],
    ['writes with no open replace each other', write('a.txt', 1) + write('a.txt', 2), '2'],
    ['a write inside another joins it', write('a.txt', `1${write('a.txt', 2)}3`), '123'],
    ['open alone empties the file', OPEN + CLOSE, ''],
    ['open may append', `<r:open file="a.txt" append="true"/>${write('a.txt', 1)}${CLOSE}`, 'old1'],
    ['an empty select leaves the name to file', write('a.txt', 1, `select="''"`), '1'],
    ['closing what is not open does nothing', CLOSE, 'old'],
  ])('%s', async (_, body, expected) => {
    expect(await written('method="text"', body, {}, { 'a.txt': 'old' })).toEqual({ 'a.txt': expected });
  });

  test('a file inherits xsl:output, and has one declaration', async () => {
    const body = OPEN + write('a.txt', '<p>é</p>') + write('a.txt', '<q/>') + CLOSE;
    const { 'a.txt': text } = await written('encoding="ISO-8859-1"', body);
    expect(text.replaceAll('\n', '')).toBe('<?xml version="1.0" encoding="ISO-8859-1"?><p>é</p><q/>');
  });

  test('a name inside another write still starts from the principal result', async () => {
    expect(await written('method="text"', write('o/a.txt', write('o/b.txt', 'b')))).toEqual({
      'o/a.txt': '',
      'o/b.txt': 'b',
    });
  });
});

test.each([
  ['is never closed', OPEN + write('a.txt', 1) + write('a.txt', 2)],
  ['is closed while it is written', OPEN + write('a.txt', `1${CLOSE}2`)],
])('nothing is lost from a file that %s', async (_, body) => {
  expect(await written('method="text"', body)).toEqual({ 'a.txt': '12' });
});

test('only so many files can be open', async () => {
  const text = sheet('', '<xsl:for-each select="//i"><r:open file="{position()}"/></xsl:for-each>');
  const path = makeFolder();
  const processor = await processorFor({ text, baseURI: path('s.xsl') });
  const error = await failureOf(processor.transformToURI(`<r>${'<i/>'.repeat(4097)}</r>`, path('main')));
  expect([error.code, listing(path())]).toEqual(['LIMIT_EXCEEDED', []]);
});

test('saxon:output inherits from the result around it, as in Saxon 6.5', async () => {
  const inner = '<saxon:output href="o/b.xml"><p><q>1</q><z>é</z></p></saxon:output>';
  const body = `<saxon:output href="o/a.xml" encoding="ISO-8859-1" cdata-section-elements="z">${inner}</saxon:output>`;
  const { 'o/b.xml': text } = await written('cdata-section-elements="q" omit-xml-declaration="yes"', body);
  expect(text).toBe('<p><q><![CDATA[1]]></q><z><![CDATA[é]]></z></p>');
});

test('under compat they inherit nothing and nest their names, as in xsltproc', async () => {
  const body = '<saxon:output href="o/a.xml"><a><old:write file="b.xml"><b/></old:write></a></saxon:output>';
  expect(await written('method="text"', body, { compat: 'libxslt' })).toEqual({
    'o/a.xml': '<?xml version="1.0"?>\n<a/>\n',
    'o/b.xml': '<?xml version="1.0"?>\n<b/>\n',
  });
});

test.each([
  ['xalan:indent-amount="4"', {}, '<a>\n    <b>\n        <c/>\n    </b>\n</a>'],
  ['lxslt:indent-amount="0"', {}, '<a>\n<b>\n<c/>\n</b>\n</a>'],
  ['saxon:indent-spaces="1"', {}, '<a>\n <b>\n  <c/>\n </b>\n</a>'],
  ['xalan:indent-amount="4"', { compat: 'libxslt' }, '<a>\n  <b>\n    <c/>\n  </b>\n</a>'],
])('%s with %j', async (attribute, options, expected) => {
  const output = `indent="yes" omit-xml-declaration="yes" ${attribute}`;
  expect(await transform(sheet(output, '<a><b><c/></b></a>'), '<r/>', options)).toBe(expected);
});

test('the width holds for HTML too', async () => {
  const text = sheet('method="html" xalan:indent-amount="3"', '<div><p>a</p></div>');
  expect(await transform(text)).toBe('<div>\n   <p>a</p>\n</div>');
});
