import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listing, makeFolder, startOrigin } from '../../library/helpers.js';
import { expressionSheet, inAttribute, outcomeOf, processor3, sheet3 } from './results.js';

const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const call = (inner, options = '') =>
  `transform(map{'stylesheet-text': ${literal(inner)}, 'source-node': /${options && `, ${options}`}})`;
const RAW = "'delivery-format': 'raw'";
const selecting = (expression, declarations) =>
  sheet3(`<xsl:sequence select="${inAttribute(expression)}"/>`, declarations);

describe('transform()', () => {
  test.each([
    ['gives a document', `${call(sheet3('<a/>'))}?output/a`, '<a/>'],
    [
      'gives a string',
      `${call(sheet3('<br/>'), "'delivery-format': 'serialized', 'serialization-params': map{'method': 'html'}")}?output`,
      '"<br>"',
    ],
    ['passes nodes as they are', `${call(selecting('r'), RAW)}?output is r`, 'true()'],
    [
      'gives a function that outlives the run',
      `${call(selecting('function() { $v }', '<xsl:variable name="v" select="name(*)"/>'), RAW)}?output()`,
      '"r"',
    ],
    [
      'takes parameters of any type',
      `${call(selecting('$p?1 + $s', '<xsl:param name="p"/><xsl:param name="s" static="yes"/>'), `${RAW}, 'stylesheet-params': map{xs:QName('p'): [2]}, 'static-params': map{xs:QName('s'): 3}`)}?output`,
      '5',
    ],
    [
      'strips the source for the inner stylesheet alone',
      `${call(selecting('count(r/node())', '<xsl:strip-space elements="r"/>'), RAW)}?output, count(r/node())`,
      '1 2',
    ],
    [
      'gives its trees IDs of their own',
      `(parse-xml('<a/>'), ${call(sheet3('<a/>'))}?output) ! generate-id() => distinct-values() => count()`,
      '2',
    ],
    ['keeps the errors of the inner stylesheet', call(selecting('1 div 0')), { error: 'FOAR0001' }],
    ['refuses two stylesheets', call(sheet3(''), "'stylesheet-location': 'a.xsl'"), { error: 'FOXT0002' }],
  ])('%s', async (_title, expression, expected) => {
    expect(await outcomeOf(expressionSheet(expression), '<r> <e/></r>')).toEqual(expected);
  });

  test('gathers further results, and writes none', async () => {
    const path = makeFolder();
    const inner = sheet3(
      '<xsl:for-each select="1 to 2"><xsl:result-document href="{.}.xml"><a n="{.}"/></xsl:result-document></xsl:for-each>',
    );
    const base = pathToFileURL(path('out')).href;
    const expression = `${call(inner, `'base-output-uri': '${base}'`)} ! (for $n in ('1', '2') return .(string(resolve-uri($n || '.xml', '${base}'))))`;
    expect(await outcomeOf({ text: expressionSheet(expression), baseURI: path('main.xsl') })).toBe(
      '<a n="1"/> <a n="2"/>',
    );
    expect(listing(path())).toEqual([]);
  });

  test("has its caller's rights, whatever base URI it is given", async () => {
    vi.stubEnv('XSLTKIT_TEST_SECRET', 'PRIVATE');
    onTestFinished(() => vi.unstubAllEnvs());
    const path = makeFolder({ 'a.txt': 'PRIVATE' });
    const claiming = (expression) =>
      expressionSheet(
        `${call(selecting(expression), `${RAW}, 'stylesheet-base-uri': '${pathToFileURL(path('inner.xsl'))}'`)}?output`,
      );
    const [reads, asks] = ["unparsed-text('a.txt')", "environment-variable('XSLTKIT_TEST_SECRET')"].map(claiming);
    for (const text of [reads, asks]) expect(await outcomeOf({ text, baseURI: path('main.xsl') })).toBe('"PRIVATE"');
    expect(await outcomeOf(reads)).toEqual({ error: 'ACCESS_DENIED' });
    expect(await outcomeOf(asks)).toBe('');
  });

  test('gives a remote stylesheet none of the rights of a local caller', async () => {
    const path = makeFolder({ 'a.txt': 'PRIVATE' });
    const { url } = await startOrigin({ '/': selecting(`unparsed-text('${pathToFileURL(path('a.txt'))}')`) });
    for (const option of [`'stylesheet-location': '${url}/'`, `'stylesheet-node': doc('${url}/')`]) {
      const text = expressionSheet(`transform(map{${option}, 'source-node': /})`);
      expect(await outcomeOf({ text, baseURI: path('main.xsl') })).toEqual({ error: 'ACCESS_DENIED' });
    }
  });

  test("has its caller's limits, and cannot recurse for ever", async () => {
    const options = { limits: { items: 100 } };
    const limited = { error: 'LIMIT_EXCEEDED' };
    expect(await outcomeOf(expressionSheet(call(selecting('reverse(1 to 200)'))), '<r/>', options)).toEqual(limited);
    const path = makeFolder({
      'main.xsl': expressionSheet("transform(map{'stylesheet-location': 'main.xsl', 'source-node': /})"),
    });
    expect(await outcomeOf({ file: path('main.xsl') })).toEqual(limited);
  });
});

describe('xsl:result-document', () => {
  const result = (href, content = '<a/>') => `<xsl:result-document href="${href}">${content}</xsl:result-document>`;

  async function filesOf(body, files) {
    const path = makeFolder(files);
    const processor = await processor3({
      text: sheet3(body, '<xsl:output method="text"/>'),
      baseURI: path('main.xsl'),
    });
    const failure = await processor.transformToURI('<r/>', path('out')).then(
      () => undefined,
      (error) => error.standardCode,
    );
    return failure ?? Object.fromEntries(listing(path()).map((name) => [name, readFileSync(path(name), 'utf8')]));
  }

  test.each([
    ['two spellings of one address', result('a') + result('b/../a')],
    ['the principal result, which is not empty', `x${result('')}`],
    ['the principal result by its name', `${result('out')}x`],
  ])('refuses %s', async (_title, body) => {
    expect(await filesOf(body)).toBe('XTDE1490');
  });

  test('knows where each result goes', async () => {
    const name = `<xsl:value-of select="replace(current-output-uri(), '^file:///.*/', '')"/>`;
    expect(await filesOf(name + result('a', name))).toEqual({ out: 'out', a: 'a' });
  });

  test('leaves a file as it was when its failure is caught', async () => {
    const body = `<xsl:try>${result('a', 'x<xsl:sequence select="error()"/>')}<xsl:catch>caught</xsl:catch></xsl:try>`;
    expect(await filesOf(body, { a: 'earlier' })).toEqual({ out: 'caught', a: 'earlier' });
  });

  test('takes parameters from a document before its attributes, if the document exists', async () => {
    const parameters = `<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization"><item-separator value="|"/></serialization-parameters>`;
    const using = (name) =>
      `<xsl:result-document href="${name}" parameter-document="{'${name}.xml'}" item-separator="-"><xsl:sequence select="1, 2"/></xsl:result-document>`;
    expect(await filesOf(using('a') + using('b'), { 'a.xml': parameters })).toMatchObject({ a: '1|2', b: '1-2' });
  });

  test('refuses a computed attribute that is not valid', async () => {
    expect(await filesOf('<xsl:result-document href="a" indent="{name(*)}"/>')).toBe('XTDE0030');
  });
});
