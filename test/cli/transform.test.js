import { describe, expect, test } from 'vitest';
import { COPY, failure, inProject, sheet, success, textSheet, valueSheet, workspace, xmlSheet } from './helpers.js';

const FILES = {
  'text.xsl': valueSheet('.'),
  'copy.xsl': COPY,
  'param.xsl': valueSheet('$value', '<xsl:param name="value" select="\'unset\'"/>'),
  'a.xml': '<a>one</a>',
  'b.xml': '<b>two</b>',
};

describe('sources', () => {
  test('are files, patterns or standard input, in order', async () => {
    const { run } = workspace({ ...FILES, '[x].xml': '<x>literal</x>', '-f.xml': '<f>dash</f>' });
    expect(await run('text.xsl b.xml - a.xml', { input: '<i>piped</i>' })).toMatchObject(success('twopipedone'));
    expect(await run('transform text.xsl ?.xml [x].xml -- -f.xml')).toMatchObject(success('onetwoliteraldash'));
    expect(await run('- a.xml', { input: FILES['text.xsl'] })).toMatchObject(success('one'));
  });

  test('a document alone gets the stylesheet that it names', async () => {
    const page = '<?xml-stylesheet type="text/xsl" href="param.xsl"?><a/>';
    const { run } = workspace({ ...FILES, 'page.xml': page });
    expect(await run('page.xml -p value=7')).toMatchObject(success('7'));
    expect(await run('-', { input: page })).toMatchObject(success('unset'));
  });

  test('HTML and JSON are known by name or by flag', async () => {
    const { run } = workspace({ 's.xsl': valueSheet('//p[2]'), 'p.html': '<p>1<p>2', 'p.json': '{"r":{"p":[3,4]}}' });
    expect(await run('s.xsl p.html p.json')).toMatchObject(success('24'));
    expect(await run('--html s.xsl -', { input: '<p>5<p>6' })).toMatchObject(success('6'));
    expect(await run('--from json s.xsl -', { input: '{"p":[7,8.0]}' })).toMatchObject(success('8.0'));
  });

  test('--encoding overrides what a source declares, and not the stylesheet', async () => {
    const { run } = workspace({
      's.xsl': valueSheet("concat('é', .)"),
      'k.xml': Buffer.from('<r><a>\xc4\xc1</a></r>', 'latin1'),
    });
    expect(await run('--encoding KOI8-R s.xsl k.xml')).toMatchObject(success('éда'));
    expect(await run('--encoding KOI8-R --split a s.xsl k.xml')).toMatchObject(success('éда'));
  });

  test('a name with spaces, accents, # and % is a path', async () => {
    const { run, read } = workspace({
      'é #1%20/s.xsl': valueSheet("document('b.xml')"),
      'é #1%20/b.xml': '<b>near</b>',
    });
    expect(await run(['é #1%20/s.xsl', 'é #1%20/b.xml', '-o', 'é #1%20/o%20.txt'])).toMatchObject(success(''));
    expect(read('é #1%20/o%20.txt')).toBe('near');
  });

  test('a bundled stylesheet goes by its name', async () => {
    const { stdout } = await workspace().run(['builtin:feed-to-html', inProject('samples/rss.xml')]);
    expect(stdout).toContain('The Tide Table</h1>');
  });
});

describe('parameters', () => {
  test.each(['007', '1e3', '-5', '--help', 'true', '', ' a ', '"x"', `6'2"`, 'a=b', '$x {y}'])(
    '%j stays as typed',
    async (value) => {
      const { run } = workspace(FILES);
      expect(await run(['--stringparam', 'value', value, 'param.xsl', 'a.xml'])).toMatchObject(success(value));
      expect(await run(['param.xsl', 'a.xml', '-p', `value=${value}`])).toMatchObject(success(value));
    },
  );

  test('--param is an expression, and the last value wins', async () => {
    const { run } = workspace(FILES);
    expect(await run('-p value=x --param value string-length(/a)*2 param.xsl a.xml')).toMatchObject(success('6'));
    expect(await run('--param value 1 -p value=x param.xsl a.xml')).toMatchObject(success('x'));
  });

  test('a name may have a prefix or a namespace', async () => {
    const { run } = workspace({ ...FILES, 's.xsl': valueSheet('$f:n', '<xsl:param name="f:n"/>') });
    expect(await run('-p f:n=1 s.xsl a.xml')).toMatchObject(success('1'));
    expect(await run('-p {urn:f}n=2 s.xsl a.xml')).toMatchObject(success('2'));
    expect(await run('-p g:n=2 s.xsl a.xml')).toMatchObject(failure(3, /does not declare the prefix/));
  });

  test('only a name that looks misspelt gets a warning', async () => {
    const { run } = workspace(FILES);
    expect(await run('-p valeu=1 param.xsl a.xml')).toMatchObject(failure(0, /no parameter valeu: did you mean value/));
    expect(await run('-p other=1 param.xsl a.xml')).toMatchObject(success('unset'));
  });
});

