// What a newcomer sees: the summary, hints, colours and the service's greeting.
import { describe, expect, test, vi } from 'vitest';
import { COPY, DROP_IN, failure, lacks, success, valueSheet, workspace, XSL, XSLTKIT } from './helpers.js';

const FILES = { 'a.xsl': valueSheet('/'), 'a.xml': '<r>text</r>', 'a.json': '{"a":1}', 'a.html': '<p>a<br></p>' };

test('a bare xsltkit prints ten lines that name every command', async () => {
  const { run } = workspace();
  const { code, stdout, stderr } = await run('');
  expect([code, stdout, stderr.trimEnd().split('\n').length]).toEqual([1, '', 10]);
  const commands = [...(await run('--help')).stdout.matchAll(/^ {2}xsltkit ([a-z]+)(?: \[\w+\])? {2,}[A-Z]/gm)].map(
    ([, name]) => name,
  );
  expect(commands).toContain('serve');
  expect(/^Commands: (.*)/m.exec(stderr)[1].split(', ').sort()).toEqual(commands.sort());
});

test('serve --help starts with the flags that most people need, and has an example', async () => {
  const { stdout } = await workspace().run('serve --help');
  expect(
    stdout
      .match(/^ +--[a-z-]+/gm)
      .slice(0, 3)
      .map((flag) => flag.trim()),
  ).toEqual(['--host', '--port', '--stylesheets']);
  expect(stdout).toMatch(/Examples:\n +xsltkit serve/);
});

describe('a hint', () => {
  test.each([
    ['a.xml a.xsl', 5, /hint: the stylesheet comes first: put a.xsl before a.xml/],
    ['a.json a.xsl', 4, /hint: the stylesheet comes first: put a.xsl before a.json/],
    ['a.html a.xsl', 4, /hint: the stylesheet comes first/],
    ['a.xml builtin:minify --out-dir out', 5, /put builtin:minify before a.xml/],
    ['feed-to-html a.xml', 4, /hint: for the bundled stylesheet, write builtin:feed-to-html\n/],
    ['check xml-to-csv.xsl', 4, /write builtin:xml-to-csv\n/],
    ['feed-to-html', 6, /write builtin:feed-to-html\n/],
  ])('follows xsltkit %s', async (args, code, pattern) => {
    expect(await workspace(FILES).run(args)).toMatchObject(failure(code, pattern));
  });

  test.each([
    ['{"a":1}', 'json'],
    [Buffer.from('\uFEFF\r\n[1]', 'utf16le'), 'json'],
    ['<!doctype html><title>a</title>', 'html'],
    ['<!DOCTYPE html>\n<html><p>a<br></p></html>', 'html'],
    ['<div>a&nbsp;b</div>', 'html'],
  ])('names the format of standard input (%#)', async (input, format) => {
    const { run } = workspace(FILES);
    expect(await run('a.xsl -', { input })).toMatchObject(failure(6, new RegExp(`hint: .*--from ${format} `)));
    expect(await run(`a.xsl --from ${format}`, { input })).toMatchObject({ code: 0, stderr: '' });
  });

  test('does not blame the order or the format for other mistakes', async () => {
    const { run } = workspace({ ...FILES, 'bad.xsl': valueSheet('1 +') });
    expect((await run('bad.xsl a.xsl')).stderr).toMatch(/^(?!.*comes first).*XPATH_SYNTAX/s);
    expect((await run('a.xsl -', { input: '<r><b></r>' })).stderr).toMatch(/^(?!.*--from).*XML_MALFORMED/s);
    expect((await run('none.xsl a.xml')).stderr).toMatch(/no such file \[NOT_FOUND]\n$/);
  });

  test('warns of mislabelled UTF-8 far into a file that is split', async () => {
    const xml = `<?xml version="1.0" encoding="ISO-8859-1"?><r>${' '.repeat(300_000)}<a>é</a><a>è</a></r>`;
    const { run } = workspace({ ...FILES, 'bad.xml': xml, 'good.xml': Buffer.from(xml, 'latin1') });
    expect((await run('a.xsl bad.xml --split /r/a')).stderr).toMatch(/^bad.xml: warning: .*look like UTF-8.*\n$/);
    expect(await run('a.xsl good.xml --split /r/a')).toMatchObject(success('éè'));
  });

  test('warns of a mistyped namespace in a query', async () => {
    const { run } = workspace({ 'n.xml': '<r xmlns="http://example.org/feed"/>' });
    const { stderr } = await run('query /a:r n.xml --ns a=https://example.org/feed');
    expect(stderr).toMatch(/warning: .*"https:\/\/example.org\/feed".*"http:\/\/example.org\/feed"/);
    expect(await run('query /a:none n.xml --ns a=http://example.org/feed')).toMatchObject(success(''));
  });

  test("is no warning in xsltproc's stand-in", async () => {
    const { run } = workspace({
      'n.xsl': valueSheet('count(a:r)').replace(XSL, `${XSL} xmlns:a="https://example.org/feed"`),
      'n.xml': '<?xml version="1.0" encoding="ISO-8859-1"?><r xmlns="http://example.org/feed">é</r>',
    });
    expect(await run('n.xsl n.xml', { command: DROP_IN })).toMatchObject(success('0'));
    expect((await run('n.xsl n.xml')).stderr.match(/warning:/g)).toHaveLength(2);
  });
});

describe.skipIf(lacks('script', process.platform === 'linux' ? undefined : false))('in a terminal', () => {
  const inTerminal = (command, args, env) => [
    ['-qec', `exec ${command.map((word) => `'${word}'`).join(' ')} ${args}`, '/dev/null'],
    { command: ['script'], input: null, env: { TERM: 'xterm', NO_COLOR: '', SHELL: '/bin/sh', ...env } },
  ];

  test('errors are coloured, but not with NO_COLOR, in the stand-in, or in a pipe', async () => {
    const { run } = workspace({ 'a.xml': '<r/>', 'a.xsl': COPY });
    const { stdout } = await run(...inTerminal(XSLTKIT, 'a.xml a.xsl'));
    expect(stdout).toContain('a.xml:1:1: \x1b[1;31merror:\x1b[0m this is not');
    expect(stdout).toContain('\x1b[1;36mhint:\x1b[0m');
    const plain = [
      (await run(...inTerminal(XSLTKIT, 'a.xml a.xsl', { NO_COLOR: '1' }))).stdout,
      (await run(...inTerminal(DROP_IN, 'a.xml a.xsl'))).stdout,
      (await run('a.xml a.xsl')).stderr,
    ];
    for (const text of plain) expect([text.includes(': error: '), text.includes('\x1b')]).toEqual([true, false]);
  });

  test('a stylesheet alone does not wait for the keyboard', async () => {
    const { code, stdout } = await workspace(FILES).run(...inTerminal(XSLTKIT, 'a.xsl'));
    expect([code, stdout]).toEqual([1, expect.stringContaining('no source was given for a.xsl')]);
  });

  test("serve gives the playground's address", async () => {
    const { child, ended } = workspace().start(...inTerminal(XSLTKIT, 'serve --port 0'));
    let shown = '';
    child.stdout.on('data', (chunk) => {
      shown += chunk;
    });
    const [, url] = await vi.waitUntil(() => /Open the playground at (\S+) and/.exec(shown), { timeout: 60_000 });
    expect((await fetch(url)).headers.get('content-type')).toMatch(/^text\/html/);
    child.stdin.write('\x03');
    await ended;
  });
});
