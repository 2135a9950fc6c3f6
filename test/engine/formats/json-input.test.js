import { describe, expect, test } from 'vitest';
import { query } from '../../../library/index.ts';
import { jsonText, toXml, utf16be } from './support.js';

describe('JSON text', () => {
  test.each([
    ['{"a": {"@id": 1, "#text": "x", "b": [1, true, null]}}', '<a id="1">x<b>1</b><b>true</b><b/></a>'],
    ['{"a": {"b": "", "@late": "x", "none": []}}', '<a late="x"><b/></a>'],
    ['{"a": 1, "b": 2}', '<root><a>1</a><b>2</b></root>'],
    ['{"a": [1]}', '<root><a>1</a></root>'],
    ['{"@a": 1}', '<root a="1"/>'],
    ['[1, [2]]', '<root><item>1</item><item><item>2</item></item></root>'],
    ['"<&>"', '<root>&lt;&amp;&gt;</root>'],
    ['{}', '<root/>'],
    [
      '{"n": [1.50, 12345678901234567890, 1E+2, -0]}',
      '<root><n>1.50</n><n>12345678901234567890</n><n>1E+2</n><n>-0</n></root>',
    ],
    ['{"b": 1, "2": 2, "b": 3}', '<root><b>1</b><_x0032_>2</_x0032_><b>3</b></root>'],
    [
      '{"first name": {"@a b": 1, "": 2, "og:url": 3}}',
      '<first_x0020_name a_x0020_b="1"><_x_>2</_x_><og_x003A_url>3</og_x003A_url></first_x0020_name>',
    ],
    ['{"__proto__": {"constructor": 1}}', '<__proto__><constructor>1</constructor></__proto__>'],
    ['{"a": {"@graph": [1]}}', '<a><_x0040_graph>1</_x0040_graph></a>'],
    [
      '{"p:a": {"@p:b": 1, "c": 2, "@xmlns:p": "P", "@xmlns": "D"}}',
      '<p:a xmlns:p="P" xmlns="D" p:b="1"><c>2</c></p:a>',
    ],
  ])('%s', async (text, xml) => {
    expect(await toXml(jsonText(text))).toBe(xml);
  });

  test.each([
    [{ preset: 'underscore' }, { _attributes: { k: 1 }, _value: 'x', _cdata: 'y' }],
    [{ preset: 'at' }, { '@attributes': { k: 1 }, '@value': 'x', '@cdata': 'y' }],
    [{ preset: 'at-text' }, { '@k': 1, '@': 'xy' }],
    [
      { attributePrefix: '-', textKey: '$t' },
      { '-k': 1, $t: 'xy' },
    ],
    [
      { attributesKey: '$', textKey: '_' },
      { $: { k: 1 }, _: 'xy' },
    ],
  ])('special keys %j', async (json, a) => {
    expect(await toXml(jsonText(JSON.stringify({ a })), { json })).toBe('<a k="1">xy</a>');
  });

  test('a root that is set always wraps', async () => {
    expect(await toXml(jsonText('{"a": 1}'), { json: { root: 'data' } })).toBe('<data><a>1</a></data>');
  });

  test.each([
    ['', 1, 1, /empty/],
    ['{"a": 1,\r\n}', 2, 1, /should have a key/],
    ['{"é😀": tru}', 1, 8, /should have a value here, but has tru/],
    ['[1 2]', 1, 4, /"," or "]"/],
    ['[01]', 1, 3, /"," or "]"/],
    ['[1.]', 1, 2, /incomplete/],
    ['{a: 1}', 1, 2, /double quotes/],
    ['// note\n1', 1, 1, /should have a value/],
    ['{"a": "x\ny"}', 1, 7, /not closed/],
    ['["\\q"]', 1, 2, /backslash/],
    ['{}\n{}', 2, 1, /end of the document/],
    ['{"a": [', 1, 8, /but has the end/],
    ['{"a":\n "\\u0000"}', 2, 2, /U\+0000 is not allowed/],
    ['{"a": "\\ud800"}', 1, 7, /U\+D800/],
    ['{"a": {"#text": {}}}', 1, 17, /must hold a string/],
    ['{"a": {"@k": 1, "@k": 2}}', 1, 23, /given twice/],
    ['{"a": {"@xmlns:p": ""}}', 1, 20, /cannot be declared/],
  ])('%j is refused at %i:%i', async (text, line, column, message) => {
    const failure = { code: 'JSON_INVALID', line, column, message: expect.stringMatching(message) };
    await expect(toXml(jsonText(text))).rejects.toMatchObject(failure);
  });

  test('depth is bounded by the limit and not by the stack', async () => {
    const nested = (depth) => jsonText(`${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`);
    expect(await query(nested(10_000), 'count(//a)')).toBe(10_000);
    for (const depth of [10_001, 500_000]) {
      await expect(toXml(nested(depth))).rejects.toMatchObject({ limit: 'elementDepth', line: 1 });
    }
  });

  const text = '\r\n{"a":\r\n"é€"}\r\n';
  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16 with a mark', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 with none', utf16be(text)],
  ])('%s', async (_, bytes) => {
    expect(await toXml({ bytes, format: 'json' })).toBe('<a>é€</a>');
  });

  test('a legacy code page needs a charset', async () => {
    const source = { bytes: Buffer.from('{"a": "é"}', 'latin1'), format: 'json' };
    await expect(toXml(source)).rejects.toMatchObject({
      code: 'XML_ENCODING',
      column: 8,
      hint: 'save the file as UTF-8',
    });
    expect(await toXml({ ...source, charset: 'windows-1252' })).toBe('<a>é</a>');
  });
});

describe('plain objects', () => {
  test('an object literal builds a document', async () => {
    const order = {
      '@id': 7n,
      '@none': undefined,
      at: new Date(0),
      n: [1e21, 1e-7],
      set: new Set(['x']),
      map: new Map([[1, 2]]),
    };
    expect(await toXml({ order })).toBe(
      '<order id="7"><at>1970-01-01T00:00:00.000Z</at><n>1000000000000000000000</n><n>0.0000001</n><set>x</set><map><_x0031_>2</_x0031_></map></order>',
    );
  });

  test('an object may appear twice, but not inside itself', async () => {
    const shared = { c: 1 };
    expect(await toXml({ a: { b: [shared, shared] } })).toBe('<a><b><c>1</c></b><b><c>1</c></b></a>');
    shared.again = [shared];
    await expect(toXml({ a: shared })).rejects.toThrow('object.a.again[0] contains itself');
  });

  test.each([
    [() => 1, 'object.a["b c"] is a function'],
    [Promise.resolve(), 'is of the type Promise'],
    ['\u001b', 'U+001B is not allowed in XML, at object.a["b c"]'],
  ])('%o is refused with its path', async (value, message) => {
    await expect(toXml({ a: { 'b c': value } })).rejects.toThrow(message);
  });
});

test.each([[{ preset: 'nope' }], [{ textKey: '' }], [{ textKey: '#cdata' }], [{ arrays: 'a' }], [{ rootName: 'a' }]])(
  'the options %j are refused',
  async (json) => {
    await expect(toXml(jsonText('1'), { json })).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  },
);
