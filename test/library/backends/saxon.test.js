import { readFileSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../engine/base/limits.ts';
import { xmlSource } from '../../../engine/xml/parse.ts';
import { saxonBackend } from '../../../library/backends/saxon/backend.ts';
import { Host } from '../../../library/run/host.ts';
import { listing, makeFolder } from '../cache/folder.js';
import { load as loadWith, rule, sheet, TEXT, value } from './support.js';

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const load = (stylesheet, options) => loadWith(stylesheet, { engine: 'saxon', ...options });
const apply = async (stylesheet, source = '<a/>', options = {}) =>
  (await load(stylesheet, options)).transformToXML(source);
const sample = (name) => ({ file: new URL(`../../../samples/${name}`, import.meta.url) });
const result = (attributes, body) => `<xsl:result-document ${attributes}>${body}</xsl:result-document>`;

test('it runs a 3.0 stylesheet with groups, maps and result documents', async () => {
  const path = makeFolder();
  await (await load(sample('orders-by-currency.xsl'))).transformToURI(sample('orders.xml'), path('all.xml'));
  expect(listing(path())).toEqual(['EUR.json', 'GBP.json', 'all.xml']);
  expect(readFileSync(path('all.xml'), 'utf8')).toContain('<currency name="Euro">29.5</currency>');
  expect(JSON.parse(readFileSync(path('EUR.json'), 'utf8'))).toEqual({ orders: ['007', '008'] });
});

describe('result documents', () => {
  test('keep their hrefs, methods and encodings', async () => {
    const body =
      result('href="../é {name(*)}.txt" method="text" encoding="koi8-r"', 'Да') +
      result('href="in/b" format="page"', '<html><head/><p>€→</p></html>') +
      result('method="text"', 'main');
    const host = new Host({ engine: 'saxon' });
    const stylesheet = await host.compile(
      sheet(`<xsl:output name="page" method="html" encoding="windows-1252"/>${rule(body)}`),
    );
    const { bytes, format, secondary } = await host.run(stylesheet, '<a/>', { collectSecondary: true });
    expect([Buffer.from(bytes).toString(), format.method]).toEqual(['main', 'text']);
    expect(secondary.map(({ href, format }) => `${href} ${format.mediaType}`)).toEqual([
      '../é a.txt text/plain',
      'in/b text/html',
    ]);
    expect(iconv.decode(Buffer.from(secondary[0].bytes), 'koi8-r')).toBe('Да');
    expect(iconv.decode(Buffer.from(secondary[1].bytes), 'win1252')).toMatch(/charset=windows-1252.*€&#8594;/s);
  });

  test('are not written when the run fails or the rules forbid it', async () => {
    const path = makeFolder();
    const twice = await load(sheet(rule(result('href="b"', '1') + result('href="./b"', '2'))));
    await expect(twice.transformToURI('<a/>', path('out'))).rejects.toThrow('XTDE1490');
    const outside = await load(sheet(rule(result('href="../b"', '1'))));
    await expect(outside.transformToURI('<a/>', path('in/out'))).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
    expect(listing(path())).toEqual([]);
  });
});

describe('an encoding that saxon-js lacks', () => {
  const koi8 = (body, more = '') => apply(sheet(`<xsl:output encoding="koi8-r" ${more}/>${rule(body)}`));

  test('gets character references where they mean something', async () => {
    expect(await koi8('<o k="→">Д😀<c>a→b</c></o>', 'cdata-section-elements="c"')).toBe(
      '<?xml version="1.0" encoding="koi8-r"?><o k="&#8594;">Д&#128512;<c><![CDATA[a]]>&#8594;<![CDATA[b]]></c></o>',
    );
  });

  test.each([
    ['<xsl:comment>→</xsl:comment>'],
    ['<é/>'],
    ['<o é="1"/>'],
    ['→', 'method="text"'],
    ['<script>→</script>', 'method="html"'],
  ])('and an error in %s', async (body, more) => {
    await expect(koi8(body, more)).rejects.toMatchObject({ code: 'OUTPUT_INVALID' });
  });
});

test('parameters take their declared types', async () => {
  const declared =
    '<xsl:param name="i" as="xs:integer"/><xsl:param name="p:d" xmlns:p="urn:p" as="xs:date"/><xsl:param name="x" as="xs:integer*"/>';
  const processor = await load(
    sheet(TEXT + declared + rule(value('$i + 1, year-from-date($Q{urn:p}d), $x')), '3.0', XS),
  );
  processor.setParameter('', 'i', 2);
  processor.setParameter('urn:p', 'd', '2026-03-21');
  processor.setParameter('', 'x', { xpath: '1 to 2' });
  expect(await processor.transformToXML('<a/>')).toBe('3 2026 1 2');
});

test('reads text, JSON and itself, and can recover from a missing file', async () => {
  const reads =
    "unparsed-text('t.txt'), json-doc('j.json')?k, doc-available('none'), doc-available('t.txt'), name(document('')/*)";
  const path = makeFolder({
    's.xsl': sheet(TEXT + rule(value(reads))),
    't.txt': '\uFEFFé',
    'j.json': Buffer.from('\uFEFF{"k":1}', 'utf16le'),
  });
  expect(await apply({ file: path('s.xsl') })).toBe('é 1 false false xsl:stylesheet');
  expect(await apply(sheet(TEXT + rule(value("name(document('')/*)"))))).toBe('xsl:stylesheet');
});

test.each([
  [value('$none'), 'UNKNOWN_VARIABLE', 'XPST0008'],
  ['<xsl:if/>', 'STYLESHEET_INVALID', 'XTSE0010'],
  ['<xsl:call-template name="none"/>', 'UNKNOWN_TEMPLATE', 'XTSE0650'],
  [value('xs:integer(name(*))'), 'TRANSFORM_FAILED', 'FORG0001'],
])('%s fails with its place and both codes', async (body, code, standard) => {
  const failure = {
    code,
    line: 4,
    column: 2,
    excerpt: expect.stringContaining(body),
    message: expect.stringContaining(standard),
  };
  await expect(apply(sheet(rule(`\n\n ${body}`), '3.0', XS))).rejects.toMatchObject(failure);
});

describe('JavaScript', () => {
  const JS = 'xmlns:js="http://saxonica.com/ns/globalJS"';

  test('is open to a local file', async () => {
    const path = makeFolder({ 's.xsl': sheet(TEXT + rule(value("js:parseInt('12')")), '3.0', JS) });
    expect(await apply({ file: path('s.xsl') })).toBe('12');
  });

  test.each([
    value("js:parseInt('1')"),
    `<o k="{js:parseInt('1')}"/>`,
    value("Q{http://saxonica.com/ns/interactiveXSLT}eval('1')"),
    value("function-lookup (: :) (QName('a', 'b'), 1)"),
    value('transform#1'),
    `<xsl:evaluate xpath="'1'"/>`,
    `<xsl:value-of _select="{'1'}"/>`,
  ])('is closed to other stylesheets: %s', async (body) => {
    await expect(load(sheet(rule(body), '3.0', JS))).rejects.toMatchObject({ code: 'ACCESS_DENIED', line: 2 });
  });

  test('is not suspected in ordinary text', async () => {
    expect(await apply(sheet(TEXT + rule('<g transform="a">transform (js:x)</g>'), '3.0', JS))).toBe(
      'transform (js:x)',
    );
  });
});

test('the stored form is used until a module changes or the entry is unfit', async () => {
  const path = makeFolder({
    'main.xsl': sheet(`<xsl:import href="part.xsl"/>${TEXT}`),
    'part.xsl': sheet(rule('one')),
  });
  const read = (uri) => ({ uri, bytes: readFileSync(new URL(uri)) });
  const environment = {
    loader: { load: ({ href }) => read(href) },
    limits: DEFAULT_LIMITS,
    habits: {},
    parse: {},
    report() {},
  };
  const entries = new Map();
  let puts = 0;
  const store = { get: (key) => entries.get(key), put: (key, bytes) => entries.set(key, bytes) && puts++ };
  function run() {
    const compiled = saxonBackend.compile(xmlSource(read(`file://${path('main.xsl')}`)), environment, { store });
    const source = xmlSource({ uri: '', bytes: Buffer.from('<a/>') });
    let text = '';
    const sink = { write: (chunk) => (text += Buffer.from(chunk)) };
    compiled.run({ source, parameters: new Map(), environment, destination: { sink } });
    return `${text} ${puts}`;
  }
  expect([run(), run()]).toEqual(['one 1', 'one 1']);
  writeFileSync(path('part.xsl'), sheet(rule('two')));
  expect([run(), run()]).toEqual(['two 2', 'two 2']);
  const [key] = entries.keys();
  entries.set(key, Buffer.from('{"version":0}'));
  expect(run()).toBe('two 3');
  entries.set(key, entries.get(key).subarray(0, 50));
  expect(run()).toBe('two 4');
});

test('warnings of the compiler and trace() are messages', async () => {
  const messages = [];
  const onMessage = ({ kind, text }) => messages.push(`${kind} ${text}`);
  await apply(sheet(rule(value("count(div), trace(1, 'label')"))), '<a/>', { onMessage });
  expect(messages).toEqual([
    expect.stringMatching(/^warning .*child::div/s),
    expect.stringMatching(/^message .*label/),
  ]);
});
