import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import * as library from '../../library/index.js';
import {
  COPY,
  failureOf,
  makeFolder,
  processorFor,
  sheet,
  startOrigin,
  textSheet,
  transform,
  valueSheet,
  XSL,
  xmlSheet,
} from './helpers.js';

const { XSLTProcessor } = library;
const WITH_P = valueSheet('$p', '<xsl:param name="p" select="\'default\'"/>');

test('the package exports little', () => {
  const names = ['XSLTProcessor', 'XsltError', 'query', 'transform', 'transformSync', 'validate'];
  expect(Object.keys(library).sort()).toEqual(names);
});

describe('results', () => {
  const inEncoding = (encoding) => sheet(`<xsl:output method="text" encoding="${encoding}"/>`);

  test.each([
    ['UTF-8', 'é€', 'c3a9e282ac'],
    ['ISO-8859-1', 'é', 'e9'],
    ['windows-1252', '€', '80'],
    ['Shift_JIS', '日本', '93fa967b'],
    ['UTF-16BE', 'é😀', '00e9d83dde00'],
  ])('in %s are right as bytes, as a string and as a file', async (encoding, text, hex) => {
    const processor = await processorFor(inEncoding(encoding));
    const source = `<r>${text}</r>`;
    const out = makeFolder()('new/out ü%20.txt');
    expect(Buffer.from(await processor.transformToBytes(source)).toString('hex')).toBe(hex);
    expect(await processor.transformToXML(source)).toBe(text);
    expect(await processor.transformToURI(source, pathToFileURL(out))).toBe(hex.length / 2);
    expect(readFileSync(out, 'hex')).toBe(hex);
  });

  test('as a string have no byte-order mark', async () => {
    expect(await transform(inEncoding('UTF-16'), '<r>é</r>')).toBe('é');
  });

  test('are not overwritten by later ones, whatever their size', async () => {
    const processor = await processorFor(valueSheet('.'));
    const texts = ['', 'a', 'b'.repeat(5000), 'é'.repeat(300_000), 'c'];
    const results = await Promise.all(texts.map((text) => processor.transformToBytes(`<r>${text}</r>`)));
    expect(results.map((bytes) => new TextDecoder().decode(bytes))).toEqual(texts);
  });

  test('follow the output option', async () => {
    const body = xmlSheet('<a n="1"><br/></a>');
    expect(await transform(body, '<r/>', { output: { method: 'html', indent: false } })).toBe('<a n="1"><br></a>');
    expect(JSON.parse(await transform(body, '<r/>', { output: { method: 'json' } })).a['@n']).toBe('1');
  });
});

describe('parameters', () => {
  test.each([
    ['007', '007'],
    [`it's "x" $p`, `it's "x" $p`],
    ['', ''],
    [1e21, '1000000000000000000000'],
    [false, 'false'],
    [{ xpath: 'count(/r/*) + 1' }, '3'],
    [[], ''],
  ])('%j gives %j', async (value, text) => {
    const processor = await processorFor(WITH_P);
    processor.setParameter('', 'p', value);
    expect(await processor.transformToXML('<r><a/><a/></r>')).toBe(text);
  });

  test('are got, removed, cleared and reset, by namespace', async () => {
    const processor = await processorFor(
      valueSheet('concat($p, $f:p)', '<xsl:param name="p"/><xsl:param name="f:p"/>'),
    );
    processor.setParameter(null, 'p', 'a');
    processor.setParameter('urn:f', 'p', 0);
    expect([processor.getParameter('', 'p'), processor.getParameter('urn:f', 'p')]).toEqual(['a', 0]);
    expect(await processor.transformToXML('<r/>')).toBe('a0');
    processor.removeParameter('', 'p');
    expect([processor.getParameter('', 'p'), await processor.transformToXML('<r/>')]).toEqual([null, '0']);
    processor.clearParameters();
    expect(await processor.transformToXML('<r/>')).toBe('');
    processor.reset();
    expect((await failureOf(processor.transformToXML('<r/>'))).code).toBe('NO_STYLESHEET');
  });

  test.each([
    ['p', undefined],
    ['p', null],
    ['p', () => {}],
    ['p', [() => {}]],
    ['f:p', 'a'],
    [undefined, 'a'],
  ])('refuse %j = %j', async (name, value) => {
    expect((await failureOf(() => new XSLTProcessor().setParameter('', name, value))).code).toBe('INVALID_ARGUMENT');
  });
});

