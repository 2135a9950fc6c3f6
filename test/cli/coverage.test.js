import { expect, test } from 'vitest';
import { failure, lacks, startOrigin, success, workspace, XSL } from './helpers.js';

const lines = (...all) => `<xsl:stylesheet version="1.0" ${XSL}>\n${all.join('\n')}\n</xsl:stylesheet>`;
const FILES = {
  'a.xsl': lines(
    '<xsl:import href="b.xsl"/><xsl:output method="text"/>',
    '<xsl:template match="i[contains(., \'x\')]"><xsl:message terminate="yes"/></xsl:template>',
    '<xsl:template match="i">',
    '<xsl:choose><xsl:when test=". = 1">one</xsl:when>',
    '<xsl:when test=". = 9">nine</xsl:when></xsl:choose>',
    '<xsl:if test=". = 2"><xsl:call-template name="t"/></xsl:if>',
    '</xsl:template>',
  ),
  'b.xsl': lines('<xsl:template name="t">two</xsl:template>', '<xsl:template name="never"/>'),
  'a.xml': '<r><i>1</i><i>2</i><i>2</i></r>',
};

test('--coverage counts templates, branches and lines, and changes no result', async () => {
  const { run, read, path } = workspace(FILES);
  expect(await run('a.xsl a.xml --coverage out/a.info')).toMatchObject(success('onetwotwo'));
  const [first, second] = ['template match="i[contains(.; \'x\')]"', 'template match="i"'];
  expect(read('out/a.info').split('\n')).toEqual([
    ...['TN:', `SF:${path('a.xsl')}`, `FN:3,${first}`, `FN:4,${second}`, `FNDA:0,${first}`, `FNDA:3,${second}`],
    ...'FNF:2 FNH:1 BRDA:5,0,0,1 BRDA:5,0,1,0 BRDA:5,0,2,2 BRDA:7,1,0,2 BRDA:7,1,1,1 BRF:5 BRH:4'.split(' '),
    ...'DA:3,0 DA:4,3 DA:5,3 DA:6,0 DA:7,3 LF:5 LH:3 end_of_record'.split(' '),
    ...['TN:', `SF:${path('b.xsl')}`, 'FN:2,template name="t"', 'FN:3,template name="never"'],
    ...['FNDA:2,template name="t"', 'FNDA:0,template name="never"'],
    ...'FNF:2 FNH:1 BRF:0 BRH:0 DA:2,2 DA:3,0 LF:2 LH:1 end_of_record '.split(' '),
  ]);
});

test('it is summed over a batch and its threads, with the sources that fail', async () => {
  const sources = Object.fromEntries(Array.from({ length: 8 }, (_, index) => [`in/${index}.xml`, FILES['a.xml']]));
  // The main thread is held in its first source until another thread has begun one.
  const functions = `import { existsSync, writeFileSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
    export default { '{urn:f}meet'() { if (!isMainThread) writeFileSync('met', ''); while (!existsSync('met')); return ''; } };`;
  const meeting =
    '<xsl:template match="/"><xsl:value-of select="f:meet()" xmlns:f="urn:f"/><xsl:apply-templates/></xsl:template>';
  const main = lines('<xsl:import href="a.xsl"/>', meeting);
  const { run, read } = workspace({
    ...FILES,
    ...sources,
    'in/bad.xml': '<i>x</i>',
    'f.mjs': functions,
    'm.xsl': main,
  });
  const { code, stderr } = await run('m.xsl in/*.xml --out-dir out --jobs 2 --functions ./f.mjs --coverage a.info');
  expect([code === 0, stderr]).toEqual([false, expect.stringContaining('bad.xml')]);
  expect(read('a.info').match(/^FNDA:\d+/gm)).toEqual(['FNDA:1', 'FNDA:24', 'FNDA:16', 'FNDA:0', 'FNDA:9']);
});

test('a run that waits for URLs is counted once', async () => {
  const origin = await startOrigin({ '/1': '<a/>', '/2': '<a/>' });
  const body = `<xsl:template match="i"><xsl:copy-of select="document(concat('${origin.url}/', .))"/></xsl:template>`;
  const { run, read } = workspace({ ...FILES, 'a.xsl': lines(body) });
  expect((await run('a.xsl a.xml --coverage a.info')).stdout).toContain('<a/><a/><a/>');
  expect(read('a.info')).toContain('FNDA:3,');
});

test('a stylesheet that does not compile, or another engine, leaves an earlier file as it was', async () => {
  const { run, read } = workspace({ ...FILES, 'bad.xsl': '<', 'a.info': 'earlier' });
  expect((await run('bad.xsl a.xml --coverage a.info')).code).not.toBe(0);
  const other = await run('a.xsl a.xml --coverage a.info --engine saxon');
  expect(other).toMatchObject(failure(expect.any(Number), /only the native engine can count/));
  expect((await run('a.xsl a.xml --coverage a.info --watch')).stderr).toContain('cannot be used with --coverage');
  expect(read('a.info')).toBe('earlier');
});

test.skipIf(lacks('genhtml'))('genhtml reads it', async () => {
  const { run } = workspace(FILES);
  await run('a.xsl a.xml --coverage a.info');
  const { code, stdout, stderr } = await run('a.info --branch-coverage -o html', { command: ['genhtml'] });
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/4 of 7 lines.*2 of 4 functions.*4 of 5 branches/s);
});

test('a line that ran without reaching its test has a branch for that, as genhtml 2 demands', async () => {
  const loop = '<xsl:for-each select="none"><xsl:if test="a"/><xsl:if test="b"/></xsl:for-each>';
  const stylesheet = lines(
    '<xsl:template match="/">',
    loop,
    '</xsl:template>',
    `<xsl:template name="t">${loop}</xsl:template>`,
  );
  const { run, read } = workspace({ ...FILES, 'a.xsl': stylesheet });
  await run('a.xsl a.xml --coverage a.info');
  expect(
    read('a.info')
      .match(/(?<=BRDA:).*/g)
      .join(' '),
  ).toBe('3,0,0,0 3,0,1,0 3,0,2,1 3,1,0,- 3,1,1,- 5,2,0,- 5,2,1,- 5,3,0,- 5,3,1,-');
});

test('XSLT 3.0 gives the same file as 1.0, and counts and profiles its functions', async () => {
  const twice = '<xsl:function name="f:twice"><xsl:param name="n"/><xsl:sequence select="2 * $n"/></xsl:function>';
  const body = '<xsl:template match="/">{//i ! f:twice(.)}</xsl:template><xsl:output method="text"/>';
  const later = `<xsl:stylesheet version="3.0" expand-text="yes" xmlns:f="urn:f" ${XSL}>\n${twice}\n${body}</xsl:stylesheet>`;
  const { run, read } = workspace({ ...FILES, 'f.xsl': later });
  await run('a.xsl a.xml --coverage 1.info');
  expect(await run('a.xsl a.xml --xslt-version 3.0 --coverage 3.info')).toMatchObject(success('onetwotwo'));
  expect(read('3.info')).toBe(read('1.info'));
  const { stdout, stderr } = await run('f.xsl a.xml --xslt-version 3.0 --coverage f.info --profile');
  expect([stdout, stderr]).toEqual(['2 4 4', expect.stringMatching(/f:twice +3 /)]);
  expect(read('f.info')).toContain('FNDA:3,function name="f:twice"');
});
