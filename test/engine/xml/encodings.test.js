import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { errorOf, parse, read } from './support.js';

const declared = (encoding, text) => `<?xml version="1.0" encoding="${encoding}"?>\n<a>${text}</a>`;

test.each([
  ['ISO-8859-1', 'é\u0080'],
  ['latin1', 'é'],
  ['iso-8859-2', 'őł'],
  ['ISO-8859-15', '€'],
  ['windows-1252', '€“é”'],
  ['windows-1251', 'Київ'],
  ['KOI8-R', 'данные'],
  ['Shift_JIS', '表示ソ'],
  ['EUC-JP', '東京'],
  ['GBK', '数据'],
  ['GB18030', '𝒳\uFFFD数'],
  ['Big5', '許功蓋'],
  ['EUC-KR', '한국어'],
  ['macintosh', 'é'],
  ['IBM850', 'é'],
  ['US-ASCII', 'e'],
])('a file that declares %s', (encoding, text) => {
  expect(read(iconv.encode(declared(encoding, text), encoding))).toBe(`<a>${text}</a>`);
});

test('a file in ISO-2022-JP', () => {
  expect(read(declared('ISO-2022-JP', '\x1b$BEl5~\x1b(B'))).toBe('<a>東京</a>');
});

test.each(['UTF-8', 'UTF-16LE', 'UTF-16BE', 'UTF-32LE', 'UTF-32BE'])(
  '%s, marked or not, declared or not',
  (encoding) => {
    const text = 'é𝒳\uFFFD';
    for (const addBOM of [true, false]) {
      for (const whole of [`<a>${text}</a>`, declared(encoding, text), declared(encoding.replace(/.E$/, ''), text)]) {
        expect(read(iconv.encode(whole, encoding, { addBOM }))).toBe(`<a>${text}</a>`);
      }
    }
  },
);

test('a charset from outside overrides the declaration', () => {
  expect(read(declared('ISO-8859-1', 'é'), { charset: 'utf-8' })).toBe('<a>é</a>');
  expect(read(declared('UTF-16', 'é'), { charset: 'utf-8' })).toBe('<a>é</a>');
  expect(read(Buffer.from('<a>é</a>', 'latin1'), { charset: 'ISO-8859-1' })).toBe('<a>é</a>');
});

test('each entity has an encoding of its own', () => {
  const files = {
    'a.dtd': iconv.encode('<!ENTITY i "é"><!ENTITY x SYSTEM "x">', 'UTF-16BE', { addBOM: true }),
    x: iconv.encode('<?xml encoding="KOI8-R"?>ж', 'KOI8-R'),
  };
  expect(read('<!DOCTYPE a SYSTEM "a.dtd"><a>&i;&x;</a>', { files })).toBe('<a>éж</a>');
});

test.each([
  [Buffer.from('<a>\né</a>', 'latin1'), /0xE9 is not valid in UTF-8, the encoding of a file that declares none/, 2, 1],
  [
    Buffer.from(declared('UTF-8', 'é'), 'latin1'),
    /0xE9 is not valid in UTF-8, the encoding that the file declares/,
    2,
    4,
  ],
  [declared('US-ASCII', 'é'), /not valid in US-ASCII/, 2, 4],
  [Buffer.from(declared('Shift_JIS', 'a\x81'), 'latin1'), /not valid in Shift_JIS/, 2, 5],
  [Buffer.from(declared('GB18030', 'a\xff'), 'latin1'), /not valid in GB18030/, 2, 5],
  [Buffer.from('\uFEFF<a>\uD800</a>', 'utf16le'), /not valid in UTF-16LE/, 1, 4],
  [declared('UTF-16', ''), /says that the encoding is UTF-16, but the bytes are in an 8-bit encoding/, 1, 1],
  [Buffer.from(declared('UTF-8', ''), 'utf16le'), /says that the encoding is UTF-8, but the bytes are UTF-16LE/, 1, 1],
  [`\uFEFF${declared('latin1', '')}`, /but the bytes are UTF-8 with a byte-order mark/, 1, 1],
  [declared('klingon', ''), /the encoding "klingon" is unknown/, 1, 1],
  [declared('base64', ''), /is unknown/, 1, 1],
])('bytes that contradict their encoding: %#', (bytes, message, line, column) => {
  expect(errorOf(() => parse(bytes))).toMatchObject({
    code: 'XML_ENCODING',
    message: expect.stringMatching(message),
    line,
    column,
  });
});

test.each(['\r\n', '\r'])('lines that end in %j', (end) => {
  const text = `<?xml version="1.0"\n?>\n<!DOCTYPE a [\n<!ENTITY e "1\n2">]>\n<a\nb="1\n&e;">\n&e;\n<![CDATA[\n]]><!--\n--><?p 1\n?>\n</a>\n`;
  expect(read(text.replaceAll('\n', end))).toBe(read(text));
  expect(errorOf(() => parse(`<a>${end}${end} <b></a>`))).toMatchObject({ line: 3, column: 5, excerpt: ' <b></a>' });
});
