import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FLAGS } from '../../cli/xsltproc/flags.js';
import { COPY, DROP_IN, failure, lacks, sheet, textSheet, valueSheet, workspace, xmlSheet } from './helpers.js';

const XINCLUDE = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
const CATALOG = 'xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"';

const FILES = {
  's.xsl': xmlSheet(
    '<o a="{$a}" b="{$f:b}"><xsl:copy-of select="*"/></o>',
    '<xsl:param name="a" select="1"/><xsl:param name="f:b" select="2"/>',
  ),
  'chunk.xsl': textSheet('<exsl:document href="sub/c.xml"><c/></exsl:document>'),
  'both.xsl': textSheet('<exsl:document href="sub/c.xml"><c/></exsl:document>main'),
  'stop.xsl': textSheet('before<xsl:if test="a"><xsl:message terminate="yes">stop</xsl:message></xsl:if>'),
  'syntax.xsl': valueSheet('1 +'),
  'function.xsl': valueSheet('f:none()'),
  'variable.xsl': valueSheet('$none'),
  'template.xsl': textSheet('<xsl:call-template name="none"/>'),
  'type.xsl': textSheet('<xsl:for-each select="$a"/>', '<xsl:param name="a" select="1"/>'),
  'loop.xsl': sheet('<xsl:template match="/" name="l"><o><xsl:call-template name="l"/></o></xsl:template>'),
  'import.xsl': sheet('<xsl:import href="none.xsl"/>'),
  'random.xsl': textSheet('<xsl:value-of xmlns:m="http://exslt.org/math" select="concat(m:random(), m:random())"/>'),
  'including.xsl': textSheet(`<xi:include ${XINCLUDE} href="a.dtd" parse="text"/>`),
  'lib/far.xsl': COPY,
  'a.xml': '<a>A</a>',
  'b.xml': '<b>B</b>',
  'cut.xml': '<a>',
  'mixed.xml':
    '<r xmlns="urn:d" xmlns:p="urn:p" p:a="é"><!--c--><?pi d?><p:e>some text that goes on for more than forty bytes</p:e></r>',
  'latin.xml': Buffer.from('<a>\xe9</a>', 'latin1'),
  'page.html': '<html><head></head><body><p>a<br>b</p></body></html>',
  'named.xml': '<?xml-stylesheet type="text/xsl" href="s.xsl"?><n/>',
  'misnamed.xml': '<?xml-stylesheet type="text/xsl" href="none.xsl"?><n/>',
  'include.xml': `<i ${XINCLUDE}><xi:include href="b.xml"/></i>`,
  'lost.xml': `<i ${XINCLUDE}><xi:include href="none.xml"/></i>`,
  'dtd.xml': '<!DOCTYPE a SYSTEM "a.dtd"><a/>',
  'public.xml': '<!DOCTYPE a PUBLIC "-//T//A" "none.dtd"><a/>',
  'a.dtd': '<!ATTLIST a x CDATA "default">',
  'catalog.xml': `<catalog ${CATALOG}><public publicId="-//T//A" uri="a.dtd"/></catalog>`,
  'dir/keep': '',
  'entity.xsl': valueSheet("unparsed-entity-uri('e')"),
  'lib/entity.xml': '<!DOCTYPE a [<!NOTATION p SYSTEM "p"><!ENTITY e SYSTEM "../img/e.png" NDATA p>]><a/>',
};

