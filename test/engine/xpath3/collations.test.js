import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collationOf, languageCollation } from '../../../engine/xpath3/collations/collations.ts';
import { CollationKeys } from '../../../engine/xpath3/collations/keys.ts';
import { findUnder } from '../../../engine/xpath3/collations/search.ts';

const uca = (parameters) => collationOf(`http://www.w3.org/2013/collation/UCA?${parameters}`, '');
const saxon = (parameters) => collationOf(`http://saxon.sf.net/collation?${parameters}`, '');

// The orders are those of Saxon-HE 12.5.
test.each([
  [languageCollation('en', undefined), '|a|a |ä|a.b|a1|a10|a2|ab|aB|Ab|AB|a b|A b|áb|a-b|ac|a c|b|z'],
  [languageCollation(undefined, 'upper-first'), 'a2|AB|Ab|aB|ab|A b|a b|áb|a-b|ac'],
  [languageCollation('sv', 'lower-first'), 'ab|Ab|b|z|ä'],
  [languageCollation('en', undefined), [...' -_,;:!?/.`^~\'"()[]{}@$*\\&#%+<=>0aAb'].join('|')],
  [saxon('alphanumeric=yes'), 'a|a1|a2|a10|ab'],
  [saxon('alphanumeric=codepoint'), '| a|AB|a|a1|a2|a10|a |aB|ab|ä'],
])('sorts as Saxon does: %#', ({ compare }, order) => {
  expect(order.split('|').reverse().sort(compare).join('|')).toBe(order);
});

test.each([
  ['strength=primary', 'a', 'Á', 0],
  ['strength=2', 'a', 'A', 0],
  ['strength=2', 'a', 'á', -1],
  ['strength=primary;caseLevel=yes', 'á', 'A', -1],
  ['caseFirst=upper', 'a', 'A', 1],
  ['numeric=yes', 'a2', 'a10', -1],
  ['strength=secondary;backwards=yes', 'pêche', 'péché', -1],
  ['alternate=blanked', 'a-b', 'a b', 0],
  ['alternate=shifted;strength=4', 'a-b', 'ab', -1],
  ['alternate=shifted;maxVariable=space', 'a-c', 'ab', -1],
  ['lang=sv;unknown=1', 'ä', 'z', 1],
])('UCA with %s compares %s and %s', (parameters, left, right, sign) => {
  expect(Math.sign(uca(parameters).compare(left, right))).toBe(sign);
});

test('what cannot be honoured is unknown, and a relative URI is resolved', () => {
  expect([uca('fallback=no;reorder=Grek'), saxon('class=a.B'), collationOf('urn:x', '')]).toEqual(
    Array(3).fill(undefined),
  );
  const base = 'http://www.w3.org/2005/xpath-functions/';
  expect(collationOf('collation/html-ascii-case-insensitive', base).key('aé')).toBe('Aé');
});

test.each([
  ['strength=primary;lang=de', 'Die Straße hier', 'STRASSE', 'anywhere', [4, 10]],
  ['alternate=blanked', 'a*-b*c-d', '-bc-', 'anywhere', [3, 6]],
  ['alternate=blanked', '-ab', 'a', 'start', [1, 2]],
  ['alternate=blanked', 'abab-', 'ab', 'end', [2, 4]],
  ['lang=cs', 'ucho', 'cho', 'anywhere', [1, 4]],
  ['numeric=yes', 'part 100', 'part 10', 'start', undefined],
  ['strength=secondary', 'a\u0301', 'a', 'start', undefined],
])('UCA with %s looks in %s for %s', (parameters, text, part, anchor, found) => {
  expect(findUnder(uca(parameters), text, part, anchor)).toEqual(found);
});

test('keys compare as their texts do', () => {
  const collation = uca('strength=secondary');
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: fc.constantFrom(...'aAáb'), maxLength: 4 }), { size: 'medium' }),
      (texts) => {
        const keys = new CollationKeys();
        const bytes = texts.map((text) => keys.keyOf(text, collation));
        expect(bytes.map((left) => bytes.map((right) => Buffer.compare(left, right)))).toEqual(
          texts.map((left) => texts.map((right) => Math.sign(collation.compare(left, right)))),
        );
      },
    ),
    { numRuns: 30 },
  );
});

test('the keys of texts that come in order stay short', () => {
  const keys = new CollationKeys();
  const texts = ['z', ...Array.from({ length: 5000 }, (_, index) => `${index}`)];
  expect(Math.max(...texts.map((text) => keys.keyOf(text, uca('numeric=yes')).length))).toBeLessThan(8);
});
