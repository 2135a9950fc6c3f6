import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { makeFolder, startOrigin } from '../../library/helpers.js';
import { expressionSheet, outcomeOf } from './results.js';

const FILES = {
  'a.xml': '<a> <b xml:id="k">PRIVATE</b> </a>',
  'bad.xml': '<a>',
  'lines.txt': 'one\r\ntwo\n\nfour\r',
  'latin.txt': Buffer.from('é', 'latin1'),
  'wide.txt': Buffer.from('\uFEFFé', 'utf16le'),
  'control.txt': 'a\u0001',
  'data.json': '\uFEFF{"k": ["PRIVATE"]}',
  'parts/1.xml': '<one/>',
  'parts/2.json': '2',
  'parts/3.txt': 'three',
  'parts/deeper/4.xml': '<four',
};

/** The value of an expression in a stylesheet that lies beside `FILES`. */
function valueBesideFiles(expression, { declarations, source, options } = {}) {
  const path = makeFolder(FILES);
  const stylesheet = { text: expressionSheet(expression, declarations), baseURI: path('main.xsl') };
  return outcomeOf(stylesheet, source?.(path), options);
}

test.each([
  ["doc('a.xml') is doc('parts/../a.xml'), doc('a.xml') is document('a.xml')", 'true() true()'],
  [
    "doc-available('a.xml'), doc-available('bad.xml'), doc-available('%'), doc-available(())",
    'true() false() false() false()',
  ],
  ["doc('missing.xml')", { error: 'FODC0002' }],
  ["doc('%gg')", { error: 'FODC0005' }],
  ["document(('a.xml#k', 'a.xml#other', 'a.xml')) ! name()", '"" "b"'],
  ["document('bad.xml')", { error: 'FODC0002' }],
  ["name(document('')/*)", '"xsl:stylesheet"'],
  ["document('2.json', doc('parts/1.xml'))", { error: 'FODC0002' }],
  ["unparsed-text-lines('lines.txt')", '"one" "two" "" "four"'],
  ["unparsed-text('latin.txt', 'iso-8859-1'), unparsed-text('wide.txt', 'iso-8859-1')", '"é" "é"'],
  ["unparsed-text('latin.txt')", { error: 'FOUT1190' }],
  ["unparsed-text('control.txt')", { error: 'FOUT1190' }],
  ["unparsed-text('lines.txt#a')", { error: 'FOUT1170' }],
  ["('latin.txt', 'lines.txt', 'missing') ! unparsed-text-available(.)", 'false() true() false()'],
  ["json-doc('data.json')?k?1", '"PRIVATE"'],
  ["collection('parts')", '<one/> 2.0e0 "three"'],
  ["collection('parts?select=*.xml;recurse=yes;on-error=ignore') is doc('parts/1.xml')", 'true()'],
  ["collection('parts?recurse=yes')", { error: 'FODC0002' }],
  ["collection('parts?colour=red')", { error: 'FODC0004' }],
  ['collection()', { error: 'FODC0002' }],
  ["uri-collection('parts?match=[12].*') ! substring-after(., 'parts/')", '"1.xml" "2.json"'],
])('%s', async (expression, expected) => {
  expect(await valueBesideFiles(expression)).toEqual(expected);
});

test('the source is the document of its own URI, and documents are stripped', async () => {
  const declarations = '<xsl:strip-space elements="a"/>';
  const source = (path) => ({ file: path('parts/1.xml') });
  const expression = "doc('parts/1.xml') is /, count(doc('a.xml')/a/node())";
  expect(await valueBesideFiles(expression, { declarations, source })).toBe('true() 1');
});

test('documents that are parsed from strings leave the text of others as it was', async () => {
  const expression = "(1 to 3) ! (parse-xml('<a>x' || . || '</a>'), doc('a.xml')//b) ! string()";
  expect(await valueBesideFiles(expression)).toBe('"x1" "PRIVATE" "x2" "PRIVATE" "x3" "PRIVATE"');
});

