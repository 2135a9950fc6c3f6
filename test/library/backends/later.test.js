/** XSLT 2.0 and 3.0. The values are those that the specifications give. */
import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { Host } from '../../../library/run/host.ts';
import { makeFolder } from '../cache/folder.js';
import { apply, load, rule, sheet, TEXT, value } from './support.js';

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const INITIAL = '<xsl:template name="xsl:initial-template">initial</xsl:template>';

describe.each(['saxon', 'native'])('the start, on the %s engine,', (engine) => {
  const version = engine === 'saxon' ? '3.0' : '1.0';
  const templates =
    `<xsl:template name="p:main"><xsl:param name="n" select="7"/>${value('$n')}</xsl:template>` +
    `<xsl:template name="top">${value('name(*)')}</xsl:template><xsl:template match="a" mode="p:m">mode</xsl:template>`;
  const stylesheet = sheet(TEXT + INITIAL + templates + rule('rule'), version, 'xmlns:p="urn:p"');
  const start = async (options, source) => (await load(stylesheet, { engine, ...options })).transformToXML(source);

  test.each(['p:main', '{urn:p}main', 'Q{urn:p}main'])('may be the template %s', async (initialTemplate) => {
    expect(await start({ initialTemplate })).toBe('7');
  });

  test('has the source as its context', async () => {
    expect(await start({ initialTemplate: 'top' }, '<a/>')).toBe('a');
    expect(await start({ initialMode: 'p:m' }, '<a/>')).toBe('mode');
  });

  test('is xsl:initial-template when there is no source, or no rule', async () => {
    expect([await start({}), await start({}, null), await start({}, '<a/>')]).toEqual(['initial', 'initial', 'rule']);
    expect(await apply(sheet(TEXT + INITIAL, version), '<a/>', { engine })).toBe('initial');
  });

  test('must exist', async () => {
    await expect(start({ initialTemplate: 'tops' })).rejects.toMatchObject({
      code: 'UNKNOWN_TEMPLATE',
      hint: expect.stringContaining('top'),
    });
    await expect(start({ initialMode: 'none' }, '<a/>')).rejects.toThrow('none');
    await expect(start({ initialMode: 'q:m' }, '<a/>')).rejects.toMatchObject({ code: 'UNKNOWN_PREFIX' });
    await expect(start({ initialMode: 'p:m' })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    await expect(start({ initialMode: 'a b' })).rejects.toThrow('initialMode must be a name');
    await expect(start({ initialMode: 'p:m', initialTemplate: 'top' })).rejects.toThrow('not both');
  });
});

test('the xslt-processor engine says that it cannot start with a template', async () => {
  await expect(apply(sheet(INITIAL), '<a/>', { engine: 'xslt-processor' })).rejects.toThrow('initial-template');
});

describe.each(['auto', 'saxon'])('static parameters, on the %s engine,', (engine) => {
  const DRAFT = `<xsl:param name="draft" static="yes" select="'no'"/><xsl:param name="path" static="yes" select="'1'"/>`;
  const STEERED = sheet(
    TEXT + DRAFT + rule(`<xsl:text use-when="$draft = 'yes'">draft </xsl:text><xsl:value-of _select="{$path}"/>`),
  );
  const given = (processor, values) => {
    processor.clearParameters();
    for (const [name, each] of Object.entries(values)) processor.setParameter('', name, each);
    return processor.transformToXML('<a><y>why</y></a>');
  };

  test.each([false, true])('steer use-when and shadow attributes (stored: %s)', async (isStored) => {
    const processor = await load(
      { file: makeFolder({ 's.xsl': STEERED })('s.xsl') },
      { engine, cache: isStored && { directory: makeFolder()('cache') } },
    );
    expect(await given(processor, { draft: 'yes', path: 'a/y' })).toBe('draft why');
    expect(await given(processor, { path: `"it's"` })).toBe("it's");
    expect(await given(processor, {})).toBe('1');
  });

  test('may be required, typed and imported', async () => {
    const types =
      '<xsl:param name="n" static="yes" required="yes" as="xs:integer"/><xsl:param name="on" static="yes" as="xs:boolean" select="true()"/>';
    const body = rule(`${value('$n + 1')}<xsl:text use-when="$on">!</xsl:text>`);
    const path = makeFolder({
      'main.xsl': sheet(`<xsl:import href="part.xsl"/>${TEXT}${body}`),
      'part.xsl': sheet(types, '3.0', XS),
    });
    const file = { file: path('main.xsl') };
    const processor = await load(file, { engine });
    expect(await given(processor, { n: '2', on: 'false' })).toBe('3');
    expect(await given(processor, { n: 3, on: true })).toBe('4!');
    expect(await given(processor, { n: { xpath: '2 * 3' } })).toBe('7!');
    const standardCode = engine === 'saxon' ? 'XTDE0700' : 'XTDE0050';
    await expect(given(processor, {})).rejects.toMatchObject({ standardCode, phase: 'stylesheet' });
    expect(await new Host({ engine }).check(file)).toHaveLength(1);
    expect(await new Host({ engine }).check(file, new Map([['n', '1']]))).toEqual([]);
  });

  test("make no code of a client's value", async () => {
    const host = new Host({ engine, distrustsParameters: true });
    const stylesheet = await host.compile({ file: makeFolder({ 's.xsl': STEERED })('s.xsl') });
    const run = (path) => host.run(stylesheet, '<a>text</a>', { parameters: new Map([['path', path]]) });
    expect(Buffer.from((await run('/a')).bytes).toString()).toBe('text');
    await expect(run('string(1)')).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  });
});

function readingOn(engine, expression, files, options) {
  const path = makeFolder({
    ...files,
    'x/s.xsl': sheet(TEXT + rule(value(expression)), '3.0', 'xmlns:fn="http://www.w3.org/2005/xpath-functions"'),
  });
  return apply({ file: path('x/s.xsl') }, '<a/>', { engine, ...options?.(path) });
}

describe.each(['auto', 'saxon'])('unparsed-text(), on the %s engine,', (engine) => {
  const reading = (...values) => readingOn(engine, ...values);
  const FILES = {
    'x/a b.csv': iconv.encode('Søren;€\r\nb', 'cp1252'),
    'x/wide': iconv.encode('é', 'utf16le'),
    'x/marked': '\uFEFFé',
  };

  test.each([
    ["unparsed-text-lines('a b.csv', 'windows-1252')", 'Søren;€ b'],
    ["substring(fn:unparsed-text (: , :) ('a b.csv', concat('iso', '-8859-1')), 1, 5)", 'Søren'],
    ["'wide' => unparsed-text('utf-16le')", 'é'],
    ["unparsed-text('marked', 'iso-8859-1')", 'é'],
    [
      "unparsed-text-available('a b.csv', 'cp1252'), unparsed-text-available('a b.csv'), unparsed-text-available('wide', 'none')",
      'true false false',
    ],
    ["count(unparsed-text((), 'cp1252')), 'unparsed-text(1, 2)'", '0 unparsed-text(1, 2)'],
  ])('%s', async (expression, expected) => {
    expect(await reading(expression, FILES)).toBe(expected);
  });

  test('takes its encoding in value templates too', async () => {
    const body = `<o k="{{{unparsed-text('t', 'latin1')}}}" xsl:expand-text="yes">{unparsed-text('t', 'latin1')}</o>`;
    const path = makeFolder({ 's.xsl': sheet(rule(body)), t: Buffer.from([0xe9]) });
    expect(await apply({ file: path('s.xsl') }, '<a/>', { engine })).toContain('<o k="{é}">é</o>');
  });

  test.runIf(engine === 'saxon')('is quoted in an error as it was written', async () => {
    await expect(reading("unparsed-text('t', $none)")).rejects.toMatchObject({
      message: expect.stringContaining("{unparsed-text('t', $none)}"),
      line: 2,
    });
  });
});

describe.each(['auto', 'saxon'])('collection(), on the %s engine,', (engine) => {
  const reading = (...values) => readingOn(engine, ...values);
  const FILES = {
    'x/in/2.xml': '<p>two</p>',
    'x/in/1 é.xml': Buffer.from('<?xml version="1.0" encoding="latin1"?><p>\xe9</p>', 'latin1'),
    'x/in/deep/3.xml': '<p>three</p>',
    'x/in/.hidden.xml': '<p>no</p>',
    'x/in/j.json': '{"k": 1}',
    'x/in/t.txt': 'text',
    'x/bad/1.xml': '<p>',
    'x/bad/2.xml': '<p>good</p>',
    'out/o.xml': '<p>outside</p>',
  };

  test.each([
    ["collection('in?select=*.xml') ! string()", 'é two'],
    ["collection('in/?select=*.xml;recurse=yes') ! string()", 'é two three'],
    ["collection('in?select=*.json')?k, collection('in?match=t.*'), count(collection('in'))", '1 text 4'],
    ["collection('in?select=2.xml') is collection('in?select=2.xml')", 'true'],
    ["uri-collection('in?select=*.xml') ! replace(., '.*/', '')", '1%20%C3%A9.xml 2.xml'],
    ["collection('in?select=2.*') ! replace(document-uri(.), '.*/x/', '')", 'in/2.xml'],
    ["collection('bad?on-error=ignore')", 'good'],
  ])('%s', async (expression, expected) => {
    expect(await reading(expression, FILES)).toBe(expected);
  });

  test.each([
    ["collection('none')", 'NOT_FOUND'],
    ["collection('bad')", 'XML_MALFORMED'],
    ["collection('in?selct=*')", 'TRANSFORM_FAILED'],
    ["collection('../out')", 'ACCESS_DENIED'],
    ["uri-collection('../out')", 'ACCESS_DENIED'],
    ["collection('link')", 'ACCESS_DENIED'],
  ])('%s fails with %s', async (expression, code) => {
    const options = (path) => {
      symlinkSync(path('out'), path('x/link'));
      return { access: { readFiles: [path('x')] } };
    };
    await expect(reading(expression, FILES, options)).rejects.toMatchObject({ code });
  });

  test('lists uploaded files, and for an upload no local ones', async () => {
    const host = new Host({ engine, uploads: new Map([['in/a.xml', Buffer.from('<p>sent</p>')]]) });
    const run = async (uri) => host.run(await host.compile(sheet(TEXT + rule(value(`collection('${uri}')`)))), '<a/>');
    expect(Buffer.from((await run('in')).bytes).toString()).toBe('sent');
    await expect(run(pathToFileURL(makeFolder(FILES)('out')))).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  });
});

describe.each(['native', 'saxon', 'xslt-processor'])('document() of a 1.0 stylesheet on the %s engine', (engine) => {
  function prepare(expression) {
    const path = makeFolder({
      'xsl/s.xsl': sheet(
        TEXT +
          rule(`${value("document('own.xml')")}|<xsl:for-each select="${expression}">${value('.')}</xsl:for-each>`),
        '1.0',
      ),
      'xsl/own.xml': '<o>own</o>',
      'data/a.xml': '<a href="b.xml"><i href="b.xml"/><i href="c.xml"/></a>',
      'data/b.xml': '<b>b</b>',
      'data/c.xml': '<b>c</b>',
    });
    return [path, (source) => apply({ file: path('xsl/s.xsl') }, source, { engine })];
  }

  test.each([
    ['document(/a/@href)', 'own|b'],
    ['document(/a/i/@href)', 'own|bc'],
    ["document('c.xml', /a)", 'own|c'],
  ])('resolves %s against the source', async (expression, expected) => {
    const [path, run] = prepare(expression);
    expect(await run({ file: path('data/a.xml') })).toBe(expected);
  });

  test.each([
    'document(/a/@href)',
    'document(/a/i/@href)',
    "document('own.xml', /a)",
    "document(/a/@href, document(''))",
  ])('reads no file for a source that is not local: %s', async (expression) => {
    const [path, run] = prepare(expression);
    const href = pathToFileURL(path('xsl/own.xml')).href;
    const source = `<a xml:base="${href}" href="${href}"><i href="own.xml"/></a>`;
    await expect(run(source)).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  });
});
