import { readFileSync } from 'node:fs';
import { DOMParser } from '@xmldom/xmldom';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { makeFolder } from '../cache/folder.js';
import { startOrigin } from '../remote/origin.js';
import { apply, load, rule, sheet, TEXT, value } from './support.js';

describe.each(['saxon', 'xslt-processor'])('%s', (engine) => {
  const one = (body) => sheet(body, '1.0');
  const options = { engine };

  test('sources and modules go through our parser', async () => {
    const path = makeFolder({
      'main é.xsl': one(`<xsl:import href="in/a.xsl"/>${TEXT}${rule('<xsl:call-template name="b"/>')}`),
      'in/a.xsl': `<!-- first -->${one('<xsl:include href="b.xsl"/>')}`,
      'in/b.xsl': `<!DOCTYPE x [<!ENTITY e "/a">]>${one(`<xsl:template name="b">${value('concat(&e;, /a/@k)')}</xsl:template>`)}`,
    });
    const processor = await load({ file: path('main é.xsl') }, options);
    const xml =
      '<?xml version="1.0" encoding="koi8-r"?><!DOCTYPE a [<!ENTITY e "Да"><!ATTLIST a k CDATA "!">]><a>&e;&amp;#65;</a>';
    expect(await processor.transformToXML({ bytes: iconv.encode(xml, 'koi8-r') })).toBe('Да&#65;!');
    expect(await processor.transformToXML({ a: 'object' })).toBe('object');
    await expect(processor.transformToXML('<a>\n</b>')).rejects.toMatchObject({
      code: 'XML_MALFORMED',
      line: 2,
      phase: 'source',
    });
  });

  test('parameters of every kind', async () => {
    const names = ['s', 'n', 'b', 'x', 'd', 'unset'];
    const declared = names.map((name) => `<xsl:param name="${name}" select="'-'"/>`).join('');
    const processor = await load(
      one(TEXT + declared + rule(value('concat($s, $n + 1, not($b), $x, $d/@k, $unset)'))),
      options,
    );
    const node = new DOMParser().parseFromString('<r><e/><e k="K"/></r>', 'text/xml').documentElement.lastChild;
    for (const [name, given] of Object.entries({
      s: '007',
      n: 1,
      b: false,
      x: { xpath: 'count(//b)' },
      d: node,
      other: 1,
    })) {
      processor.setParameter('', name, given);
    }
    expect(await processor.transformToXML('<a><b/><b/><b/></a>')).toBe('0072true3K-');
  });

  test('every destination', async () => {
    const stylesheet = one(`<xsl:output encoding="windows-1252"/>${rule('<p:o xmlns:p="P" k="é">€→</p:o>')}`);
    const processor = await load(stylesheet, options);
    const bytes = await processor.transformToBytes('<a/>');
    expect(iconv.decode(Buffer.from(bytes), 'win1252')).toMatch(
      /^<\?xml version="1.0" encoding="windows-1252"\?>.*k="é">€&#8594;</s,
    );
    expect(await processor.transformToXML('<a/>')).toContain('€&#8594;');
    const { documentElement } = await processor.transformToDoc('<a/>');
    expect([documentElement.namespaceURI, documentElement.getAttribute('k'), documentElement.textContent]).toEqual([
      'P',
      'é',
      '€→',
    ]);
    const target = makeFolder()('out.xml');
    expect(await processor.transformToURI('<a/>', target)).toBe(bytes.length);
    expect(readFileSync(target).equals(bytes)).toBe(true);
    const json = await apply(stylesheet, '<a/>', { engine, output: { method: 'json' } });
    expect(JSON.parse(json)).toEqual({ 'p:o': { '@xmlns:p': 'P', '@k': 'é', '#text': '€→' } });
    expect(await apply(stylesheet, '<a/>', { engine, output: { method: 'text', encoding: 'UTF-16' } })).toBe('€→');
  });

  test('messages, and a failed run leaves the output file alone', async () => {
    const messages = [];
    const body = rule('<xsl:message>one <b>two</b></xsl:message><o/><xsl:message terminate="yes">stop</xsl:message>');
    const processor = await load(one(body), { engine, onMessage: (message) => messages.push(message.text) });
    const target = makeFolder({ out: 'earlier' })('out');
    await expect(processor.transformToURI('<a/>', target)).rejects.toMatchObject({ code: 'TERMINATED', line: 2 });
    expect([messages, readFileSync(target, 'utf8')]).toEqual([['one two', 'stop'], 'earlier']);
  });

  test('an error names the module and the line', async () => {
    const path = makeFolder({
      'main.xsl': one('<xsl:import href="part.xsl"/>'),
      'part.xsl': one(rule(`<o>\r\n<!--\r\n-->a\r\n  <xsl:value-of\r\nselect="1 +"/></o>`)),
      'lost.xsl': one('\n<xsl:import href="none.xsl"/>'),
    });
    const place = { uri: expect.stringMatching(/part\.xsl$/), line: 5, column: 3 };
    await expect(apply({ file: path('main.xsl') }, '<a/>', options)).rejects.toMatchObject(place);
    await expect(load({ file: path('lost.xsl') }, options)).rejects.toMatchObject({ code: 'NOT_FOUND', line: 3 });
  });

  test('URLs are fetched by our loader', async () => {
    const origin = await startOrigin({
      '/main.xsl': one('<xsl:import href="part.xsl"/>'),
      '/part.xsl': one(TEXT + rule(`<xsl:message>once</xsl:message>${value("document('data.xml')/d")}`)),
      '/data.xml': '<d>far</d>',
    });
    const messages = [];
    const onMessage = ({ text }) => messages.push(text);
    expect(await apply({ url: `${origin.url}/main.xsl` }, '<a/>', { engine, onMessage })).toBe('far');
    expect([origin.paths(), messages]).toEqual([['/main.xsl', '/part.xsl', '/data.xml'], ['once']]);
  });

  test('the access rules hold', async () => {
    const path = makeFolder({ 'data.xml': '<d>near</d>' });
    const text = one(TEXT + rule(value(`document('file://${path('data.xml')}')/d`)));
    const local = { text, baseURI: path('main.xsl') };
    expect(await apply(local, '<a/>', options)).toBe('near');
    await expect(apply(text, '<a/>', options)).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
    await expect(apply(local, '<a/>', { engine, access: { readFiles: false } })).rejects.toMatchObject({
      code: 'ACCESS_DENIED',
    });
  });

  test('endless recursion and a time limit end the run', async () => {
    const call = '<xsl:call-template name="t"/>';
    const endless = one(`${rule(call)}<xsl:template name="t"><o>${call}</o></xsl:template>`);
    await expect(apply(endless, '<a/>', options)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    const loops = '<xsl:for-each select="//b">'.repeat(6) + value('.') + '</xsl:for-each>'.repeat(6);
    const slow = apply(one(rule(loops)), `<a>${'<b/>'.repeat(100)}</a>`, { engine, limits: { time: 50 } });
    await expect(slow).rejects.toMatchObject({ limit: 'time' });
  });

  test('one processor serves concurrent calls', async () => {
    const processor = await load(one(`${TEXT}<xsl:variable name="g" select="/a"/>${rule(value('$g'))}`), options);
    expect(await Promise.all(['1', '2', '3'].map((text) => processor.transformToXML(`<a>${text}</a>`)))).toEqual([
      '1',
      '2',
      '3',
    ]);
  });
});
