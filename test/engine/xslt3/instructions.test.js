import { describe, expect, test } from 'vitest';
import { compileInMemory } from '../../../scripts/fuzz/engine.ts';
import { CASES, stylesheetOf } from './cases.js';

function outcomeOf(each, optimize) {
  try {
    return compileInMemory(
      { 'style.xsl': stylesheetOf(each), 'source.xml': '<root/>' },
      { xsltVersion: '3.0', optimize },
    )();
  } catch (error) {
    return error.standardCode ?? error;
  }
}

describe.each([true, false])('with optimize: %s', (optimize) => {
  test.each(CASES.map((each) => [each[0], each]))('%s', (_, each) => {
    expect(outcomeOf(each, optimize)).toBe(each[3]);
  });
});

test('an error has its place, its standard code and a hint', () => {
  const body = '\n<xsl:value-of select="1 + string-lenth(.)"/>';
  const files = { 'style.xsl': stylesheetOf(['', body, '']) };
  const expected = {
    code: 'UNKNOWN_FUNCTION',
    standardCode: 'XPST0017',
    line: 2,
    column: 27,
    hint: 'did you mean string-length?',
  };
  expect(() => compileInMemory(files, { xsltVersion: '3.0' })).toThrow(expect.objectContaining(expected));
});

test('an error in a variable that was moved is placed at the variable', () => {
  const body = '\n<xsl:variable name="v" select="xs:date(name())"/>\n<o>{$v}</o>';
  const run = compileInMemory(
    { 'style.xsl': stylesheetOf(['', body, '']), 'source.xml': '<root/>' },
    { xsltVersion: '3.0' },
  );
  expect(run).toThrow(expect.objectContaining({ standardCode: 'FORG0001', line: 2 }));
});
