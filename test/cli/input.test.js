// Piped and compressed sources.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { DROP_IN, failure, sheet, startOrigin, success, valueSheet, workspace } from './helpers.js';

const XML = '<r><a>1</a><a>2</a></r>';
const FILES = { 'a.xsl': valueSheet('/'), 'a.xml': XML, 'a.xml.gz': gzipSync(XML) };

describe('with no source named', () => {
  test.each([
    ['a.xsl', '12'],
    ['a.xsl --split /r/a', '12'],
    ['builtin:xml-to-csv', 'a\r\n1\r\n2\r\n'],
    ['query //a', '1\n2\n'],
    ['convert --to text', '12'],
  ])('xsltkit %s reads what is piped to it, compressed or not', async (args, result) => {
    for (const input of [XML, gzipSync(XML)])
      expect(await workspace(FILES).run(args, { input })).toMatchObject(success(result));
  });

  test('an empty input is a missing source, and a large one is over the limit', async () => {
    const { run } = workspace(FILES);
    expect(await run('a.xsl')).toMatchObject(failure(1, /no source was given for a.xsl/));
    expect(await run('a.xsl --max-input 1000', { input: XML.padEnd(2000) })).toMatchObject({
      stdout: '',
      stderr: expect.stringMatching(/--max-input/),
    });
  });

  test('a pipe that stays silent is not waited for by a run that needs no source, nor for ever by one that does', async () => {
    const { run } = workspace({
      ...FILES,
      'page.xml': `<?xml-stylesheet type="text/xsl" href="a.xsl"?>${XML}`,
      'main.xsl': sheet('<xsl:output method="text"/><xsl:template name="main">started</xsl:template>'),
      'initial.xsl': sheet(
        '<xsl:output method="text"/><xsl:template name="xsl:initial-template">started</xsl:template>',
      ),
    });
    const silently = (args, command) => run(args, { input: null, command });
    expect(await silently('page.xml')).toMatchObject(success('12'));
    expect(await silently('main.xsl --initial-template main')).toMatchObject(success('started'));
    expect(await silently('initial.xsl')).toMatchObject(success('started'));
    expect(await silently('a.xsl', DROP_IN)).toMatchObject(success(''));
    expect(await silently('a.xsl')).toMatchObject(failure(1, /nothing came on standard input.*give - to wait/s));
  });
});

describe('a gzip file', () => {
  test('is read as a source, by document(), from a URL and in the stand-in', async () => {
    const origin = await startOrigin({
      '/a.xml.gz': (response) => response.setHeader('content-type', 'application/gzip').end(gzipSync(XML)),
    });
    const { run } = workspace({ ...FILES, 'd.xsl': valueSheet("document('a.xml.gz')") });
    for (const args of [
      'a.xsl a.xml.gz',
      'd.xsl a.xml',
      'a.xsl a.xml.gz --split /r/a',
      `a.xsl ${origin.url}/a.xml.gz`,
    ]) {
      expect(await run(args), args).toMatchObject(success('12'));
    }
    expect(await run('a.xsl a.xml.gz', { command: DROP_IN })).toMatchObject(success('12'));
  });

  test('has the format that the rest of its name gives', async () => {
    const { run } = workspace({ ...FILES, 'a.json.gz': gzipSync('{"a":"J"}'), 'a.html.GZ': gzipSync('<p>H<br>') });
    expect(await run('a.xsl a.json.gz a.html.GZ')).toMatchObject(success('JH'));
  });

  test("in a batch loses both endings, and gives way to a folder's plain copy", async () => {
    const space = workspace({
      ...FILES,
      'in/a.xml.gz': gzipSync(XML),
      'in/b.xml': '<r>b</r>',
      'in/b.xml.gz': gzipSync('<r>old</r>'),
    });
    expect(await space.run('a.xsl in --out-dir out')).toMatchObject({ code: 0 });
    expect(space.list('out').map((name) => [name, space.read(`out/${name}`)])).toEqual([
      ['a.txt', '12'],
      ['b.txt', 'b'],
    ]);
  });

  test.each(['', ' --split /r/a'])('that is too large or cut short leaves the earlier result%s', async (flags) => {
    const { run, read } = workspace({
      ...FILES,
      'large.xml.gz': gzipSync(`<r><a>${'x'.repeat(5_000_000)}</a></r>`),
      'cut.xml.gz': gzipSync(XML).subarray(0, -5),
      'out.txt': 'earlier',
    });
    expect((await run(`a.xsl large.xml.gz -o out.txt --max-input 100KB${flags}`)).stderr).toMatch(
      /^large.xml.gz.*--max-input/,
    );
    expect(await run(`a.xsl cut.xml.gz -o out.txt${flags}`)).toMatchObject(
      failure(6, /^cut.xml.gz: error: the gzip data is damaged/),
    );
    expect(read('out.txt')).toBe('earlier');
  });

  test('with --split may be larger than the limit, which holds for each record', async () => {
    const records = Array.from({ length: 3000 }, (_, index) => `${index},`.padEnd(300));
    const { run } = workspace({
      ...FILES,
      'many.xml.gz': gzipSync(`<r><a>${records.join('</a><a>')}</a></r>`, { level: 0 }),
    });
    expect(await run('a.xsl many.xml.gz --split /r/a --max-input 100KB')).toMatchObject(success(records.join('')));
  });
});

test('the gzip files of one transformation share a limit', async () => {
  const packed = gzipSync(XML.padEnd(60_000));
  const both = valueSheet("concat(document('1.gz'), document('1.gz'), document('2.gz'))");
  const { run } = workspace({ ...FILES, 'd.xsl': both, '1.gz': packed, '2.gz': packed });
  expect(await run('d.xsl a.xml --max-input 150KB')).toMatchObject(success('121212'));
  expect((await run('d.xsl a.xml --max-input 100KB')).stderr).toMatch(/--max-input.*gzip files/s);
});
