/** The values for 1.0 are xsltproc's where a stylesheet has no EXSLT. */
import { describe, expect, test } from 'vitest';
import { Host } from '../../../library/run/host.ts';
import { makeFolder } from '../cache/folder.js';
import { apply, rule, sheet, TEXT, value } from './support.js';

const STRINGS = 'xmlns:str="http://exslt.org/strings"';
const TOKENS = TEXT + rule(`<xsl:for-each select="str:tokenize(a/@tags, ',')">${value('.')};</xsl:for-each>`);
const SOURCE = '<a tags="red,green"><i>one</i><i>three</i></a>';
const CLIENT = { nativeOnly: 'ask the operator' };

async function run(stylesheet, options = {}, source = SOURCE) {
  const messages = [];
  const onMessage = ({ text }) => messages.push(text);
  const host = new Host({ ...options, onMessage });
  const compiled = await host.compile(stylesheet);
  const { bytes } = await host.run(compiled, source);
  return { engine: compiled.compiled.engine, text: Buffer.from(bytes).toString(), messages };
}

describe('a stylesheet that is only labelled 2.0 or 3.0', () => {
  const FIRST = sheet(TEXT + rule(value('a/i')), '2.0');

  test.each([{}, CLIENT, { engine: 'native', xsltVersion: '3.0' }])('runs as 3.0 with %j', async (options) => {
    expect(await run(FIRST, options)).toEqual({ engine: 'native', text: 'one three', messages: [] });
  });

  test.each([{ engine: 'native' }, { xsltVersion: '1.0' }, { compat: 'libxslt' }])(
    'runs as 1.0 with %j',
    async (options) => {
      expect(await run(FIRST, options)).toEqual({ engine: 'native', text: 'one', messages: [] });
    },
  );

  test('runs as 1.0 when 3.0 does not compile it, and warns each time', async () => {
    const stylesheet = sheet(TEXT + rule(value("'1' + 2")), '2.0');
    const expected = { engine: 'native', text: '3', messages: [expect.stringMatching(/runs as 1.0.*XPTY0004/)] };
    expect(await run(stylesheet)).toEqual(expected);
    expect(await run(stylesheet)).toEqual(expected);
    expect(await new Host().check(stylesheet)).toEqual([]);
  });

  test('runs as 1.0 for a source that 3.0 refuses, with each message and each byte once', async () => {
    const long = 'x'.repeat(300_000);
    const stylesheet = sheet(
      TEXT + rule(`<xsl:message>here</xsl:message>${long}${value('string-length(a/i)')}`),
      '2.0',
    );
    expect(await run(stylesheet)).toMatchObject({
      text: `${long}3`,
      messages: [expect.stringContaining('XPTY0004'), 'here'],
    });
    expect(await run(stylesheet, {}, '<a><i>four</i></a>')).toMatchObject({ text: `${long}4`, messages: ['here'] });
  });
});

test.each(['$b', 'upper-case($b)'])('a check lists all the errors of a 2.0 stylesheet with %s', async (second) => {
  const errors = await new Host().check(
    sheet(`${rule(value('$a'))}\n<xsl:template name="t">${value(second)}</xsl:template>`, '2.0'),
  );
  expect(errors).toMatchObject([2, 3].map((line) => ({ code: 'UNKNOWN_VARIABLE', standardCode: 'XPST0008', line })));
});

test.each([
  '<xsl:sequence select="1"/>',
  '<xsl:value-of select="i" separator=","/>',
  '<xsl:value-of>text</xsl:value-of>',
  '<o><xsl:attribute name="k" select="1"/></o>',
  '<o k="{if (a) then 1 else 2}"/>',
  '<o xsl:expand-text="yes">{1}</o>',
  value('upper-case(.)'),
  value('a/name()'),
])('a stylesheet with %s never falls back on 1.0', async (body) => {
  const failing = run(sheet(rule(body + value('string-length(a/i)'))), CLIENT);
  await expect(failing).rejects.toMatchObject({ code: 'XPATH_TYPE', standardCode: 'XPTY0004' });
});

test.each([
  ['<xsl:variable name="v" as="element()" select="//i"/><xsl:copy-of select="$v"/>', 'TRANSFORM_FAILED', 'XTTE0570'],
  ['<xsl:sequence select="1"/><o k="{1"/>', 'STYLESHEET_INVALID', 'XTSE0350'],
])('%s has the code that saxon-js gives it', async (body, code, standardCode) => {
  for (const options of [CLIENT, { engine: 'saxon' }])
    await expect(run(sheet(rule(body)), options)).rejects.toMatchObject({ code, standardCode });
});

