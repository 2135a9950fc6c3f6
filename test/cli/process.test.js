import { once } from 'node:events';
import { cpSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  failure,
  inProject,
  sheet,
  startOrigin,
  success,
  textSheet,
  valueSheet,
  workspace,
  XSLTKIT,
} from './helpers.js';

const ITEMS = `<r>${'<i/>'.repeat(1000)}</r>`;
const MILLION_LINES =
  '<xsl:for-each select="//i"><xsl:for-each select="//i">0123456789&#10;</xsl:for-each></xsl:for-each>';
const FILES = {
  'large.xsl': textSheet(MILLION_LINES),
  'text.xsl': valueSheet('.'),
  'a.xml': '<a>one</a>',
  'items.xml': ITEMS,
};

const throughShell = (script) => ({ command: ['bash', '-c', script, 'bash', ...XSLTKIT] });

describe('standard output', () => {
  test('a closed pipe ends the command quietly', async () => {
    const result = await workspace(FILES).run('large.xsl items.xml', throughShell('set -o pipefail; "$@" | head -n 1'));
    expect(result).toMatchObject(success('0123456789\n'));
  });

  test('a reader that pauses holds the transformation back, and loses nothing', async () => {
    const { start } = workspace({ ...FILES, 's.xsl': textSheet(`${MILLION_LINES}<xsl:message>done</xsl:message>`) });
    const running = start('s.xsl items.xml');
    await once(running.child.stdout, 'data');
    running.child.stdout.pause();
    await new Promise((resolve) => setTimeout(resolve, 500));
    expect(running.stderr).toBe('');
    running.child.stdout.resume();
    const { bytes, stderr } = await running.ended;
    expect([bytes.length, stderr]).toEqual([11_000_000, 'done\n']);
  });

  test.skipIf(process.platform !== 'linux')('a full device is an error', async () => {
    const result = await workspace(FILES).run('text.xsl a.xml', throughShell('"$@" > /dev/full'));
    expect(result).toMatchObject(failure(11, /no space left/));
  });
});

describe('an earlier output file stays as it was', () => {
  const files = { ...FILES, 'out/result': 'earlier' };

  test('after a failure', async () => {
    const { run, read, list } = workspace({
      ...files,
      's.xsl': textSheet(`${MILLION_LINES}<xsl:message terminate="yes"/>`),
    });
    expect(await run('s.xsl items.xml -o out/result')).toMatchObject({ code: 10 });
    expect([list('out'), read('out/result')]).toEqual([['result'], 'earlier']);
  });

  test('when the disk has no room', async () => {
    const { run, read, list } = workspace(files);
    const result = await run('large.xsl items.xml -o out/result', throughShell('trap "" XFSZ; ulimit -f 64; "$@"'));
    expect(result).toMatchObject(failure(11, /cannot write out\/result: file too large/));
    expect([list('out'), read('out/result')]).toEqual([['result'], 'earlier']);
  });

  test('after a kill in the middle of the write', async () => {
    const { run, read, list } = workspace({
      ...files,
      's.xsl': textSheet(`${MILLION_LINES}<xsl:value-of select="f:die()"/>`),
      'die.mjs': "export default { '{urn:f}die': () => process.kill(process.pid, 'SIGKILL') };",
    });
    expect(await run('--functions die.mjs s.xsl items.xml -o out/result')).toMatchObject({ code: null });
    expect(read('out/result')).toBe('earlier');
    expect(list('out')).toEqual([expect.stringMatching(/^\.xsltkit-.*\.tmp$/), 'result']);
  });
});

