import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { transform, transformSync } from '../../library/index.js';
import { failureOf, makeFolder, valueSheet } from './helpers.js';

const TEXT = valueSheet('/');
const PACKED = gzipSync('<r>text</r>');

test('gzip data is unpacked from a file, from bytes and from a stream, with or without waiting', async () => {
  const path = makeFolder({ 'a.xml.gz': PACKED });
  expect(transformSync(TEXT, { file: path('a.xml.gz') }).text).toBe('text');
  expect(transformSync(gzipSync(TEXT), PACKED).text).toBe('text');
  expect((await transform(TEXT, Readable.from([PACKED]))).text).toBe('text');
});

test('the limit on an input holds for the content, to the byte', async () => {
  const packed = gzipSync('<r>text</r>'.padEnd(5000));
  expect((await transform(TEXT, packed, { limits: { inputBytes: 5000 } })).text).toBe('text');
  const error = await failureOf(transform(TEXT, packed, { limits: { inputBytes: 4999 } }));
  expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'inputBytes', phase: 'source' });
});
