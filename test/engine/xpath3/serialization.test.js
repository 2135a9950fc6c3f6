import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { makeFolder } from '../../library/helpers.js';
import { CASES as FUNCTION_CASES } from './format-cases.js';
import { expressionSheet, outcomeOf, processor3, sheet3 } from './results.js';
import { CASES, CHARACTER_MAP } from './serialization-cases.js';

describe.each(Object.entries(CASES))('%s', (_method, cases) => {
  test.each(cases)('%s', async (_title, attributes, content, expected) => {
    const output = `<xsl:output ${attributes.replace('output-version', 'version')}/>`;
    expect(await outcomeOf(sheet3(content, CHARACTER_MAP + output))).toEqual(expected);
    const instruction = `<xsl:result-document ${attributes}>${content}</xsl:result-document>`;
    expect(await outcomeOf(sheet3(instruction, CHARACTER_MAP))).toEqual(expected);
  });
});

describe.each(Object.entries(FUNCTION_CASES))('%s()', (_name, cases) => {
  test.each(cases)('%s', async (expression, expected) => {
    expect(await outcomeOf(expressionSheet(expression))).toEqual(expected);
  });
});

test.each([
  ['encoding="utf-16"', 'feff00e9'],
  ['encoding="utf-16" byte-order-mark="no"', '00e9'],
  ['encoding="utf-16le"', 'e900'],
  ['byte-order-mark="yes"', 'efbbbfc3a9'],
  ['encoding="latin1" byte-order-mark="yes"', 'e9'],
])('writes the bytes for %s', async (attributes, bytes) => {
  const path = makeFolder();
  const processor = await processor3(sheet3('é', `<xsl:output method="text" ${attributes}/>`));
  await processor.transformToURI('<r/>', path('out'));
  expect(readFileSync(path('out'), 'hex')).toBe(bytes);
  expect(await processor.transformToXML('<r/>')).toMatch(/^\uFEFF?é$/);
});

test('indents and wraps a result of many chunks as it does a short one', async () => {
  const long = 'x'.repeat(80);
  const rows = (count) =>
    sheet3(
      `<a><xsl:for-each select="1 to ${count}"><xsl:text> </xsl:text><b c="${long}" d="é"/></xsl:for-each></a>`,
      '<xsl:output indent="yes" omit-xml-declaration="yes"/>',
    );
  expect(await outcomeOf(rows(5000))).toBe(`<a>${`\n   <b c="${long}"\n      d="é"/>`.repeat(5000)}\n</a>\n`);
});

test('adds no white space within pre, even after a comment or another pre', async () => {
  const content = '<pre><b/><xsl:comment/><pre/><p/></pre>';
  expect(await outcomeOf(sheet3(content, '<xsl:output method="html"/>'))).toBe(
    '<pre><b></b><!----><pre></pre><p></p></pre>',
  );
});

test("another method from the caller does not take the stylesheet's version", async () => {
  const stylesheet = sheet3('<br/>', '<xsl:output method="html" version="5.0"/>');
  expect(await outcomeOf(stylesheet, '<r/>', { output: { method: 'xml', omitXmlDeclaration: true } })).toBe('<br/>');
});

test('reads and writes JSON of any depth', async () => {
  const json = "string-join(((1 to 50000) ! '[', (1 to 50000) ! ']'))";
  const ways = [
    "serialize(parse-json(.), map{'method': 'json'})",
    "serialize(parse-json(.), map{'method': 'adaptive'})",
  ];
  const expression = `${json} ! ((${ways}, xml-to-json(json-to-xml(.))) ! (. = ${json}))`;
  expect(await outcomeOf(expressionSheet(expression))).toBe('true() true() true()');
});

test('says where a string is not JSON or XML', async () => {
  const run = async (expression) => (await processor3(expressionSheet(expression))).transformToXML('<r/>');
  await expect(run(`parse-json('[1,' || codepoints-to-string(10) || ' x]')`)).rejects.toThrow('its line 2, column 2');
  await expect(run(`parse-xml('<a><b></a>')`)).rejects.toThrow('its line 1, column 7');
});
