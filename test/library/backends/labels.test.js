/** The values for 1.0 are xsltproc's where a stylesheet has no EXSLT. */
import { describe, expect, test, vi } from 'vitest';
import { Host } from '../../../library/run/host.ts';
import { makeFolder } from '../cache/folder.js';
import { apply, rule, sheet, TEXT, value } from './support.js';

const STRINGS = 'xmlns:str="http://exslt.org/strings"';
const TOKENS = TEXT + rule(`<xsl:for-each select="str:tokenize(a/@tags, ',')">${value('.')};</xsl:for-each>`);
const SOURCE = '<a tags="red,green"><i>one</i><i>three</i></a>';
const CLIENT = { nativeOnly: 'ask the operator' };

async function run(stylesheet, options = {}, source = SOURCE) {
  const messages = [];
  const onMessage = ({ text }) => text.includes('would run it') || messages.push(text);
  const host = new Host({ ...options, onMessage });
  const compiled = await host.compile(stylesheet);
  const { bytes } = await host.run(compiled, source);
  return { engine: compiled.compiled.engine, text: Buffer.from(bytes).toString(), messages };
}

describe('a stylesheet that is only labelled 2.0 or 3.0', () => {
  test('keeps the result of saxon-js', async () => {
    expect(await run(sheet(TEXT + rule(value('a/i')), '2.0'))).toEqual({
      engine: 'saxon',
      text: 'one three',
      messages: [],
    });
  });

  test('runs natively when saxon-js does not compile it, and warns each time', async () => {
    const expected = {
      engine: 'native',
      text: 'red;green;',
      messages: [expect.stringMatching(/runs as 1.0.*tokenize/)],
    };
    expect(await run(sheet(TOKENS, '2.0', STRINGS))).toEqual(expected);
    expect(await run(sheet(TOKENS, '2.0', STRINGS))).toEqual(expected);
    expect(await new Host().check(sheet(TOKENS, '2.0', STRINGS))).toEqual([]);
    await expect(run(sheet(TOKENS, '2.0', STRINGS), { engine: 'saxon' })).rejects.toThrow('XPST0017');
  });

  test('runs natively for a source that saxon-js refuses, with each message once', async () => {
    const stylesheet = sheet(TEXT + rule(`<xsl:message>here</xsl:message>${value('string-length(a/i)')}`), '2.0');
    expect(await run(stylesheet)).toMatchObject({ text: '3', messages: [expect.stringContaining('XPTY0004'), 'here'] });
    expect(await run(stylesheet, {}, '<a><i>four</i></a>')).toMatchObject({ text: '4', messages: ['here'] });
  });

  test('has all its errors listed by a check', async () => {
    const errors = await new Host().check(sheet(rule(value('$a') + value('$b')), '2.0'));
    expect(errors.map(({ code }) => code)).toEqual(['UNKNOWN_VARIABLE', 'UNKNOWN_VARIABLE']);
  });

  test('is native with libxslt compatibility, and for a client', async () => {
    const stylesheet = sheet(TEXT + rule(value('a/i')), '3.0');
    expect(await run(stylesheet, { compat: 'libxslt' })).toEqual({ engine: 'native', text: 'one', messages: [] });
    expect(await run(stylesheet, CLIENT)).toEqual({
      engine: 'native',
      text: 'one',
      messages: [expect.stringContaining('as 1.0')],
    });
  });

  test('may ask whether a later function is there', async () => {
    const body = `<xsl:if test="function-available('upper-case')">${value('upper-case(.)')}</xsl:if>done`;
    expect((await run(sheet(TEXT + rule(body), '2.0'), CLIENT)).text).toBe('done');
  });

  test('gets a hint when it is slow to compile', async () => {
    let seconds = 0;
    const clock = vi.spyOn(process, 'uptime').mockImplementation(() => (seconds += 2));
    const work = vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: 2e6, system: 0 });
    const texts = [];
    const onMessage = ({ text }) => texts.push(text);
    await apply(sheet(rule(value('1 to 2'))), '<a/>', { onMessage });
    await apply(sheet(rule(value('1 + 2'))), '<a/>', { onMessage });
    clock.mockRestore();
    work.mockRestore();
    expect(texts).toEqual([expect.stringContaining('--engine native')]);
  });
});

test.each([
  rule('<xsl:sequence select="1"/>'),
  rule('<xsl:value-of select="i" separator=","/>'),
  rule('<xsl:value-of>text</xsl:value-of>'),
  rule('<o><xsl:attribute name="k" select="1"/></o>'),
  rule('<o k="{if (a) then 1 else 2}"/>'),
  rule('<o xsl:expand-text="yes">{1}</o>'),
  rule(value('upper-case(.)')),
  rule(value("string-length('a', 'b')")),
  rule(value('a/name()')),
  '<xsl:template match="*" mode="#all"/>',
  '<xsl:template name="xsl:initial-template"/>',
  '<xsl:output method="json"/>',
])("a client's stylesheet is still refused for %s", async (body) => {
  await expect(run(sheet(body), CLIENT)).rejects.toMatchObject({
    code: 'ACCESS_DENIED',
    line: 2,
    hint: expect.stringContaining('1.0'),
  });
});

describe('a 1.0 stylesheet with a later module', () => {
  const importing = (body, own = '', encoding = 'utf8') => {
    const main = sheet(`<xsl:import href="part.xsl"/>${TEXT}${own}`, '1.0', STRINGS);
    const part = Buffer.from(`\uFEFF<!-- ${sheet('', '1.0')} -->${sheet(body, '2.0')}`, encoding);
    return { file: makeFolder({ 'main.xsl': main, 'part.xsl': part })('main.xsl') };
  };
  const JOINED = rule('<xsl:value-of select="a/i" separator="+"/>');

  test.each(['utf8', 'utf16le'])('goes to saxon-js if the module needs it (%s)', async (encoding) => {
    expect(await run(importing(JOINED, '', encoding))).toEqual({ engine: 'saxon', text: 'one+three', messages: [] });
  });

  test('stays native if the module is only labelled', async () => {
    expect(await run(importing(rule(value('a/i'))))).toEqual({ engine: 'native', text: 'one', messages: [] });
  });

  test('stays native, with a warning, if saxon-js refuses it', async () => {
    const expected = { text: 'red;green;', messages: [expect.stringContaining('separator')] };
    expect(await run(importing(JOINED, TOKENS))).toMatchObject(expected);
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
  expect(await apply(sheet(TEXT + rule(body)))).toBe('a,B,9,10,9,10,');
});

test('on saxon-js, a result document may be HTML 4', async () => {
  const result = (href, how) =>
    `<xsl:result-document href="${href}" indent="no" ${how}><html><br/></html></xsl:result-document>`;
  const body =
    result('a', 'method="html" output-version="4.0"') +
    result('b', 'format="old"') +
    result('c', 'method="html" html-version="4.01"');
  const host = new Host();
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
