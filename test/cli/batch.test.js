import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { freePort, startRedis } from '../../scripts/service/processes.js';
import { COPY, failure, lacks, sheet, textSheet, valueSheet, workspace, XSLTKIT } from './helpers.js';

const FILES = {
  's.xsl': valueSheet('concat($p, .)', '<xsl:param name="p"/>'),
  'in/a.xml': '<a>A</a>',
  'in/deep/er/b.xml': '<b>B</b>',
};

const summaryOf = async (running) => JSON.parse((await running).stdout);

describe('--out-dir', () => {
  test.each(['in/**/*.xml', 'in', 'in/a.xml in/deep/er/b.xml in/./a.xml'])(
    'mirrors the folders of %s',
    async (sources) => {
      const { run, read, list } = workspace(FILES);
      expect(await run(`s.xsl ${sources} --out-dir out -p p=:`)).toMatchObject(failure(0, /^2 files: 2 transformed/));
      expect(list('out')).toEqual(['a.txt', 'deep', 'deep/er', 'deep/er/b.txt']);
      expect([read('out/a.txt'), read('out/deep/er/b.txt')]).toEqual([':A', ':B']);
    },
  );

  test('takes the files of a folder whatever the case of their endings', async () => {
    const { run, list } = workspace({ ...FILES, 'in/C.XML': '<c/>', 'in/d.Xml': '<d/>' });
    await run('s.xsl in --out-dir out');
    expect(list('out')).toEqual(['C.txt', 'a.txt', 'd.txt', 'deep', 'deep/er', 'deep/er/b.txt']);
  });

  test.each([
    ['Program Files (x86)/*.xml', 'Program Files (x86)/a.xml', 'a.txt'],
    ['[2024] {old}/*.xml', '[2024] {old}/a.xml', 'a.txt'],
    ['!new/*.xml', '!new/a.xml', 'a.txt'],
    ['x/* (1).xml', 'x/a (1).xml', 'a (1).txt'],
    ['x/*(1).xml', 'x/a(1).xml', 'a(1).txt'],
    ['x/*/b (2)/*.xml', 'x/a/b (2)/a.xml', 'a/b (2)/a.txt'],
    ['x/@(a|b)*.xml', 'x/a.xml', 'a.txt'],
  ])('%s matches %s', async (pattern, source, result) => {
    const { run, read, path } = workspace({ 's.xsl': FILES['s.xsl'], [source]: '<a>A</a>' });
    expect((await run(['s.xsl', pattern])).stdout).toBe('A');
    await run(['s.xsl', path(pattern), '--out-dir', 'out']);
    expect(read(`out/${result}`)).toBe('A');
  });

  test('names results by the output method, or by --out-ext', async () => {
    const { run, list, path } = workspace({ ...FILES, 'copy.xsl': COPY });
    for (const flags of ['', '--method html', '--to json', '--out-ext svg']) {
      await run(`copy.xsl ${path('in/*.xml')} --out-dir out ${flags}`);
    }
    expect(list('out')).toEqual(['a.html', 'a.json', 'a.svg', 'a.xml']);
  });

  test('carries on past a bad file, and says which it was', async () => {
    const { run, read } = workspace({ ...FILES, 'in/0.xml': '<cut>', 'out/0.txt': 'earlier' });
    const result = await run('s.xsl in --out-dir out --json');
    expect(result).toMatchObject(failure(6, /^in\/0.xml:1:6: error/));
    expect(JSON.parse(result.stdout)).toMatchObject({
      total: 3,
      transformed: 2,
      failed: 1,
      failures: [{ source: 'in/0.xml', error: { code: 'XML_MALFORMED', line: 1 } }],
    });
    expect([read('out/0.txt'), read('out/a.txt')]).toEqual(['earlier', 'A']);
  });

  test('refuses, before it writes, to lose a result or an input', async () => {
    const { run, list, path } = workspace({ ...FILES, 'in/a.json': '1', 'copy.xsl': COPY });
    symlinkSync('in', path('link'));
    const before = list();
    expect(await run('s.xsl in/**/* --out-dir out')).toMatchObject(failure(3, /a.json and in\/a.xml would both/));
    expect(await run('copy.xsl in --out-dir link')).toMatchObject(failure(3, /would replace link\/a.xml, an input/));
    expect(await run('s.xsl in none/*.xml --out-dir out')).toMatchObject(failure(6, /no file matches none/));
    expect(list()).toEqual(before);
  });

  test('does not take earlier results for sources', async () => {
    const { run } = workspace({ ...FILES, 'copy.xsl': COPY });
    await run('copy.xsl **/*.xml --out-dir out');
    expect(await summaryOf(run('copy.xsl **/*.xml --out-dir out --json'))).toMatchObject({ total: 2 });
  });

  test('gives each message with its source', async () => {
    const { run } = workspace({
      ...FILES,
      'm.xsl': textSheet('<xsl:message><xsl:value-of select="."/></xsl:message>'),
    });
    expect((await run('m.xsl in --out-dir out -j 1')).stderr).toMatch(/^in\/a.xml: A\nin\/deep\/er\/b.xml: B\n/);
  });

  test.skipIf(lacks('script') || process.platform !== 'linux')('shows a bar on a terminal', async () => {
    const line = `${XSLTKIT.map((part) => `'${part}'`).join(' ')} s.xsl in --out-dir out`;
    const { stdout } = await workspace({ ...FILES, 'in/bad.xml': '<' }).run(['-qec', line, '/dev/null'], {
      command: ['script'],
      env: { TERM: 'xterm' },
    });
    expect(stdout).toMatch(/░.* 0\/3 files.*bad\.xml.*3 files: 2 transformed/s);
    // Between the last saving of the cursor and its return there, no line ends: only the bar's own row is erased.
    expect(stdout.slice(stdout.lastIndexOf('\x1b7'), stdout.lastIndexOf('\x1b8'))).not.toContain('\n');
  });
});

