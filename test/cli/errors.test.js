import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatError } from '../../cli/report/errors.js';
import { LIMITS } from '../../engine/base/limits.js';
import { COPY, failure, inProject, sheet, textSheet, valueSheet, workspace, XSL } from './helpers.js';

const FILES = {
  'copy.xsl': COPY,
  'a.xml': '<a/>',
  'cut.xml': '<a>',
  'syntax.xsl': valueSheet('1 +'),
  'importing.xsl': sheet('<xsl:import href="cut.xml"/>'),
  'lacking.xsl': sheet('<xsl:import href="none.xsl"/>'),
  'failing.xsl': valueSheet('f:missing()'),
  'stop.xsl': textSheet('<xsl:message terminate="yes">enough</xsl:message>'),
};

test.each([
  ['', 1, /^Usage: xsltkit/],
  ['--nonet', 1, /no stylesheet or document/],
  ['copy.xsl', 1, /no source was given for copy.xsl/],
  ['a.xml', 1, /the document names none/],
  ['--xinclud copy.xsl a.xml', 3, /unknown option --xinclud.*did you mean --xinclude/s],
  ['copy.xsl a.xml --stringparam a', 3, /--stringparam must be followed by NAME VALUE/],
  ['copy.xsl a.xml -p a', 3, /-p: give NAME=VALUE/],
  ['copy.xsl a.xml -p 1=2', 3, /"1" is not a parameter name/],
  ['copy.xsl a.xml --nonet=yes', 3, /--nonet takes no value/],
  ['copy.xsl a.xml --engine fast', 3, /--engine: give one of auto/],
  ['copy.xsl a.xml --max-input lots', 3, /--max-input: give a size/],
  ['copy.xsl a.xml --wrap all', 3, /--wrap needs --split/],
  ['copy.xsl a.xml --out-dir out -o x', 3, /--output cannot be used with --out-dir/],
  ['copy.xsl a.xml a.xml -o x', 3, /2 sources would all be written to x/],
  ['copy.xsl a.xml --catalog none.xml', 3, /--catalog: cannot read none.xml/],
  ['--nonet check copy.xsl', 3, /check must come before the flags/],
  ['chek copy.xsl', 3, /did you mean xsltkit check/],
  ['- -', 3, /only once/],
  ['serve --prot 1', 3, /Unknown argument: prot/],
  ['none.xsl a.xml', 4, /cannot read none.xsl/],
  ['builtin:none a.xml', 4, /the bundled ones are/],
  ['cut.xml a.xml', 4, /^cut.xml:1:4: error/],
  ['syntax.xsl a.xml', 5, /XPATH_SYNTAX/],
  ['importing.xsl a.xml', 5, /^cut.xml:1:4: error/],
  ['lacking.xsl a.xml', 5, /^lacking.xsl:1:\d+: error: cannot read/],
  ['a.xml a.xml', 5, /STYLESHEET_INVALID/],
  ['copy.xsl none.xml', 6, /cannot read none.xml/],
  ['copy.xsl cut.xml a.xml', 6, /^cut.xml:1:4: error/],
  ['copy.xsl a.xml --max-input 3 --no-cache', 4, /--max-input/],
  ['failing.xsl a.xml', 9, /UNKNOWN_FUNCTION/],
  ['stop.xsl a.xml', 10, /^enough\n/],
  ['copy.xsl a.xml -o a.xml/out', 11, /cannot write a.xml\/out/],
  ['copy.xsl a.xml -o out/', 11, /it is a folder/],
])('xsltkit %s ends with %i', async (args, code, pattern) => {
  expect(await workspace(FILES).run(args)).toMatchObject(failure(code, pattern));
});

test('an error has its place, its line with a caret and the chain of templates', async () => {
  const stylesheet = `<xsl:stylesheet version="1.0" ${XSL}>
<xsl:template match="/"><xsl:call-template name="inner"/><end/></xsl:template>
<xsl:template name="inner">
\t<xsl:message terminate="yes"/>
</xsl:template>
</xsl:stylesheet>`;
  const { stderr } = await workspace({ 's.xsl': stylesheet, 'a.xml': '<a/>' }).run('s.xsl a.xml');
  expect(stderr.split('\n')).toEqual([
    expect.stringMatching(/^s\.xsl:4:2: error: .* \[TERMINATED\]$/),
    '  4 | \t<xsl:message terminate="yes"/>',
    '    | \t^',
    '  in template name="inner" at s.xsl:4:2',
    '  in template match="/" at s.xsl:2:25',
    '',
  ]);
});

test.each([
  [valueSheet('$titel', '<xsl:variable name="title"/>'), /hint: did you mean \$title/],
  [valueSheet('if (a) then 1 else 2'), /hint: .*2\.0/],
])('a known mistake gets a hint', async (stylesheet, pattern) => {
  expect(await workspace({ ...FILES, 's.xsl': stylesheet }).run('s.xsl a.xml')).toMatchObject(failure(5, pattern));
});

describe('formatError', () => {
  const lines = (details) => formatError({ code: 'XML_MALFORMED', message: 'm', line: 1, ...details }).split('\n');

  test('shows the part of a long line that has the caret', () => {
    const [, text, caret] = lines({ excerpt: `${'a'.repeat(500)}X${'b'.repeat(500)}`, column: 501 });
    expect(text.length).toBeLessThan(130);
    expect(text[caret.indexOf('^')]).toBe('X');
  });

  test('allows for wide and combining characters', () => {
    expect(lines({ excerpt: '日本e\u0301X', column: 5 })[2]).toBe('    |      ^');
  });

  test('lets no escape sequence through', () => {
    expect(lines({ message: 'a\u001b[2Jb\u009b' })[0]).toBe('xsltkit: error: a\uFFFD[2Jb\uFFFD [XML_MALFORMED]');
  });
});

test('--help has examples and every limit, and --version is that of the package', async () => {
  const { run } = workspace();
  const help = await run('--help');
  expect(help).toMatchObject({ code: 0, stdout: expect.stringContaining('Examples:') });
  for (const { flag } of Object.values(LIMITS)) expect(help.stdout).toContain(`--${flag} `);
  expect((await run('query --help')).stdout).toMatch(/^Usage: xsltkit query.*--css/s);
  expect((await run('--version')).stdout).toBe(`${JSON.parse(readFileSync(inProject('package.json'))).version}\n`);
});

test.each([
  ['cli.md', ['transform', 'query', 'convert', 'check', 'compile', 'compare']],
  ['xsltproc.md', ['transform', 'exec']],
])('every flag that %s names exists', async (page, names) => {
  const commands = await Promise.all(names.map(async (name) => (await import(`../../cli/commands/${name}.ts`))[name]));
  const tables = commands.map(({ flags }) => flags);
  if (page === 'xsltproc.md') tables.push((await import('../../cli/xsltproc/flags.js')).FLAGS);
  const known = tables.flatMap(Object.entries).flatMap(([name, { alias }]) => [name, alias]);
  const named = [...readFileSync(inProject(`docs/${page}`), 'utf8').matchAll(/`--([a-z-]+)/g)].map(([, name]) => name);
  expect(named.filter((name) => name !== 'help' && !known.includes(name))).toEqual([]);
});
