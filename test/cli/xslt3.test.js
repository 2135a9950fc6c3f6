import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rule, sheet, TEXT, value } from '../library/backends/support.js';
import { failure, success, workspace } from './helpers.js';

const library = (word) => `<xsl:package name="urn:p" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template name="word" visibility="public">${word}</xsl:template></xsl:package>`;
const USER = sheet(`${TEXT}<xsl:use-package name="urn:p"/>${rule('<xsl:call-template name="word"/>')}`);

test('a stored stylesheet follows its packages', async () => {
  const { run, path } = workspace({ 's.xsl': USER, 'p.xsl': library('one'), 'a.xml': '<a/>' });
  expect(await run('compile s.xsl --package p.xsl --cache-dir c')).toMatchObject(success('s.xsl: compiled\n'));
  expect(await run('s.xsl a.xml --package p.xsl --cache-dir c')).toMatchObject(success('one'));
  writeFileSync(path('p.xsl'), library('two'));
  expect(await run('s.xsl a.xml --package p.xsl --cache-dir c')).toMatchObject(success('two'));
  expect(await run('check s.xsl')).toMatchObject({ stderr: expect.stringContaining('(XTSE3000)') });
}, 60_000);

test('compile stores every unit, for each value of a static parameter', async () => {
  const body = `${TEXT}<xsl:param name="n" static="yes" select="0"/><xsl:variable name="g" select="count(//*)"/>
    <xsl:key name="k" match="*" use="name()"/><xsl:function name="Q{f}f">${value('$g')}</xsl:function>
    <xsl:template match="b"><xsl:value-of _select="{$n} + Q{{f}}f(), count(key('k', 'b'))"/></xsl:template>`;
  const { run, path } = workspace({ 's.xsl': sheet(body), 'a.xml': '<a><b/></a>' });
  const sizes = () => readdirSync(path('c/compiled')).map((name) => statSync(path(`c/compiled/${name}`)).size);
  for (const n of [1, 2]) await run(`compile s.xsl -p n=${n} --cache-dir c`);
  const stored = sizes();
  expect(stored).toHaveLength(2);
  for (const n of [2, 1]) expect(await run(`s.xsl a.xml -p n=${n} --cache-dir c`)).toMatchObject(success(`${n + 2} 1`));
  expect(sizes()).toEqual(stored);
}, 60_000);

describe('query', () => {
  const FILES = { 'a.xml': '<a><p>0.1</p><p>0.2</p></a>', 'b.xml': '<b/>' };
  const ask = (...words) => workspace(FILES).run(['query', ...words]);

  test.each([
    ['sum(//p)', '0.30000000000000004\n'],
    ['sum(//p ! xs:decimal(.))', '0.3\n'],
    ['//p/string(), 99999999999999999999 + 1', '0.1\n0.2\n100000000000000000000\n'],
    ["map { 'p': [//p, (), 1.5, true()] }", '{"p":[["0.1","0.2"],null,1.5,true]}\n'],
    ['round(math:pi(), 2)', '3.14\n'],
  ])(
    '%s',
    async (expression, text) => {
      expect(await ask(expression, 'a.xml')).toMatchObject(success(text));
    },
    30_000,
  );

  test('--xslt-version forces either', async () => {
    expect(await ask('1 to 2', 'a.xml', '--xslt-version', '1.0')).toMatchObject(failure(5, /XPATH_SYNTAX/));
    expect(await ask('string(//p)', 'a.xml', '--xslt-version', '3.0')).toMatchObject(failure(9, /XPTY0004/));
  }, 30_000);

  test('names the files and tells whether anything matched', async () => {
    expect(await ask('//p', 'a.xml', 'b.xml', '-H', '--exit-status')).toMatchObject(success('a.xml:0.1\na.xml:0.2\n'));
    expect(await ask('//p', 'b.xml', '--exit-status')).toMatchObject(failure(1, /^$/));
    expect(await ask('count(//p)', 'b.xml', '-H', '--to', 'json')).toMatchObject(
      success('{"file":"b.xml","result":0}\n'),
    );
  }, 30_000);
});