describe('results', () => {
  test('flags override xsl:output', async () => {
    const { run } = workspace({
      's.xsl': xmlSheet('<p><br/><b>é</b></p>', '<xsl:output indent="yes"/>'),
      'a.xml': '<a/>',
    });
    const output = async (flags) => (await run(`s.xsl a.xml ${flags}`)).bytes.toString('latin1').trim();
    expect(await output('--output-encoding ISO-8859-1')).toBe('<p>\n  <br/>\n  <b>é</b>\n</p>');
    expect(await output('--no-indent --output-encoding=US-ASCII')).toBe('<p><br/><b>&#233;</b></p>');
    expect(await output('--no-indent --method html')).toMatch(/^<p><br><b>/);
    expect(JSON.parse((await run('s.xsl a.xml --to json')).stdout)).toEqual({ p: { br: '', b: 'é' } });
    expect(await output('--noout')).toBe('');
  });

  test('--compat libxslt prints numbers as it does', async () => {
    const { run } = workspace({ ...FILES, 's.xsl': valueSheet('3.14 - 2 - 0.5') });
    expect(await run('s.xsl a.xml')).toMatchObject(success('0.6400000000000001'));
    expect(await run('--compat libxslt s.xsl a.xml')).toMatchObject(success('0.64'));
  });

  test('secondary results lie beside -o, and obey the rules for writing', async () => {
    const chunk = textSheet('<exsl:document href="sub/c.txt" method="text">c</exsl:document>');
    const { run, list } = workspace({ 's.xsl': chunk, 'a.xml': '<a/>' });
    for (const rule of ['--nowrite', '--nomkdir', '--writesubtree elsewhere']) {
      expect(await run(`${rule} s.xsl a.xml`)).toMatchObject(failure(11, /ACCESS_DENIED/));
    }
    expect(list()).toEqual(['a.xml', 's.xsl']);
    await run('s.xsl a.xml -o one/main.txt');
    await run('s.xsl a.xml -o two/ --writesubtree two');
    expect([list('one'), list('two')]).toEqual([
      ['main.txt', 'sub', 'sub/c.txt'],
      ['sub', 'sub/c.txt'],
    ]);
  });

  test('--timing, --profile and --load-trace go to standard error', async () => {
    const counting = textSheet('<xsl:apply-templates select="//i"/>', '<xsl:template match="i">x</xsl:template>');
    const { run } = workspace({ 's.xsl': counting, 'a.xml': '<a><i/><i/><i/></a>' });
    const { stdout, stderr } = await run('--timing --profile --load-trace s.xsl a.xml');
    expect(stdout).toBe('xxx');
    expect(stderr).toMatch(/Loaded URL="s.xsl".*Loaded URL="a.xml".*Parsing document a.xml took \d+ ms/s);
    expect(stderr).toMatch(/ i +3 +\d+\.\d{3} +s\.xsl:1:\d+/);
  });
});

describe('--functions', () => {
  const files = { ...FILES, 's.xsl': valueSheet('f:twice(f:upper(/a))') };

  test('takes ES modules and CommonJS, which may share a namespace', async () => {
    const { run } = workspace({
      ...files,
      'one.mjs': "await 0; export default { 'urn:f': { upper: (nodes) => String(nodes).toUpperCase() } };",
      'two.cjs': "module.exports = { 'urn:f': { twice: (text) => text + text } };",
    });
    expect(await run('--functions one.mjs --functions two.cjs s.xsl a.xml')).toMatchObject(success('ONEONE'));
  });

  test('names a module that cannot be used', async () => {
    const { run } = workspace({ ...files, 'empty.mjs': '', 'broken.mjs': 'export {' });
    expect(await run('--functions none.mjs s.xsl a.xml')).toMatchObject(failure(3, /none.mjs: no such file/));
    expect(await run('--functions empty.mjs s.xsl a.xml')).toMatchObject(failure(3, /empty.mjs does not export/));
    expect(await run('--functions broken.mjs s.xsl a.xml')).toMatchObject(failure(3, /cannot load broken.mjs/));
  });
});

describe('recursion', () => {
  const counting = (call) =>
    sheet(`<xsl:output method="text"/><xsl:param name="n"/>
      <xsl:template match="/" name="down"><xsl:param name="left" select="$n"/>
        <xsl:if test="$left = 0">end</xsl:if>
        <xsl:if test="$left > 0">
          <xsl:call-template name="down"><xsl:with-param name="left" select="$left - 1"/></xsl:call-template>${call}
        </xsl:if>
      </xsl:template>`);
  const files = { ...FILES, 'nested.xsl': counting('<xsl:text>.</xsl:text>'), 'tail.xsl': counting('') };

  test('10,000 nested calls and 1,000,000 tail calls work by default', async () => {
    const { run } = workspace(files);
    expect(await run('--param n 10000 nested.xsl a.xml')).toMatchObject(success(`end${'.'.repeat(10_000)}`));
    expect(await run('--param n 1000000 tail.xsl a.xml')).toMatchObject(success('end'));
  });

  test.each(['nested.xsl', 'tail.xsl'])('a low --maxdepth stops %s', async (name) => {
    const result = await workspace(files).run(`--maxdepth 50 --param n 100000 ${name} a.xml`);
    expect(result).toMatchObject(failure(9, /name="down".*limit of 50/));
  });
});

test('a 3.0 stylesheet runs, and is stored for the next run', async () => {
  const { run, list } = workspace();
  const args = ['samples/orders-by-currency.xsl', 'samples/orders.xml'].map(inProject);
  expect(await run([...args, '-o', 'first/summary.xml'])).toMatchObject(success(''));
  expect(list('first').length).toBeGreaterThan(1);
  await run(['compile', args[0]]);
  expect(JSON.parse((await run('cache list --json')).stdout).compiled.count).toBe(1);
  expect(await run([...args, '-o', 'second/summary.xml'])).toMatchObject(success(''));
  expect(list('second')).toEqual(list('first'));
  expect(await run([...args, '--engine', 'native'])).toMatchObject({ code: expect.toSatisfy((code) => code > 0) });
});
