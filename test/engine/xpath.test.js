// Each line of xpath/*.txt is `EXPRESSION => VALUE`, on xpath/document.xml, with the value as xpath/show.xsl writes it.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compileInMemory } from '../../scripts/fuzz/engine.ts';
import { escapeAttribute } from '../../scripts/fuzz/generate/markup.ts';
import { root, stylesheet } from './helpers.js';

const FOLDER = new URL('xpath/', import.meta.url);
const read = (name) => readFileSync(new URL(name, FOLDER), 'utf8');
const files = { 'show.xsl': read('show.xsl'), 'source.xml': read('document.xml') };

function evaluate(expression, optimize) {
  const value = `<xsl:with-param name="value" select="${escapeAttribute(expression)}"/>`;
  const style = stylesheet(
    `<xsl:import href="show.xsl"/>${root(`<xsl:call-template name="show">${value}</xsl:call-template>`)}`,
    'version="1.0" xmlns:p="urn:p" xmlns:d="urn:d"',
  );
  return compileInMemory({ ...files, 'style.xsl': style }, { optimize })();
}

describe.each(readdirSync(FOLDER).filter((name) => name.endsWith('.txt')))('%s', (name) => {
  const lines = Array.from(read(name).matchAll(/^(.*?) +=> (.*)$/gm), ([, ...line]) => line);
  test.each(lines)('%s', (expression, value) => {
    expect([evaluate(expression, true), evaluate(expression, false)]).toEqual([value, value]);
  });
});