describe('threads', () => {
  // The main thread waits in its first file until another thread has come to work.
  const meeting = (inThread) => `
    import { existsSync, writeFileSync } from 'node:fs';
    import { isMainThread } from 'node:worker_threads';
    export default { '{urn:f}where'() {
      if (isMainThread) { while (!existsSync('met')); return 'main'; }
      writeFileSync('met', ''); ${inThread}; return 'other';
    } };`;
  const sources = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`in/${index}.xml`, `<n>${index}</n>`]));
  const files = { ...sources, 's.xsl': valueSheet("concat(., ' ', f:where())") };

  test('share the files, and each gets its own result', async () => {
    const { run, read } = workspace({ ...files, 'f.mjs': meeting('') });
    expect(await run('s.xsl in --out-dir out --jobs 3 --functions f.mjs')).toMatchObject({ code: 0 });
    const results = Object.keys(sources).map((_, index) => read(`out/${index}.txt`).split(' '));
    expect(results.map(([number]) => Number(number))).toEqual([...results.keys()]);
    expect(new Set(results.map(([, where]) => where))).toEqual(new Set(['main', 'other']));
  });

  test('one that dies costs only the file that it had', async () => {
    const { run } = workspace({ ...files, 'f.mjs': meeting('process.exit(1)') });
    const summary = await summaryOf(run('s.xsl in --out-dir out --jobs 2 --functions f.mjs --json'));
    expect(summary).toMatchObject({ transformed: 39, failed: 1 });
  });
});

describe('--skip-up-to-date', () => {
  const files = {
    ...FILES,
    's.xsl': sheet('<xsl:import href="base.xsl"/>'),
    'base.xsl': valueSheet('concat($p, ., document(/*/@see))', '<xsl:param name="p"/>'),
    'in/a.xml': '<a see="../extra.data">A</a>',
    'extra.data': '<e>1</e>',
  };

  test('redoes just the results that something has outdated', async () => {
    const { run, write, read, path } = workspace(files);
    const redone = async (flags = '') =>
      (await summaryOf(run(`s.xsl in --out-dir out --skip-up-to-date --json ${flags}`))).transformed;
    expect([await redone(), await redone()]).toEqual([2, 0]);
    write('in/deep/er/b.xml', '<b>C</b>');
    expect([await redone(), read('out/deep/er/b.txt')]).toEqual([1, 'C']);
    write('extra.data', '<e>2</e>');
    expect([await redone(), read('out/a.txt')]).toEqual([1, 'A2']);
    rmSync(path('out/a.txt'));
    expect(await redone()).toBe(1);
    write('base.xsl', files['base.xsl']);
    expect([await redone(), await redone('-p p=x'), await redone('-p p=x')]).toEqual([2, 2, 0]);
    expect(await redone('-p p=x --no-cache')).toBe(0);
  });
});