describe('the extensions of saxon-js', () => {
  const using = (body) => ({
    text: sheet(TEXT + rule(body), '3.0', 'xmlns:js="http://saxonica.com/ns/globalJS"'),
    baseURI: import.meta.url,
  });
  const CALL = value("js:parseInt('42px')");

  test('keep a stylesheet on that engine, or refuse it to a client', async () => {
    expect(await run(using(CALL))).toEqual({ engine: 'saxon', text: '42', messages: [] });
    await expect(run(using(CALL), CLIENT)).rejects.toMatchObject({ code: 'ACCESS_DENIED', line: 2 });
  }, 60_000);

  test('do not count if they are only declared, or for a client if use-when leaves them out', async () => {
    expect(await run(using(value('1 to 2')))).toMatchObject({ engine: 'native', text: '1 2' });
    const guarded = using(`<xsl:if test="1" use-when="false()">${CALL}</xsl:if>x`);
    expect(await run(guarded, CLIENT)).toMatchObject({ engine: 'native', text: 'x' });
  });
});

describe('a 1.0 stylesheet with a later module', () => {
  const importing = (body, own = '', encoding = 'utf8') => {
    const main = sheet(`<xsl:import href="part.xsl"/>${TEXT}${own}`, '1.0', STRINGS);
    const part = Buffer.from(`\uFEFF<!-- ${sheet('', '1.0')} -->${sheet(body, '2.0')}`, encoding);
    return { file: makeFolder({ 'main.xsl': main, 'part.xsl': part })('main.xsl') };
  };
  const JOINED = rule('<xsl:value-of select="a/i" separator="+"/>');

  test.each(['utf8', 'utf16le'])('runs as 3.0 if the module needs it (%s)', async (encoding) => {
    expect(await run(importing(JOINED, '', encoding))).toEqual({ engine: 'native', text: 'one+three', messages: [] });
  });

  test('stays 1.0 if the module is only labelled', async () => {
    expect(await run(importing(rule(value('a/i'))))).toEqual({ engine: 'native', text: 'one', messages: [] });
  });

  test('stays 1.0, with a warning, if 3.0 refuses it', async () => {
    const expected = { text: 'red;green;', messages: [expect.stringContaining('runs as 1.0')] };
    expect(await run(importing(JOINED.replace('a/i', '1 to'), TOKENS))).toMatchObject(expected);
  });
});

describe.each(['saxon', 'xslt-processor'])('on the %s engine', (engine) => {
  const PAGE = '<html><body><br/></body></html>';

  test.each(['1.0', '4.0', '4.01'])('HTML may have the version %s', async (version) => {
    const page = (attributes) => sheet(`<xsl:output indent="no" ${attributes}/>${rule(PAGE)}`, '2.0');
    const expected = '<html><body><br></body></html>';
    expect(await apply(page(`method="html" version="${version}"`), '<a/>', { engine })).toBe(expected);
    expect(await apply(page(`version="${version}"`), '<a/>', { engine })).toBe(expected);
    expect(await apply(page(''), '<a/>', { engine, output: { method: 'html', version } })).toBe(expected);
  });

  test('xsl:sort goes by code point', async () => {
    const body = `<xsl:for-each select="r/i"><xsl:sort select="."/>${value('.')},</xsl:for-each>`;
    const source = '<r><i>Ab</i><i>😀</i><i>ﬁ</i><i>AW</i><i>a</i><i>B</i></r>';
    expect(await apply(sheet(TEXT + rule(body), '2.0'), source, { engine })).toBe('AW,Ab,B,a,ﬁ,😀,');
  });
});

test('on saxon-js, xsl:sort keeps its language and its numbers', async () => {
  const sorted = (items, how) =>
    `<xsl:for-each select="${items}"><xsl:sort select="." ${how}/>${value('.')},</xsl:for-each>`;
  const body = sorted("'B', 'a'", 'lang="en"') + sorted("'10', '9'", 'data-type="number"') + sorted('10, 9', '');
  expect(await apply(sheet(TEXT + rule(body)), '<a/>', { engine: 'saxon' })).toBe('a,B,9,10,9,10,');
});

test('on saxon-js, a result document may be HTML 4', async () => {
  const result = (href, how) =>
    `<xsl:result-document href="${href}" indent="no" ${how}><html><br/></html></xsl:result-document>`;
  const body =
    result('a', 'method="html" output-version="4.0"') +
    result('b', 'format="old"') +
    result('c', 'method="html" html-version="4.01"');
  const host = new Host({ engine: 'saxon' });
  const stylesheet = await host.compile(sheet(`<xsl:output name="old" method="html" version="4.0"/>${rule(body)}`));
  const { secondary } = await host.run(stylesheet, '<a/>', { collectSecondary: true });
  expect(secondary.map(({ bytes }) => Buffer.from(bytes).toString())).toEqual(Array(3).fill('<html><br></html>'));
});

test('on saxon-js in 1.0 mode, a node stands for a number', async () => {
  const calls = "format-number(a/@n, '0.00 m'), round(a/@n), floor(a/i), ceiling(a/@n), substring('abcdef', a/i)";
  const body = calls
    .split(/(?<=\)), /)
    .map(value)
    .join('|');
  const stylesheet = sheet(TEXT + rule(`${body}|<o>${value('round(1000000)')}</o>`), '1.0');
  expect(await apply(stylesheet, '<a n="4.1"><i>2</i><i>3</i></a>', { engine: 'saxon' })).toBe(
    '4.10 m|4|2|5|bcdef|1000000',
  );
});
