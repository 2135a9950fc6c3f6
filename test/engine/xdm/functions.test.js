// Each line of functions/*.txt is `EXPRESSION => ITEM | ITEM`, or `EXPRESSION => error CODE`.
import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { XSLTProcessor } from '../../../dist/index.js';
import { escapeAttribute } from '../../../scripts/fuzz/generate/markup.ts';

const FOLDER = new URL('functions/', import.meta.url);

async function run(instruction) {
  const processor = new XSLTProcessor({ engine: 'native', xsltVersion: '3.0' });
  const text = `<xsl:stylesheet version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:math="http://www.w3.org/2005/xpath-functions/math">
    <xsl:output method="text"/><xsl:template match="/">${instruction}</xsl:template></xsl:stylesheet>`;
  try {
    await processor.importStylesheet({ text });
    return await processor.transformToXML({ text: '<a/>' });
  } catch (error) {
    return `error ${error.standardCode ?? error.message}`;
  }
}

const evaluate = (expression) => run(`<xsl:value-of select="${escapeAttribute(expression)}" separator=" | "/>`);

describe.each(readdirSync(FOLDER))('%s', (name) => {
  const lines = readFileSync(new URL(name, FOLDER), 'utf8').trim().split('\n');
  test.each(lines.map((line) => line.split(' => ')))('%s', async (expression, expected) => {
    expect(await evaluate(expression)).toBe(expected);
  });
});

test.each([
  ['value="1, 2, 3, 4" format="(1.a-I)"', '(1.b-III-IV)'],
  ['value="()" format="[1]"', '[]'],
  ['value="7" format="*"', '*7*'],
  ['value="22" format="Ww" ordinal="yes"', 'Twenty-Second'],
  ['value="1234" format="000001" grouping-separator="," grouping-size="3"', '001,234'],
  ['value="1234" grouping-separator=","', '1234'],
  ['value="100000000000000000001" format="i"', '100000000000000000001'],
])('xsl:number %s', async (attributes, expected) => {
  expect(await run(`<xsl:number ${attributes}/>`)).toBe(expected);
});

describe('the clock', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('stands at SOURCE_DATE_EPOCH', async () => {
    vi.stubEnv('SOURCE_DATE_EPOCH', '1709210096');
    expect(await evaluate('current-dateTime(), implicit-timezone()')).toBe('2024-02-29T12:34:56Z | PT0S');
  });

  test("gives each run the host's timezone", async () => {
    const expression = "xs:time('12:00:00') - xs:time('12:00:00Z'), implicit-timezone()";
    vi.stubEnv('TZ', 'Asia/Kolkata');
    expect(await evaluate(expression)).toBe('-PT5H30M | PT5H30M');
    vi.stubEnv('TZ', 'Asia/Tokyo');
    expect(await evaluate(expression)).toBe('-PT9H | PT9H');
  });
});
