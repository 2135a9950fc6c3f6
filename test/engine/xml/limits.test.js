import { expect, test } from 'vitest';
import { LIMITS } from '../../../engine/base/limits.js';
import { HOSTILE } from './hostile.js';
import { errorOf, parse } from './support.js';

test.each(Object.entries(HOSTILE))('%s: refused with the limit, its flag and a place', (_, [limit, make]) => {
  const [text, files] = make();
  const error = errorOf(() => parse(text, { files }));
  expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', limit, line: 1 });
  expect(error.message).toContain(`--${LIMITS[limit].flag}`);
});

test.each([
  ['inputBytes', 7, '<a></a>'],
  ['elementDepth', 3, '<a><a><a/></a></a>'],
  ['attributes', 2, '<a b="" c=""/>'],
  ['nodes', 4, '<a b="">x</a>'],
  ['entityBytes', 6, '<!DOCTYPE a [<!ENTITY e "abc">]><a>&e;&e;</a>'],
])('%s allows exactly its value', (limit, value, text) => {
  expect(parse(text, { limits: { [limit]: value } }).root).toBe(1);
  expect(errorOf(() => parse(text, { limits: { [limit]: value - 1 } })).limit).toBe(limit);
});

test('the default depth takes no stack', () => {
  const text = '<a xmlns="u">'.repeat(10_000) + '</a>'.repeat(10_000);
  expect(parse(text, { xinclude: true, strip: () => true }).tree.count).toBe(10_002);
});

test('a large document may expand in proportion', () => {
  const text = `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(100)}">]><a>${`<b>${'y'.repeat(30)}&e;</b>`.repeat(200_000)}</a>`;
  expect(parse(text).tree.count).toBe(400_003);
});
