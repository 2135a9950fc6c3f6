import { expect, test } from 'vitest';
import { rule, sheet, TEXT, value } from '../library/backends/support.js';
import { failure, inProject, success, workspace } from './helpers.js';

const TEMPLATES = `${TEXT}<xsl:template name="xsl:initial-template">initial</xsl:template>
  <xsl:template name="main">main</xsl:template><xsl:template match="a" mode="m">mode</xsl:template>`;

test.each(['1.0', '3.0'])(
  'a %s stylesheet starts with a template or in a mode',
  async (version) => {
    const { run } = workspace({ 's.xsl': sheet(TEMPLATES, version), 'a.xml': '<a/>' });
    expect(await run('s.xsl')).toMatchObject(success('initial'));
    expect(await run('- --initial-template main', { input: sheet(TEMPLATES, version) })).toMatchObject(success('main'));
    expect(await run('s.xsl a.xml --initial-mode m')).toMatchObject(success('mode'));
    expect(await run('s.xsl --initial-mode m')).toMatchObject(failure(1, /no source was given for s.xsl/));
  },
  60_000,
);

test('a required static parameter is given to a run and to check', async () => {
  const { run } = workspace({
    's.xsl': sheet(`${TEXT}<xsl:param name="n" static="yes" required="yes"/>${rule(value('$n'))}`),
    'a.xml': '<a/>',
  });
  expect(await run('s.xsl a.xml -p n=1')).toMatchObject(success('1'));
  expect(await run('s.xsl a.xml -p n=2')).toMatchObject(success('2'));
  expect(await run('s.xsl a.xml')).toMatchObject(failure(5, /XTDE0050/));
  expect(await run('check s.xsl -p n=1')).toMatchObject(success('s.xsl: no errors\n'));
}, 60_000);

test('saxon-js formats the numbers of a 1.0 sample as xsltproc does', async () => {
  const { stdout } = await workspace().run([
    inProject('samples/tides.xsl'),
    inProject('samples/tides.xml'),
    '--engine=saxon',
  ]);
  expect(stdout.match(/<td>[^<]* m<|NaN/g).join('')).toBe(
    '<td>5.90 m<<td>5.30 m<<td>5.20 m<<td>4.60 m<<td>4.40 m<<td>4.10 m<',
  );
}, 60_000);
