import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeResult } from '../../library/run/decode.js';
import { Host } from '../../library/run/host.js';
import { failureOf, listening, listing, makeFolder, sheet } from './helpers.js';

const SOURCE = '<all><row>é</row><other/><row>2</row></all>';
const rows = (output = '') =>
  sheet(`<xsl:output ${output}/><xsl:template match="row"><n><xsl:value-of select="."/></n></xsl:template>`);

async function* byteByByte(text) {
  for (const byte of Buffer.from(text)) yield Uint8Array.of(byte);
}

async function split(stylesheet, options, hostOptions, input = { chunks: byteByByte(SOURCE) }) {
  const host = new Host(hostOptions);
  const { bytes, format } = await host.split(await host.compile(stylesheet), input, { path: 'row', ...options });
  return decodeResult(bytes, format.encoding).replaceAll('\n', '');
}

test.each(['UTF-8', 'ISO-8859-1', 'UTF-16', 'UTF-16BE'])('the prolog is written once, in %s', async (encoding) => {
  const declaration = `<?xml version="1.0" encoding="${encoding}"?>`;
  expect(await split(rows(`encoding="${encoding}"`))).toBe(`${declaration}<n>é</n><n>2</n>`);
  expect(await split(rows(`encoding="${encoding}" doctype-system="w.dtd"`), { wrap: 'w' })).toBe(
    `${declaration}<!DOCTYPE w SYSTEM "w.dtd"><w><n>é</n><n>2</n></w>`,
  );
});

test('text and JSON follow one another, and cannot be wrapped', async () => {
  expect(await split(rows('method="text"'))).toBe('é2');
  expect(await split(rows(), {}, { output: { method: 'json', indent: false } })).toBe('{"n":"é"}{"n":"2"}');
  expect((await failureOf(split(rows('method="text"'), { wrap: 'w' }))).code).toBe('INVALID_ARGUMENT');
});

test('a path that matches nothing is reported', async () => {
  const { texts, options } = listening();
  expect(await split(rows('omit-xml-declaration="yes"'), { path: 'none', wrap: 'w' }, options)).toBe('<w></w>');
  expect(texts).toEqual(['no element matches none']);
});

test('a fault late in the file leaves the output as it was', async () => {
  const path = makeFolder({ 'in.xml': `<all>${'<row>1</row>\n'.repeat(20_000)}<row>&</row></all>`, out: 'old' });
  const error = await failureOf(split(rows(), { file: path('out') }, {}, { file: path('in.xml') }));
  expect(error).toMatchObject({ code: 'XML_MALFORMED', phase: 'source', line: 20_001 });
  expect([readFileSync(path('out'), 'utf8'), listing(path())]).toEqual(['old', ['in.xml', 'out']]);
  expect((await failureOf(split(rows(), {}, {}, { file: path('none.xml') }))).code).toBe('NOT_FOUND');
});
