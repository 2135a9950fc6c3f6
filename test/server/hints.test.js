import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { expectProblem, selecting, service } from './helpers.js';

const XSL = selecting('/');
const XML = '<r>text</r>';

let api;
beforeAll(async () => {
  api = await service({ 'max-input': '100KB' });
});

test.each([
  [
    'a file named xslt',
    { xslt: [XSL, 'a.xsl'], xml: [XML, 'a.xml'] },
    /"a.xsl" was taken for a file to import: .* the part xsl/,
  ],
  ['a blob named xslt', { xslt: [XSL, 'blob'], xml: XML }, /the part xsl,/],
  ['a field named xslt', { xslt: XSL, xml: XML }, /^send the stylesheet as the part xsl/],
  ['swapped parts', { xsl: XML, xml: XSL }, /swap it with the stylesheet/],
  ['JSON in the part xml', { xsl: XSL, xml: '{"a":1}' }, /from=json/],
  ['HTML in the part xml', { xsl: XSL, xml: '<html><br></html>' }, /from=html/],
])('%s gets a hint', async (_, parts, hint) => {
  expect((await api.form(parts)).json.hint).toMatch(hint);
});

test('so does xslt in a JSON request, and at /check', async () => {
  expect((await api.json({ xslt: XSL, source: XML })).json.hint).toMatch(/the member "stylesheet"/);
  expect((await api.form({ xslt: [XSL, 'a.xsl'] }, '/check')).json.hint).toMatch(/the part xsl,/);
});

test('a part named xslt still serves a document that names its file', async () => {
  const xml = `<?xml-stylesheet type="text/xsl" href="a.xsl"?>${XML}`;
  expect((await api.form({ xslt: [XSL, 'a.xsl'], xml })).text).toBe('text');
  expect((await api.form({ xml: XML, data: [XML, 'data.xml'] })).json.hint).toMatch(/^give a stylesheet/);
});

test('mislabelled UTF-8 is among the messages', async () => {
  const xml = ['<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', 'a.xml'];
  const { json } = await api.form({ xsl: XSL, xml, envelope: 'true' });
  expect(json.messages).toMatchObject([{ kind: 'warning', text: expect.stringContaining('look like UTF-8') }]);
});

test('a gzip file is unpacked, within the limit on an input', async () => {
  expect((await api.form({ xsl: XSL, xml: [gzipSync(XML), 'a.xml.gz'] })).text).toBe('text');
  const large = [gzipSync(XML.padEnd(1_000_000)), 'a.xml.gz'];
  expectProblem(await api.form({ xsl: XSL, xml: large }), 413, 'LIMIT_EXCEEDED', /--max-input/);
});

test('gzip files that are too large together are refused as the fault of the request', async () => {
  const packed = gzipSync(XML.padEnd(90_000));
  const files = Object.fromEntries(['a', 'b', 'c'].map((name) => [name, [packed, `${name}.gz`]]));
  const xsl = selecting("concat(document('a.gz'), document('b.gz'), document('c.gz'))");
  expectProblem(await api.form({ xsl, xml: XML, ...files }), 413, 'LIMIT_EXCEEDED', /--max-input/);
});