const SAME = `
  s.xsl | none.xsl | --nonet | s.xsl a.xml b.xml | s.xsl - | s.xsl cut.xml b.xml | s.xsl none.xml | s.xsl page.html
  none.xsl a.xml | cut.xml a.xml | a.xml a.xml | syntax.xsl a.xml | import.xsl a.xml | function.xsl a.xml
  variable.xsl a.xml | template.xsl a.xml | type.xsl a.xml | loop.xsl a.xml | stop.xsl a.xml b.xml
  named.xml | named.xml b.xml | misnamed.xml | s.xsl named.xml
  -o out s.xsl a.xml b.xml | -output new/out s.xsl a.xml | --output - s.xsl a.xml | -o a%20b s.xsl a.xml
  -o out stop.xsl a.xml | -o out type.xsl a.xml | -o out s.xsl cut.xml | -o out chunk.xsl a.xml
  -o dir/ chunk.xsl a.xml | -o dir chunk.xsl a.xml | -o dir/ both.xsl a.xml | -o new/ chunk.xsl a.xml
  --noout both.xsl a.xml | --noout -o out s.xsl a.xml
  --nowrite chunk.xsl a.xml | --nomkdir chunk.xsl a.xml | --nomkdir -o new/out s.xsl a.xml
  --writesubtree dir chunk.xsl a.xml | --writesubtree dir -o dir/out both.xsl a.xml
  --param a 1+2 -stringparam f:b 007 s.xsl a.xml | --stringparam {urn:f}b -x s.xsl a.xml | --param a 1+ s.xsl a.xml
  --stringparam g:b x s.xsl a.xml | --stringparam a '" s.xsl a.xml | --param a 1 --param a 2 s.xsl a.xml
  s.xsl dtd.xml | --novalid s.xsl dtd.xml | -nodtdattr s.xsl dtd.xml | s.xsl public.xml | --catalogs s.xsl public.xml
  --xinclude s.xsl include.xml | --xinclude s.xsl lost.xml | --xincludestyle including.xsl a.xml
  --path none:lib far.xsl a.xml | --html s.xsl page.html | --encoding ISO-8859-1 s.xsl latin.xml | s.xsl latin.xml
  --repeat --timing --profile --load-trace s.xsl a.xml | --norman -v s.xsl a.xml | --debug lib/far.xsl mixed.xml
  --seed-rand 7 random.xsl a.xml | --maxdepth 20 loop.xsl a.xml | --maxdepth x s.xsl a.xml
  entity.xsl lib/entity.xml
  --huge --nodict --maxvars 100 --maxparserdepth 300 s.xsl a.xml`;

async function outcome(args, command) {
  const { run, list, read, path } = workspace(FILES);
  const env = { SGML_CATALOG_FILES: path('catalog.xml') };
  const { code, stdout } = await run(args, { command, env, input: '<piped/>' });
  const written = list().filter((name) => !(name in FILES) && statSync(path(name)).isFile());
  return { code, stdout, files: written.map((name) => [name, read(name)]) };
}

describe.skipIf(lacks('xsltproc'))('beside xsltproc', () => {
  test.each(SAME.trim().split(/\s*[|\n]\s*/))('the same exit code, output and files: %s', async (args) => {
    expect(await outcome(args, DROP_IN)).toEqual(await outcome(args, ['xsltproc']));
  });

  test('every flag in its usage is known', () => {
    const known = Object.entries(FLAGS).flatMap(([name, { alias }]) => [name, alias]);
    const theirs = String(spawnSync('xsltproc').stdout).match(/(?<=\s--?)[a-zV][a-z-]*/g);
    expect(known).toEqual(expect.arrayContaining(theirs));
  });
});

describe('xsltkit-xsltproc', () => {
  const run = (args) => workspace(FILES).run(args, { command: DROP_IN });

  test('usage, version and extensions', async () => {
    expect(await run('')).toMatchObject({ code: 1, stdout: expect.stringMatching(/^Usage:/) });
    expect(await run('--bogus s.xsl a.xml')).toMatchObject(failure(3, /unknown option --bogus/));
    expect((await run('-V')).stdout).toMatch(/^Using xsltkit .*libxslt 10135/);
    expect((await run('--dumpextensions')).stdout).toMatch(/common\}node-set\n.*Elements:.*common\}document\n/s);
  });

  test.each(['--nowrite', '--writesubtree dir'])('%s holds for -o too', async (flag) => {
    expect(await outcome(`${flag} -o out s.xsl a.xml`, DROP_IN)).toEqual({ code: 9, stdout: '', files: [] });
  });
});
