import { describe, expect, test } from 'vitest';
import { failure, lacks, success, textSheet, valueSheet, workspace, xmlSheet } from './helpers.js';

describe('query', () => {
  const files = {
    'feed.xml': '<feed xmlns="urn:atom" xmlns:m="urn:m"><title m:n="1">A</title><title>B</title></feed>',
    'page.html': '<ul><li class=x>one<li>two</ul>',
    'data.json': '{"r": {"n": [1.50, 2]}}',
  };

  test.each([
    ['//_:title feed.xml', 'A\nB\n'],
    ['//@m:n feed.xml', '1\n'],
    ['--ns a=urn:atom -p t=B count(//a:title[.=$t]) feed.xml', '1\n'],
    ['1000000*1000000*1000000*1000000 feed.xml', '1000000000000000000000000\n'],
    ['boolean(//n) data.json page.html', 'true\nfalse\n'],
    ['//n data.json', '1.50\n2\n'],
    ['--css li.x --to xml page.html', '<li class="x">one</li>\n'],
  ])('%s', async (args, expected) => {
    expect(await workspace(files).run(`query ${args}`)).toMatchObject(success(expected));
  });

  test('gives JSON', async () => {
    const json = async (args) => JSON.parse((await workspace(files).run(`query --to json ${args}`)).stdout);
    expect(await json('//li page.html')).toEqual([{ li: { '@class': 'x', '#text': 'one' } }, { li: 'two' }]);
    expect([await json('//none page.html'), await json('sum(//n) data.json')]).toEqual([[], 3.5]);
  });

  test('explains a default namespace', async () => {
    expect(await workspace(files).run('query //title feed.xml')).toMatchObject(failure(0, /default namespace/));
  });

  test('reports a bad expression once, and keeps an earlier file', async () => {
    const { run, read } = workspace({ ...files, out: 'earlier' });
    const { code, stderr } = await run('query //[ feed.xml page.html -o out');
    expect([code, stderr.match(/error/g).length, read('out')]).toEqual([5, 1, 'earlier']);
    await run('query //li page.html -o out');
    expect(read('out')).toBe('one\ntwo\n');
  });
});

describe('convert', () => {
  const files = {
    'o.xml': '<o id="7"><line>a</line></o>',
    'o.json': '{"_attributes": {"id": 7}}',
    'p.html': '<p>a<br>b',
  };

  test('turns XML into JSON, and anything else into XML', async () => {
    const { run } = workspace(files);
    expect(JSON.parse((await run('convert o.xml --array line')).stdout)).toEqual({ o: { '@id': '7', line: ['a'] } });
    expect((await run('convert o.json --root o --preset underscore')).stdout).toContain('<o id="7"/>');
    expect((await run('convert p.html')).stdout).toContain('<p>a<br/>b</p>');
    expect((await run('convert - --from json --text-key $', { input: '{"a":{"$":"t"}}' })).stdout).toContain(
      '<a>t</a>',
    );
  });

  test("goes by the output's name", async () => {
    const { run, read } = workspace(files);
    await run('convert o.xml -o copy.xml');
    expect(read('copy.xml')).toContain(files['o.xml']);
  });
});

describe('check', () => {
  const files = {
    'good.xsl': valueSheet('.'),
    'bad.xsl': textSheet('\n<xsl:value-of select="1 +"/>\n<xsl:call-template name="none"/>\n<xsl:value-of/>'),
  };

  test('reports every error of every stylesheet', async () => {
    const { run } = workspace(files);
    expect(await run('check good.xsl')).toMatchObject(success('good.xsl: no errors\n'));
    const result = await run('check *.xsl');
    expect(result).toMatchObject({ code: 5, stdout: 'bad.xsl: 3 errors\ngood.xsl: no errors\n' });
    expect(result.stderr.match(/^bad.xsl:\d/gm)).toEqual(['bad.xsl:2', 'bad.xsl:3', 'bad.xsl:4']);
    expect(await run('check none.xsl')).toMatchObject({ code: 4 });
  });

  test('--json', async () => {
    const [bad, good] = JSON.parse((await workspace(files).run('check --json bad.xsl good.xsl')).stdout);
    expect(bad.errors[0]).toMatchObject({ file: 'bad.xsl', line: 2, code: 'XPATH_SYNTAX' });
    expect(good).toEqual({ stylesheet: 'good.xsl', errors: [], warnings: [] });
  });
});

describe('compare', () => {
  const files = {
    'a.xml': '<a>1</a>',
    'plain.xsl': xmlSheet('<o><xsl:value-of select="."/></o>'),
    'sum.xsl': xmlSheet('<o><xsl:value-of select="3.14 - 2 - 0.5"/></o><exsl:document href="side"/>'),
  };

  test('runs every engine', async () => {
    const { stdout } = await workspace(files).run('compare plain.xsl - --json', { input: '<a>1</a>' });
    expect(JSON.parse(stdout).slice(0, 3)).toMatchObject([
      { engine: 'native', verdict: 'reference', compileMilliseconds: expect.any(Number) },
      { engine: 'saxon', verdict: expect.stringMatching(/^same/) },
      { engine: 'xslt-processor', verdict: expect.stringMatching(/^same/) },
    ]);
  });

  test.skipIf(lacks('xsltproc'))('shows where xsltproc differs', async () => {
    const { stdout } = await workspace({ ...files, 's.xsl': valueSheet('3.14 - 2 - 0.5') }).run('compare s.xsl a.xml');
    expect(stdout).toMatch(/\+\+\+ xsltproc.*-0\.6400000000000001\n.*\+0\.64\n/s);
  });

  test('writes no file, and needs no xsltproc', async () => {
    const { run, list } = workspace(files);
    const { code, stdout } = await run('compare sum.xsl a.xml', { env: { PATH: '' } });
    expect([code, /^xsltproc/m.test(stdout), list()]).toEqual([0, false, Object.keys(files)]);
  });
});
