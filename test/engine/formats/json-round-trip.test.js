import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isNCName } from '../../../engine/base/characters.ts';
import { escapeName, unescapeName } from '../../../engine/base/escaped-names.ts';
import { JSON_PRESETS } from '../../../engine/formats/json/options.ts';
import { jsonText, toJson, toXml } from './support.js';

const RUNS = { seed: 20260321, numRuns: 200 };

const joined = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 6 }).map((list) => list.join(''));
const text = joined('a', ' ', '\n', '\r', '\t', '<', '&', '"', "'", ']]>', 'é', '😀', '007', '\\');
const key = fc.oneof(
  fc.constantFrom('__proto__', 'constructor', 'toString', 'item', 'root'),
  joined(
    'a',
    'b',
    ' ',
    '1',
    '-',
    '.',
    ':',
    '_',
    '_x',
    '0020',
    '_x005F_',
    '_x_',
    'é',
    '×',
    '😀',
    '\u{F0000}',
    '\n',
    '\0',
  ),
);

/** Every value that the mapping says it keeps. */
function values({ attributePrefix, attributesKey, textKey }) {
  const pairs = (value) => fc.uniqueArray(fc.tuple(key, value), { maxLength: 3, selector: ([name]) => name });
  const attributes = pairs(text).map((list) => {
    if (attributesKey === undefined) return list.map(([name, value]) => [`${attributePrefix}k${name}`, value]);
    return list.length === 0 ? [] : [[attributesKey, Object.fromEntries(list)]];
  });
  return fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, text, tie('record')),
    record: fc
      .tuple(attributes, text, pairs(fc.oneof(tie('value'), fc.array(tie('value'), { minLength: 2, maxLength: 3 }))))
      .filter(([own, , children]) => own.length + children.length > 0)
      .map(([own, words, children]) =>
        Object.fromEntries([...own, ...(words.trim() ? [[textKey, words]] : []), ...children]),
      ),
  })).value;
}

test.each(Object.keys(JSON_PRESETS))('JSON comes back from XML text, with the preset %s', async (preset) => {
  const json = { preset, root: 'top' };
  const property = fc.asyncProperty(values(JSON_PRESETS[preset]), async (value) => {
    const xml = await toXml(jsonText(JSON.stringify(value)), { json });
    expect(JSON.stringify(JSON.parse(await toJson(xml, json)))).toBe(JSON.stringify(value));
    expect(await toXml({ object: value }, { json })).toBe(xml);
  });
  await fc.assert(property, RUNS);
});

/** Elements of one name stand together, and none has both text and elements. */
const element = fc.memo((depth) =>
  fc
    .tuple(
      fc.constantFrom('', ' xmlns="D"', ' xmlns=""', ' xmlns:p="other"', ' xmlns:r="R"'),
      fc.subarray([' k="007"', ' p:k="1.50"', ' xml:lang="en"', ' __proto__="&lt;"']),
      depth <= 1
        ? fc.constant([])
        : fc.array(fc.tuple(fc.constantFrom('a', 'p:a', 'q:b', '__proto__'), element()), { maxLength: 4 }),
      fc.constantFrom('', ' ', '1e3', 'é&amp;&#13;'),
    )
    .map(([declaration, attributes, children, words]) => (name) => {
      const inner = children.sort(([a], [b]) => a.localeCompare(b)).map(([child, write]) => write(child));
      return `<${name}${declaration}${attributes.join('')}>${inner.join('') || words}</${name}>`;
    }),
);

test.each(Object.keys(JSON_PRESETS))('XML comes back from JSON text, with the preset %s', async (preset) => {
  const property = fc.asyncProperty(element(3), async (write) => {
    const xml = `<top xmlns:p="P" xmlns:q="Q">${write('p:a')}</top>`;
    expect(await toXml(jsonText(await toJson(xml, { preset })), { json: { preset } })).toBe(await toXml(xml));
  });
  await fc.assert(property, RUNS);
});

test('digits stay as they were written', async () => {
  const number = fc.stringMatching(/^-?(0|[1-9]\d{0,30})(\.\d{1,30})?([eE][+-]?\d{1,4})?$/);
  const property = fc.asyncProperty(number, async (digits) => {
    expect(await toJson(await toXml(jsonText(`{"n": ${digits}}`)))).toBe(`{"n":"${digits}"}`);
  });
  await fc.assert(property, RUNS);
});

test('every key has an XML name that leads back to it', () => {
  const property = fc.property(fc.oneof(key, fc.string({ unit: 'binary' })), (given) => {
    expect(isNCName(escapeName(given))).toBe(true);
    expect(unescapeName(escapeName(given))).toBe(given);
  });
  fc.assert(property, { ...RUNS, numRuns: 5000 });
});
