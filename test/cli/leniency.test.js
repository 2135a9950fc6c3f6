import { expect, test } from 'vitest';
import { DROP_IN, sheet, success, workspace } from './helpers.js';

/** It is large enough for its compiled form to be kept on disk. */
const FILES = {
  'style.xsl': sheet(`<xsl:output method="text"/><xsl:variable name="title"/><xsl:template match="a">ok</xsl:template>
<xsl:template match="bad"><xsl:value-of select="$titel"/></xsl:template>
<xsl:template match="late"><b/><xsl:param name="p"/></xsl:template><!--${'.'.repeat(5000)}-->`),
  'a.xml': '<a/>',
  'b.xml': '<a/>',
  'bad.xml': '<bad/>',
  'late.xml': '<late/>',
};
const WARNING = /^style\.xsl:\d+:\d+: warning: 2 faults .*tolerated.*xsltkit check.*\n/;

test('one line tells of the faults, from the cache too, and --strict and check still refuse them', async () => {
  const { run } = workspace(FILES);
  const first = await run('style.xsl a.xml b.xml');
  expect(first).toMatchObject({ code: 0, stdout: 'okok' });
  expect(first.stderr.replace(WARNING, '!')).toBe('!');
  expect(await run('style.xsl a.xml b.xml')).toEqual(first);
  expect(await run('--strict style.xsl a.xml')).toMatchObject({ code: 5, stdout: '' });
  const checked = await run('check --json style.xsl');
  expect(checked.code).toBe(5);
  expect(JSON.parse(checked.stdout)).toMatchObject([
    { errors: [{ code: 'UNKNOWN_VARIABLE' }, { code: 'STYLESHEET_INVALID' }], warnings: [] },
  ]);
});

test('a fault that is reached fails as it does with --strict, from the cache too', async () => {
  const { run } = workspace(FILES);
  const strict = await run('--strict style.xsl bad.xml');
  expect(strict.stderr).toContain('did you mean $title?');
  for (let count = 0; count < 3; count++) {
    const { code, stderr } = await run('style.xsl bad.xml');
    expect([code, stderr.replace(WARNING, '').replace(/ {2}in template .*\n/, '')]).toEqual([5, strict.stderr]);
  }
});

test('a batch warns once, and only the sources that reach a fault fail', async () => {
  const { run, list } = workspace(FILES);
  const { code, stderr } = await run('style.xsl a.xml bad.xml b.xml --out-dir out --jobs 2');
  expect(code).toBe(5);
  expect(stderr.match(/tolerated/g)).toHaveLength(1);
  expect(list('out').filter((name) => name.endsWith('.txt'))).toEqual(['a.txt', 'b.txt']);
});

test('the stand-in is silent, and has the exit codes of xsltproc', async () => {
  const { run } = workspace(FILES);
  const command = DROP_IN;
  expect(await run('style.xsl a.xml', { command })).toMatchObject(success('ok'));
  expect((await run('style.xsl late.xml', { command })).code).toBe(9);
  expect((await run('style.xsl bad.xml', { command })).code).toBe(10);
});