test('document() fetches all its addresses together', async () => {
  const waiting = [];
  const answerTogether = (response) => {
    if (waiting.push(response) === 3) for (const each of waiting) each.end('<a/>');
  };
  const { url } = await startOrigin({ '*': answerTogether });
  expect(await outcomeOf(expressionSheet(`count(document((1 to 3) ! ('${url}/' || .)))`))).toBe('3');
});

describe('rights', () => {
  const WAYS = {
    doc: (folder) => `string(doc('${folder}/a.xml')//b)`,
    document: (folder) => `string(document('${folder}/a.xml')//b)`,
    'unparsed-text': (folder) => `substring(unparsed-text('${folder}/a.xml'), 19, 7)`,
    'json-doc': (folder) => `json-doc('${folder}/data.json')?k?1`,
    collection: (folder) => `string(collection('${folder}?select=a.xml;on-error=ignore')//b)`,
    'parse-xml': (folder) => `string(parse-xml('<!DOCTYPE x [<!ENTITY e SYSTEM "${folder}/a.xml">]><x>&e;</x>')//b)`,
  };
  const caught = (stylesheet) =>
    stylesheet.replace(/<xsl:sequence [^>]*"\/>/, '<xsl:try>$&<xsl:catch>caught</xsl:catch></xsl:try>');

  test.each(Object.entries(WAYS))('only a local stylesheet reads a file with %s()', async (_name, write) => {
    const path = makeFolder(FILES);
    const folder = pathToFileURL(path()).href;
    const text = caught(expressionSheet(write(folder))).replace('<xsl:template', `$& xml:base="${folder}/main.xsl"`);
    const local = { text, baseURI: path('main.xsl') };
    const denied = { error: 'ACCESS_DENIED' };
    expect(await outcomeOf(local)).toBe('"PRIVATE"');
    expect(await outcomeOf(text)).toEqual(denied);
    expect(await outcomeOf({ url: (await startOrigin({ '/': text })).url })).toEqual(denied);
    expect(await outcomeOf(local, '<r/>', { access: { readFiles: false } })).toEqual(denied);
  });

  test('what may not be read is not available', async () => {
    const { url, requests } = await startOrigin({ '/': '<a/>' });
    const expression = `('a.xml', '${url}/') ! (doc-available(.), unparsed-text-available(.))`;
    const options = { access: { readFiles: false, network: false } };
    expect(await valueBesideFiles(expression, { options })).toBe('false() false() false() false()');
    expect(requests).toEqual([]);
  });

  test('a limit is no answer to whether a document is available', async () => {
    const options = { limits: { elementDepth: 20 } };
    const { url } = await startOrigin({ '/': `${'<a>'.repeat(30)}${'</a>'.repeat(30)}` });
    expect(await valueBesideFiles(`doc-available('${url}/')`, { options })).toEqual({ error: 'LIMIT_EXCEEDED' });
  });

  test("in a stylesheet of version 1.0, a source that is not local supplies no local file's address", async () => {
    const path = makeFolder(FILES);
    const source = `<r>${pathToFileURL(path('a.xml'))}</r>`;
    const text = expressionSheet('string(document(r)//b)');
    const run = (version) => outcomeOf({ text: text.replace('3.0', version), baseURI: path('main.xsl') }, source);
    expect(await run('1.0')).toEqual({ error: 'ACCESS_DENIED' });
    expect(await run('2.0')).toBe('"PRIVATE"');
  });

  test('the environment is for a local stylesheet that may read any file', async () => {
    vi.stubEnv('XSLTKIT_TEST_SECRET', 'PRIVATE');
    onTestFinished(() => vi.unstubAllEnvs());
    const expression =
      "('XSLTKIT_TEST_SECRET', 'constructor') ! environment-variable(.), exists(available-environment-variables())";
    expect(await valueBesideFiles(expression)).toBe('"PRIVATE" true()');
    expect(await valueBesideFiles(expression, { options: { access: { readFiles: ['/'] } } })).toBe('false()');
    expect(await outcomeOf(expressionSheet(expression))).toBe('false()');
  });
});
