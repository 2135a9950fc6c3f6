import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { transform, transformSync, XSLTProcessor } from '../../library/index.js';
import { COPY, makeFolder, sheet, startOrigin, textSheet, valueSheet, XSL } from './helpers.js';

const LATER = `<xsl:stylesheet version="2.0" ${XSL}><xsl:output method="text"/>
  <xsl:template match="/"><xsl:value-of select="upper-case(.)"/></xsl:template></xsl:stylesheet>`;

const refusal = (what, method) =>
  expect.objectContaining({
    code: 'INVALID_ARGUMENT',
    message: `a synchronous call cannot wait for ${what}: use the asynchronous ${method}()`,
  });

describe.each(Object.entries({ transform, transformSync }))('%s', (_, apply) => {
  test('tells the media type, the encoding, the method and the messages', async () => {
    const style =
      sheet(`<xsl:output encoding="ISO-8859-1" indent="no"/><xsl:param name="site"/><xsl:param name="n" select="7"/>
      <xsl:template match="/"><xsl:message>at <xsl:value-of select="$site"/></xsl:message>
      <html>é<xsl:value-of select="$n"/></html></xsl:template>`);
    const heard = [];
    const params = { site: "it's", n: undefined };
    const result = await apply(style, '<r/>', { params, onMessage: (message) => heard.push(message) });
    expect(result).toMatchObject({ mediaType: 'text/html', encoding: 'ISO-8859-1', method: 'html' });
    expect(result.text.trim()).toBe('<html>é7</html>');
    expect(Buffer.from(result.bytes).toString('latin1')).toBe(result.text);
    expect(result.messages).toMatchObject([{ kind: 'message', text: "at it's" }]);
    expect(heard).toEqual(result.messages);
  });

  test('reads and writes JSON, and reads HTML', async () => {
    const json = await apply(COPY, { text: '{"a":{"b":"c"}}', format: 'json' }, { output: { method: 'json' } });
    expect([JSON.parse(json.text), json.method, json.mediaType]).toEqual([
      { a: { b: 'c' } },
      'json',
      'application/json',
    ]);
    expect((await apply(valueSheet('count(//p)'), { text: '<p>1<p>2', format: 'html' })).text).toBe('2');
  });

  test("with no stylesheet, uses the source's own", async () => {
    const folder = makeFolder({ 'a.xsl': valueSheet('r'), 'a.xml': '<?xml-stylesheet href="a.xsl"?><r>x</r>' });
    expect((await apply(null, { file: folder('a.xml') })).text).toBe('x');
  });

  test("gives a stylesheet's warnings on every call, and refuses an unknown option", async () => {
    const faulty = textSheet('x', '<xsl:template name="t"><xsl:call-template name="none"/></xsl:template>');
    for (const _ of [1, 2]) expect((await apply(faulty, '<r/>', { lenient: true })).messages).toHaveLength(1);
    await expect(async () => apply(COPY, '<r/>', { parameters: {} })).rejects.toThrow('options.parameters is unknown');
  });
});

describe('the synchronous methods', () => {
  test('give what their twins give', async () => {
    const folder = makeFolder({ 'r.xml': Buffer.from('\ufeff<r>é</r>', 'utf16le') });
    const source = { file: folder('r.xml') };
    const processor = new XSLTProcessor();
    processor.importStylesheetSync(COPY);
    expect(processor.transformToXMLSync(source).trim()).toBe('<r>é</r>');
    expect(processor.transformToBytesSync(source)).toEqual(await processor.transformToBytes(source));
    expect(processor.transformToDocSync(source).documentElement.textContent).toBe('é');
    const target = folder('out/r.xml');
    expect(processor.transformToURISync(source, target)).toBe(readFileSync(target).length);
    expect(() => processor.transformToURISync('<r>', target)).toThrow(
      expect.objectContaining({ code: 'XML_MALFORMED' }),
    );
    expect(readFileSync(target, 'utf8').trim()).toBe('<r>é</r>');
  });

  test('take a stylesheet that is a DOM or in UTF-16', () => {
    const style = valueSheet('r');
    const copier = new XSLTProcessor();
    copier.importStylesheetSync(COPY);
    for (const form of [copier.transformToDocSync(style), Buffer.from(`\ufeff${style}`, 'utf16le')]) {
      expect(transformSync(form, '<r>x</r>').text).toBe('x');
    }
  });

  test('refuse a URL without fetching it, even in document()', async () => {
    const origin = await startOrigin({ '/a.xml': '<a>x</a>' });
    const url = `${origin.url}/a.xml`;
    const processor = new XSLTProcessor({ cache: false });
    expect(() => processor.importStylesheetSync({ url })).toThrow(refusal(`the URL ${url}`, 'importStylesheet'));
    processor.importStylesheetSync(valueSheet(`document('${url}')`));
    expect(() => processor.transformToXMLSync('<r/>')).toThrow(refusal(`the URL ${url}`, 'transformToXML'));
    expect(() => processor.transformToDocSync(new URL(url))).toThrow(refusal(`the URL ${url}`, 'transformToDoc'));
    expect(await processor.transformToXML('<r/>')).toBe('x');
    expect(origin.paths()).toEqual(['/a.xml']);
  });

  test('run XSLT 3.0', () => {
    const processor = new XSLTProcessor();
    processor.importStylesheetSync(LATER);
    expect(processor.transformToXMLSync('<r>x</r>')).toBe('X');
  });

  test('refuse another engine, whether or not it has compiled the stylesheet', async () => {
    const processor = new XSLTProcessor({ engine: 'saxon' });
    const refused = () =>
      expect(() => processor.importStylesheetSync(LATER)).toThrow(refusal('the saxon engine', 'importStylesheet'));
    refused();
    await processor.importStylesheet(LATER);
    refused();
    expect(() => processor.transformToBytesSync('<r/>')).toThrow(refusal('the saxon engine', 'transformToBytes'));
    expect(await processor.transformToXML('<r>x</r>')).toBe('X');
  });

  test('refuse a stream, and an import that is under way', async () => {
    expect(() => transformSync(COPY, new Blob(['<r/>']))).toThrow(refusal('a stream, Blob or Response', 'transform'));
    const processor = new XSLTProcessor();
    const importing = processor.importStylesheet(COPY);
    expect(() => processor.transformToXMLSync('<r/>')).toThrow('has not been awaited');
    await importing;
  });
});

test.each([transform, transformSync])('%o starts with a template or in a mode', async (call) => {
  const stylesheet = textSheet(
    'default',
    '<xsl:template name="main">named</xsl:template><xsl:template match="/" mode="m">mode</xsl:template>',
  );
  expect((await call(stylesheet, null, { initialTemplate: 'main' })).text).toBe('named');
  expect((await call(stylesheet, '<r/>', { initialMode: 'm' })).text).toBe('mode');
  await expect(async () => call(stylesheet, '<r/>', { initialTemplate: 'main', initialMode: 'm' })).rejects.toThrow(
    'not both',
  );
});
