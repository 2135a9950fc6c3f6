import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ERROR_CODES } from '../../engine/base/errors.js';
import { errorFromData, errorToData } from '../../library/base/errors.js';
import { XsltError } from '../../library/index.js';
import { failureOf, transform, valueSheet } from './helpers.js';

test('docs/errors.md has the error table', () => {
  const rows = readFileSync('docs/errors.md', 'utf8').matchAll(/^\| `([A-Z_]+)` \| (.*) \|$/gm);
  expect([...rows].map(([, code, meaning]) => [code, meaning])).toEqual(Object.entries(ERROR_CODES));
});

test('an error survives as plain data', async () => {
  const error = await failureOf(transform(valueSheet('$missing')));
  const copy = errorFromData(JSON.parse(JSON.stringify(errorToData(error))));
  expect(copy).toBeInstanceOf(XsltError);
  expect(copy).toMatchObject({
    code: 'UNKNOWN_VARIABLE',
    message: error.message,
    line: 1,
    column: error.column,
    phase: 'stylesheet',
  });
});

test('any other error becomes an XsltError', () => {
  expect(errorToData(new TypeError('odd'))).toEqual({
    code: 'INTERNAL',
    message: 'odd',
    stack: expect.stringMatching(/^XsltError: odd\n +at .*errors\.test\.js/),
  });
  expect(errorToData(new RangeError('Invalid string length')).code).toBe('LIMIT_EXCEEDED');
});