describe('calls that overlap', () => {
  test('keep the stylesheet and parameters that they began with', async () => {
    const { url } = await startOrigin({ '*': (response, request) => response.end(`<r>${request.url}</r>`) });
    const processor = await processorFor(valueSheet('concat($p, .)', '<xsl:param name="p"/>'));
    const numbers = [...Array(20).keys()];
    const calls = numbers.map((number) => {
      processor.setParameter('', 'p', number);
      return processor.transformToXML({ url: `${url}/${number}` });
    });
    await processor.importStylesheet(textSheet('other'));
    expect(await Promise.all(calls)).toEqual(numbers.map((number) => `${number}/${number}`));
  });

  test('wait for an import that is under way', async () => {
    const processor = await processorFor(textSheet('old'));
    processor.importStylesheet(textSheet('new'));
    expect(await processor.transformToXML('<r/>')).toBe('new');
  });

  test('may start inside another, on the same processor', async () => {
    let inner;
    const onMessage = () => {
      inner = processor.transformToXML('<r>inner</r>');
    };
    const body = '[<xsl:if test="r/@outer"><xsl:message/></xsl:if><xsl:value-of select="."/>]';
    const processor = await processorFor(textSheet(body), { onMessage });
    expect([await processor.transformToXML('<r outer="">outer</r>'), await inner]).toEqual(['[outer]', '[inner]']);
  });
});

describe('failures', () => {
  test('have a code, a phase and a place, and leave the processor as it was', async () => {
    const path = makeFolder({
      'bad.xsl': valueSheet('1 +').replace('<xsl:value-of', '\n$&'),
      'bad.xml': '<r>\n<a></r>',
    });
    const processor = await processorFor(COPY);
    expect(await failureOf(processor.importStylesheet({ file: path('bad.xsl') }))).toMatchObject({
      code: 'XPATH_SYNTAX',
      phase: 'stylesheet',
      uri: pathToFileURL(path('bad.xsl')).href,
      line: 2,
    });
    const malformed = await failureOf(processor.transformToXML({ file: path('bad.xml') }));
    expect(malformed).toMatchObject({ code: 'XML_MALFORMED', phase: 'source', line: 2, column: 4 });
    const missing = await failureOf(processor.transformToDoc({ file: path('none.xml') }));
    expect(missing).toMatchObject({ code: 'NOT_FOUND', phase: 'source' });
    expect(await failureOf(processor.transformToURI('<r/>', path()))).toMatchObject({
      code: 'WRITE_FAILED',
      phase: 'output',
    });
    expect((await processor.transformToXML('<r/>')).trim()).toBe('<r/>');
  });

  test('of onMessage end the transformation', async () => {
    const cause = new Error('enough');
    const onMessage = () => {
      throw cause;
    };
    const error = await failureOf(transform(textSheet('<xsl:message/>'), '<r/>', { onMessage }));
    expect(error).toMatchObject({ code: 'EXTENSION_FAILED', phase: 'transform', cause });
  });

  test.each([
    [null, /options must be an object/],
    [{ engine: 'xalan' }, /options.engine must be one of auto, native/],
    [{ acess: {} }, /options.acess is unknown/],
    [{ access: { network: 'https://example.org' } }, /options.access.network must be an array/],
    [{ access: { network: ['example.org'] } }, /not a URL prefix/],
    [{ limits: { nodes: Number.NaN } }, /options.limits.nodes must be a number/],
    [{ cache: { ttl: '30m' } }, /options.cache.ttl must be a number/],
    [{ fetch: { origins: { 'https://example.org/feeds': {} } } }, /origin with no path/],
    [{ fetch: { origins: { 'https://example.org': { headers: { a: 'b\r\nc: d' } } } } }, /on one line/],
    [{ functions: { upper() {} } }, /needs a namespace/],
    [{ json: { preset: 'other' } }, /no JSON preset/],
  ])('of the options %j name the field', async (options, message) => {
    const error = await failureOf(() => new XSLTProcessor(options));
    expect([error.code, error.message]).toEqual(['INVALID_ARGUMENT', expect.stringMatching(message)]);
  });
});

describe('the engine', () => {
  const version = `<xsl:value-of select="system-property('xsl:version') >= 2"/>`;
  const later = textSheet(version)
    .replace('"1.0"', '"2.0"')
    .replace(/system-property\(.*?\)/, 'number($&)');

  test('is chosen by the version of the main stylesheet', async () => {
    expect(await transform(later)).toBe('true');
    expect(await transform({ bytes: Buffer.from(`\uFEFF${later}`, 'utf16le') })).toBe('true');
    expect(await transform(later, '<r/>', { engine: 'native' })).toBe('false');
  });

  test('is not misled by another version attribute', async () => {
    const feed = `<rss version="2.0" xsl:version="1.0" ${XSL}>${version}</rss>`;
    expect(await transform(feed)).toContain('>false<');
  });
});