describe('start-up', () => {
  const LIST_MODULES = "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));";

  test('a 1.0 transformation loads no dependency at all', async () => {
    const { run } = workspace({ ...FILES, 'list.cjs': LIST_MODULES });
    const command = [XSLTKIT[0], '--require', './list.cjs', XSLTKIT[1]];
    expect((await run('text.xsl a.xml', { command })).stderr).toMatch(/^(?!.*node_modules).*launch\.cjs/s);
    expect((await run('text.xsl a.xml --engine saxon', { command })).stderr).toContain('saxon-js');
  });

  test('V8 accepts the code cache', async () => {
    const script = `const launcher = require(${JSON.stringify(inProject('dist/launch.cjs'))});
      launcher.load(); process.stdout.write(String(launcher.script.cachedDataRejected));`;
    const { run } = workspace({ 'probe.cjs': script });
    expect(await run('probe.cjs', { command: [process.execPath], env: { NODE_OPTIONS: '' } })).toMatchObject(
      success('false'),
    );
  });

  test('another Node.js makes its own in the cache folder, and survives damage to it', async () => {
    const probe = `const launcher = require('./dist/launch.cjs');
      process.on('exit', () => console.error(launcher.script.cachedDataRejected === false ? 'cached' : 'compiled'));`;
    const { run, path, cache, write } = workspace({ ...FILES, 'probe.cjs': probe });
    for (const folder of ['bin', 'dist']) cpSync(inProject(folder), path(folder), { recursive: true });
    for (const name of readdirSync(path('dist'))) if (name.endsWith('.cache')) rmSync(path(`dist/${name}`));
    const command = [process.execPath, '--require', './probe.cjs', 'bin/xsltkit.cjs'];
    const start = async (flags = '') => {
      const { stdout, stderr } = await run(`text.xsl a.xml ${flags}`, { command });
      return `${stdout} ${stderr.trim()}`;
    };
    expect([await start('--no-cache'), readdirSync(cache())]).toEqual(['one compiled', []]);
    expect([await start(), await start()]).toEqual(['one compiled', 'one cached']);
    truncateSync(cache(`xsltkit/code/${readdirSync(cache('xsltkit/code'))[0]}`), 50_000);
    expect([await start(), await start()]).toEqual(['one compiled', 'one cached']);

    // A stylesheet of many modules changes V8's flags.
    rmSync(cache('xsltkit/code'), { recursive: true });
    write('empty.xsl', sheet(''));
    write('text.xsl', sheet(`${'<xsl:import href="empty.xsl"/>'.repeat(8)}<xsl:output method="text"/>`));
    expect([await start(), await start()]).toEqual(['one compiled', 'one cached']);

    // What is made under flags that cannot be put back is not kept.
    rmSync(cache('xsltkit/code'), { recursive: true });
    write('probe.cjs', `${probe} process.on('exit', () => require('node:v8').setFlagsFromString('--no-opt'));`);
    expect([await start(), readdirSync(cache('xsltkit')).includes('code')]).toEqual(['one compiled', false]);
  });
});

describe('the cache', () => {
  test('keeps a remote document between runs, for its TTL', async () => {
    const origin = await startOrigin({ '/a.xml': '<a>first</a>' });
    const { run } = workspace(FILES);
    const text = async (flags = '') => (await run(`text.xsl ${origin.url}/a.xml ${flags}`)).stdout;
    expect(await Promise.all([text(), text(), text()])).toEqual(['first', 'first', 'first']);
    origin.routes['/a.xml'] = '<a>second</a>';
    expect([await text(), origin.requests.length]).toEqual(['first', 1]);
    expect([await text('--no-cache'), await text('--cache-dir other'), await text()]).toEqual([
      'second',
      'second',
      'first',
    ]);
    expect(await text('--cache-ttl 0')).toBe('second');
    expect(await run(`text.xsl ${origin.url}/a.xml --nonet`)).toMatchObject(failure(6, /ACCESS_DENIED/));
  });

  test('can be listed and cleared', async () => {
    const origin = await startOrigin({ '/a.xml': '<a/>' });
    const { run } = workspace(FILES);
    const options = { env: { XSLTKIT_CACHE_DIR: 'kept' } };
    await run(`text.xsl ${origin.url}/a.xml`, options);
    expect((await run('cache list --cache-dir kept')).stdout).toContain(`fresh  ${origin.url}/a.xml`);
    expect((await run('cache clear', options)).stdout).toMatch(/^Removed \d items? from kept/);
    expect(JSON.parse((await run('cache list --json', options)).stdout)).toMatchObject({
      remote: [],
      compiled: { count: 0 },
    });
    expect(await run('cache purge')).toMatchObject(failure(3, /give list or clear/));
  });

  test('a folder that cannot be written fails no run', async () => {
    const origin = await startOrigin({ '/a.xml': '<a>remote</a>' });
    const result = await workspace(FILES).run(`text.xsl ${origin.url}/a.xml --cache-dir a.xml/cache`);
    expect(result).toMatchObject(success('remote'));
  });
});

test('a stylesheet of many modules, for which V8 is tuned, runs quietly through many collections', async () => {
  const names = Array.from({ length: 10 }, (_, index) => `part${index}.xsl`);
  const parts = names.map((name) => `<xsl:variable name="${name}" select="1"/>`);
  const imports = names.map((name) => `<xsl:import href="${name}"/>`).join('');
  const body = `<xsl:variable name="all">${MILLION_LINES}</xsl:variable>
    <xsl:value-of select="string-length($all) + $part9.xsl"/>`;
  const modules = Object.fromEntries(names.map((name, index) => [name, sheet(parts[index])]));
  const { run } = workspace({ ...FILES, ...modules, 'main.xsl': textSheet(body, imports) });
  expect(await run('main.xsl items.xml')).toMatchObject(success('11000001'));
});
