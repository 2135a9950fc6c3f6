import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { query, transform, transformSync, XSLTProcessor } from '../../library/index.js';
import { COPY, makeFolder, startOrigin, valueSheet } from './helpers.js';

const TEXT = valueSheet('.');
const LATIN = Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', 'latin1');
const textOf = async (source, options) => (await transform(TEXT, source, options)).text;
const byteByByte = (bytes) => Readable.from([...bytes].map((byte) => Buffer.of(byte)));

test.each([
  ['a Node stream', () => byteByByte(LATIN)],
  ['a stream of text, which is decoded already', () => Readable.from(LATIN.toString('latin1').split(''))],
  ['a web stream', () => Readable.toWeb(byteByByte(LATIN))],
  ['a Blob', () => new Blob([LATIN])],
  ['a Blob with a charset', () => new Blob([Buffer.from('<r>é</r>', 'latin1')], { type: 'text/xml;charset=latin1' })],
  ['a File whose name says JSON', () => new File(['{"r":"é"}'], 'a.json')],
  ['a Response of HTML', () => new Response('<p>&eacute;', { headers: { 'content-type': 'text/html' } })],
])('%s is a source', async (_, make) => {
  expect(await textOf(make())).toBe('é');
  expect(await query(make(), 'string(.)')).toBe('é');
});

test('a surrogate pair may straddle two chunks', async () => {
  expect(await textOf(Readable.from('<r>😀</r>'.split('')))).toBe('😀');
});

test("a file's stream and a file: URL have the file's base URI", async () => {
  const folder = makeFolder({
    'a.xsl': valueSheet('document(r/@href)'),
    'a.xml': '<r href="b.xml"/>',
    'b.xml': '<b>x</b>',
  });
  for (const form of [createReadStream, pathToFileURL]) {
    expect((await transform(form(folder('a.xsl')), form(folder('a.xml')))).text).toBe('x');
  }
});

test('a Response has its URL for a base, and one that failed is refused', async () => {
  const origin = await startOrigin({ '/a.xml': '<r href="b.xml"/>', '/b.xml': '<b>x</b>' });
  const url = new URL('/a.xml', origin.url);
  for (const source of [await fetch(url), url]) {
    expect((await transform(valueSheet('document(r/@href)'), source)).text).toBe('x');
  }
  await expect(textOf(new Response('<r/>', { status: 404 }))).rejects.toMatchObject({ code: 'FETCH_FAILED' });
});

test('an endless stream ends at the size limit, and is closed', async () => {
  const endless = new Readable({
    read() {
      this.push('<a>'.repeat(100));
    },
  });
  await expect(textOf(endless, { limits: { inputBytes: 10_000 } })).rejects.toMatchObject({ limit: 'inputBytes' });
  expect(endless.destroyed).toBe(true);
});

test('a stream that fails, or was read already, says so', async () => {
  const missing = makeFolder({})('none.xml');
  await expect(textOf(createReadStream(missing))).rejects.toMatchObject({ code: 'NOT_FOUND', phase: 'source' });
  const unread = createReadStream(missing);
  await expect(transform('<', unread)).rejects.toMatchObject({ code: 'XML_MALFORMED' });
  expect(unread.destroyed).toBe(true);
  for (const source of [new Response('<r/>'), byteByByte(LATIN)]) {
    await textOf(source);
    await expect(textOf(source)).rejects.toThrow('has been read already');
  }
  await expect(textOf(Readable.from([{ a: 1 }]))).rejects.toThrow('a stream must give bytes or text');
});

test('what cannot be meant as data is refused, and other objects stay data', async () => {
  const file = await open(process.execPath);
  // biome-ignore lint/suspicious/noThenProperty: a promise of another library
  for (const source of [Promise.resolve('<r/>'), { then() {} }, new Writable(), file, new XSLTProcessor(), () => {}]) {
    await expect(textOf(source)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  }
  await file.close();
  class Order {
    order = { pipe: 'lead', path: 'a' };
  }
  expect(await textOf(new Order())).toBe('leada');
});

test('{ path } is data, with a warning that names file', async () => {
  const { text, messages } = await transform(COPY, { path: 'a.xml' });
  expect(text.trim()).toBe('<path>a.xml</path>');
  expect(messages).toEqual([{ kind: 'warning', text: expect.stringContaining('{ file }') }]);
  expect((await transform(COPY, { object: { path: 'a.xml' } })).messages).toEqual([]);
  const warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
  await query({ path: 'a.xml' }, '.');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('{ file }'), 'XsltWarning']]);
  warn.mockRestore();
});

test('chunks of any size arrive whole, even in a buffer that their maker fills again', async () => {
  const text = Array.from({ length: 400_000 }, (_, index) => index).join();
  const bytes = Buffer.from(`<r>${text}</r>`);
  async function* lending() {
    const buffer = Buffer.alloc(1_200_000);
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const length = bytes.copy(buffer, 0, at, at + (turn === 300 ? buffer.length : [21, 0, 1, 5000][turn % 4]));
      at += length;
      yield buffer.subarray(0, length);
    }
  }
  expect((await textOf(lending())) === text).toBe(true);
});

test.each([
  ['transformSync, as the source', (stream) => transformSync(TEXT, stream)],
  ['transformSync, as the stylesheet', (stream) => transformSync(stream, '<r/>')],
  ['importStylesheetSync', (stream) => new XSLTProcessor().importStylesheetSync(stream)],
  ['transformToXMLSync', (stream) => new XSLTProcessor().transformToXMLSync(stream)],
  ['transformToBytesSync', (stream) => new XSLTProcessor().transformToBytesSync(stream)],
  ['transformToDocSync', (stream) => new XSLTProcessor().transformToDocSync(stream)],
  ['transformToURISync', (stream) => new XSLTProcessor().transformToURISync(stream, 1)],
  ['transform, with a wrong option', (stream) => transform(stream, '<r/>', { none: 1 })],
  ['query, with a wrong option', (stream) => query(stream, '.', { none: 1 })],
  ['query, with no expression', (stream) => query(stream)],
])('the later error of a stream that was refused ends no process: %s', async (_, call) => {
  const stream = new PassThrough();
  await expect(async () => call(stream)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  expect(stream.emit('error', new Error('late'))).toBe(true);
});

test('a stream that a synchronous call refused can still be read', async () => {
  const stream = createReadStream(makeFolder({ 'a.xml': '<r>a</r>' })('a.xml'));
  expect(() => transformSync(TEXT, stream)).toThrow('use the asynchronous transform()');
  expect(await textOf(stream)).toBe('a');
});

test('whatever stalls ends at the time limit, and a stream is closed', async () => {
  const cancel = vi.fn();
  const origin = await startOrigin({ '*'() {} });
  const stream = new PassThrough();
  stream.write('<r>');
  async function* emptyForEver() {
    for (;;) yield '';
  }
  const stalled = [stream, new Response(new ReadableStream({ cancel })), emptyForEver(), { url: origin.url }];
  for (const source of stalled) {
    const options = { limits: { time: 20 }, fetch: { timeout: 3_600_000 } };
    await expect(textOf(source, options)).rejects.toMatchObject({ limit: 'time', phase: 'source' });
  }
  expect([stream.destroyed, cancel.mock.calls.length]).toEqual([true, 1]);
});
