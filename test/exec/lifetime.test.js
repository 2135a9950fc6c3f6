import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ordinaryScript } from '../../cli/exec/script.js';
import { failure, lacks, success, textSheet, valueSheet, workspace, XSLTKIT } from '../cli/helpers.js';
import { build, hasNoShell, isRunning } from './support.js';

const FILES = {
  'a.xml': '<r>a</r>',
  'text.xsl': valueSheet('.'),
  // Enough of a result to reach the disk, and then a wait for a FIFO that nobody writes.
  'big.xml': `<r>${'x'.repeat(6_000_000)}</r>`,
  'wait.xsl': textSheet(
    `<xsl:value-of select="."/><xsl:message>waiting</xsl:message><xsl:value-of select="document(concat('fi', 'fo'))"/>`,
  ),
  'out.txt': 'earlier',
};
const NAMES = [...Object.keys(FILES), 'fifo'].sort();

const until = (check) => vi.waitFor(check, { timeout: 120_000 });
const untilWaiting = (running) => until(() => expect(running.stderr).toContain('waiting'));

describe.skipIf(hasNoShell)('exec', () => {
  test('puts a private xsltproc first on PATH, and passes on the exit code', async () => {
    const folder = build();
    const script =
      '[ "$(command -v xsltproc)" = "$XSLTPROC" ] && ls -ld "$(dirname "$XSLTPROC")/.." | cut -c1-10; exit 42';
    expect(await folder.run(script)).toMatchObject({ code: 42, stdout: 'drwx------\n', stderr: '' });
    expect(folder.leftovers()).toEqual([]);
  });

  test('says why a command cannot be run', async () => {
    const { run } = workspace({ plain: '' });
    expect(await run('exec')).toMatchObject(failure(1, /exec needs a command/));
    expect(await run('exec -- no-such-command')).toMatchObject(failure(127, /cannot run no-such-command: no such/));
    expect(await run('exec -- ./plain')).toMatchObject(failure(126, /cannot run \.\/plain/));
  });

  test('does without a TMPDIR that is missing or would need quotes', async () => {
    const folder = build({ ...FILES, 'a b/x': '' });
    for (const TMPDIR of [folder.path('none'), folder.path('a b')]) {
      expect(await folder.run('$XSLTPROC text.xsl a.xml', { env: { TMPDIR } })).toMatchObject(success('a'));
    }
  });

  test('passes on descriptors, and bytes that are not UTF-8', { skip: process.platform !== 'linux' }, async () => {
    const script = `V=$(printf 'v\\351') "$@" exec -- sh -c 'printf "%s %s %s" "$V" "$@" >&5' - "$(printf 'a\\377\\n.')" '$x' 5>&1`;
    const { bytes } = await workspace().run(['-c', script, '-', ...XSLTKIT], { command: ['sh'] });
    expect(bytes.toString('latin1')).toBe('v\xe9 a\xff\n. $x');
  });

  test('passes on several descriptors of one pipe, and both ends of one', async () => {
    const { run } = workspace();
    const shell = (script) => run(['-c', script, '-', ...XSLTKIT], { command: ['sh'] });
    const writing = `"$@" exec -- sh -c 'echo x >&3; echo y >&4' 3>&1 4>&1`;
    expect(await shell(`${writing} | cat`)).toMatchObject(success('x\ny\n'));
    expect(await shell(`${writing} >/dev/null | cat`)).toMatchObject(success('x\ny\n'));
    const both = `mkfifo fifo; "$@" exec -- sh -c 'echo x >&3; head -n 1 <&4' 3<>fifo 4<fifo`;
    expect(await shell(both)).toMatchObject(success('x\n'));
  });

  test('gives 128 and the number of a signal that has no name', { skip: process.platform !== 'linux' }, async () => {
    expect((await build().run('kill -40 $$')).code).toBe(168);
  });

  test("leaves the flags after the command's name to the command", async () => {
    const { run } = workspace({ 'show.sh': 'echo "$@"' });
    expect(await run('exec sh show.sh -j2 --help -- x')).toMatchObject(success('-j2 --help -- x\n'));
    expect(await run('exec sh show.sh -- -j2')).toMatchObject(success('-j2\n'));
    expect(await run('exec -- sh show.sh -- -j2')).toMatchObject(success('-- -j2\n'));
    expect(await run('exec -j2 sh')).toMatchObject(failure(3, /unknown option -j2/));
  });

  test('says how many calls were served', async () => {
    const { run } = workspace(FILES);
    expect((await run('exec --summary xsltproc text.xsl a.xml')).stderr).toMatch(/1 of 1 call of xsltproc went/);
    expect((await run('exec --summary true')).stderr).toMatch(/no call of xsltproc.*full path/);
  });

  test('tells a person that none was', { skip: process.platform !== 'linux' || lacks('script') }, async () => {
    const inTerminal = async (line) => {
      const args = ['-qec', `'${XSLTKIT.join("' '")}' exec ${line}`, '/dev/null'];
      return (await workspace(FILES).run(args, { command: ['script'], input: null, env: { SHELL: '/bin/sh' } })).stdout;
    };
    expect(await inTerminal('true')).toMatch(/no call of xsltproc/);
    expect(await inTerminal('xsltproc text.xsl a.xml')).toBe('a');
  });

  test('passes on a signal, ends by it, and ends the calls that the command leaves', async () => {
    const folder = build(FILES);
    const running = folder.start('mkfifo fifo; xsltproc -o out.txt wait.xsl big.xml; echo unreached');
    await untilWaiting(running);
    running.child.kill('SIGTERM');
    expect((await running.ended).stdout).toBe('');
    expect(running.child.signalCode).toBe('SIGTERM');
    expect([folder.list(), folder.read('out.txt'), folder.leftovers()]).toEqual([NAMES, 'earlier', []]);
    expect(folder.ordinaryCalls()).toBe(0);
  });

  test('leaves nothing after Ctrl-C, which the command gets once', async () => {
    const folder = build(FILES);
    const script = `trap 'echo interrupted' INT; mkfifo fifo; xsltproc -o out.txt wait.xsl big.xml; sleep 1; echo "$XSLTPROC"`;
    const [node, ...args] = [...XSLTKIT, 'exec', '--', 'sh', '-c', script];
    const child = spawn(node, args, {
      cwd: folder.path(),
      detached: true,
      env: { ...process.env, TMPDIR: folder.path() },
    });
    onTestFinished(() => isRunning(-child.pid) && process.kill(-child.pid, 'SIGKILL'));
    let stdout = '';
    child.stdout.on('data', (text) => {
      stdout += text;
    });
    await once(child.stderr, 'data');
    expect(folder.list().some((name) => name.endsWith('.tmp'))).toBe(true);
    process.kill(-child.pid, 'SIGINT');
    await once(child, 'close');
    expect(stdout).toMatch(/^interrupted\n\/.*xsltproc\n$/);
    expect([folder.list(), folder.read('out.txt'), isRunning(-child.pid)]).toEqual([NAMES, 'earlier', false]);
  });

  test('stops the call of a caller that is killed, and serves the next', async () => {
    const folder = build(FILES);
    const script = `mkfifo fifo; xsltproc -o out.txt wait.xsl big.xml & read -r _; kill -9 $!; read -r _; xsltproc text.xsl a.xml`;
    const running = folder.start(script, { input: null });
    await untilWaiting(running);
    running.child.stdin.write('\n');
    await until(() => expect([folder.engines().filter(isRunning), folder.list()]).toEqual([[], NAMES]));
    running.child.stdin.end('\n');
    expect((await running.ended).stdout).toBe('a');
    expect([folder.read('out.txt'), folder.ordinaryCalls()]).toEqual(['earlier', 0]);
  });

  test('runs a call the ordinary way when its engine dies, with the same input and no output twice', async () => {
    const folder = build(FILES);
    const running = folder.start('mkfifo fifo; xsltproc text.xsl - bad fifo; echo " $?"; xsltproc text.xsl a.xml', {
      input: '<r>piped</r>',
    });
    await until(() => expect(running.stderr).toContain('bad'));
    process.kill(folder.engines()[0], 'SIGKILL');
    await until(() => expect(folder.ordinaryCalls()).toBe(1));
    await folder.runOrdinarily('echo "<r>late</r>" >fifo');
    expect((await running.ended).stdout).toBe('pipedlate 6\na');
    expect([folder.ordinaryCalls(), folder.leftovers()]).toEqual([1, []]);
  });

  test('leaves a build that works when it is killed itself', async () => {
    const folder = build(FILES);
    const script = 'xsltproc text.xsl a.xml; kill -9 $PPID; xsltproc text.xsl a.xml; xsltproc text.xsl - <a.xml';
    expect(await folder.run(script)).toMatchObject({ stdout: 'aaa', stderr: '' });
    expect(folder.ordinaryCalls()).toBeGreaterThan(0);
  });

  test('has an xsltproc for a system with no shell', async () => {
    const folder = workspace({ ...FILES, 'xsltproc.cjs': ordinaryScript() });
    const run = await folder.run('text.xsl a.xml', { command: [process.execPath, 'xsltproc.cjs'] });
    expect(run).toMatchObject(success('a'));
  });
});