describe('--split', () => {
  const files = {
    's.xsl': sheet(
      '<xsl:output omit-xml-declaration="yes"/><xsl:template match="/*"><n><xsl:value-of select="."/></n></xsl:template>',
    ),
    'in/t.xml': '<t><row>1</row><other/><row>2</row></t>',
  };
  const bare = (text) => text.replace(/\s/g, '');

  test('transforms a file, standard input or a batch record by record', async () => {
    const { run, read } = workspace(files);
    expect(bare((await run('s.xsl in/t.xml --split /t/row --wrap all')).stdout)).toBe('<all><n>1</n><n>2</n></all>');
    expect(bare((await run('s.xsl - --split row', { input: files['in/t.xml'] })).stdout)).toBe('<n>1</n><n>2</n>');
    await run('s.xsl in --split other --out-dir out');
    expect(bare(read('out/t.xml'))).toBe('<n/>');
  });

  test('warns once of what holds for every record', async () => {
    const { run } = workspace({ ...files, 'w.xsl': valueSheet("document('none.xml')") });
    expect((await run('w.xsl in/t.xml --split row')).stderr.match(/warning/g)).toHaveLength(1);
  });

  test('leaves no unfinished file when it is interrupted', async () => {
    const { start, list } = workspace({ ...files, 'out/result': 'earlier' });
    const { child, ended } = start('s.xsl - --split row -o out/result', { input: null });
    child.stdin.write(`<t>${`<row>${'x'.repeat(100_000)}</row>`.repeat(60)}`);
    await expect.poll(() => list('out')).toHaveLength(2);
    child.kill('SIGINT');
    await ended;
    expect([child.signalCode, list('out')]).toEqual(['SIGINT', ['result']]);
  });

  test('gives a result before the input has ended', async () => {
    const { child, ended } = workspace(files).start('s.xsl - --split row', { input: null });
    child.stdin.write(`<t>${'<row>1</row>'.repeat(2000)}`);
    child.stdout.once('data', () => child.stdin.end('<row>last</row></t>'));
    expect(bare((await ended).stdout)).toBe(`${'<n>1</n>'.repeat(2000)}<n>last</n>`);
  });
});

describe('--watch', () => {
  const eventually = (probe) => expect.poll(probe);

  test('follows the source and an import, and outlives an error', async () => {
    const { start, write, read } = workspace({ ...FILES, 'main.xsl': sheet('<xsl:import href="s.xsl"/>') });
    const running = start('main.xsl in/a.xml -o out.txt --watch');
    await eventually(() => running.stderr).toMatch(/watching 3 files/);
    write('in/a.xml', '<a>changed</a>');
    await eventually(() => read('out.txt')).toBe('changed');
    write('s.xsl', valueSheet('1 +'));
    await eventually(() => running.stderr).toMatch(/XPATH_SYNTAX.*failed; watching/s);
    expect(read('out.txt')).toBe('changed');
    write('s.xsl', valueSheet('name(*)'));
    await eventually(() => read('out.txt')).toBe('a');
  });

  test('takes new files into a batch', async () => {
    const { start, write, read, path } = workspace(FILES);
    mkdirSync(path('in/empty'));
    const running = start('s.xsl in/**/*.xml --out-dir out --watch');
    await eventually(() => running.stderr).toMatch(/watching/);
    write('in/empty/c.xml', '<c>C</c>');
    await eventually(() => running.stderr).toMatch(/3 files: 1 transformed, 2 up to date/);
    expect(read('out/empty/c.txt')).toBe('C');
  });
});

test.skipIf(lacks('redis-server'))('--redis has the batch done by a worker', async ({ onTestFinished }) => {
  const port = await freePort();
  const redis = await startRedis(port);
  onTestFinished(() => redis.stop('SIGKILL'));
  const { run, start, read } = workspace({
    ...FILES,
    'in/cut.xml': '<cut>',
    'main.xsl': sheet(`<xsl:import href="s.xsl"/><xsl:template match="/">
      <exsl:document href="{name(*)}.side" method="text">side</exsl:document><xsl:apply-imports/></xsl:template>`),
  });
  const flag = `--redis redis://127.0.0.1:${port}`;
  start(`worker ${flag} --workers 1`);
  expect(await run(`main.xsl in --out-dir out -p p=: ${flag}`)).toMatchObject(failure(6, /in\/cut.xml:1:6.*1 failed/s));
  expect(['out/a.txt', 'out/deep/er/b.txt', 'out/a.side'].map(read)).toEqual([':A', ':B', 'side']);
});

test('with only a folder, each document has the stylesheet that it names', async () => {
  const naming = (href, text) => `<?xml-stylesheet type="text/xsl" href="${href}"?><r>${text}</r>`;
  const { run, read, write, list } = workspace({
    'site/s.xsl': FILES['s.xsl'],
    'site/deep/t.xsl': valueSheet('string-length()'),
    'site/a.xml': naming('s.xsl', 'A'),
    'site/deep/b.xml': naming('t.xsl', 'four'),
    'site/data.xml': '<r/>',
  });
  const render = () => run('site --out-dir out -p p=x --skip-up-to-date --json');
  const { code, stderr } = await render();
  expect([code, read('out/a.html'), read('out/deep/b.html')]).toEqual([0, 'xA', '4']);
  expect(stderr).toContain('data.xml: warning: it names no stylesheet');
  expect(list()).not.toContain('out/data.html');
  write('site/deep/t.xsl', valueSheet('.'));
  expect(await summaryOf(render())).toMatchObject({ total: 3, transformed: 1, skipped: 1, failed: 0 });
  expect(read('out/deep/b.html')).toBe('four');
});
