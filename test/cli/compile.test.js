import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DROP_IN, failure, sheet, success, workspace } from './helpers.js';

const names = Array.from({ length: 30 }, (_, index) => `e${index}`);

/** It has a unit of each kind, and a mode that looks its rules up by name. */
const FILES = {
  'base.xsl': sheet(names.map((name) => `<xsl:template match="${name}">${name}</xsl:template>`).join('')),
  'main.xsl': sheet(
    `<xsl:import href="base.xsl"/><xsl:output omit-xml-declaration="yes"/>
<xsl:key name="k" match="*" use="@id"/><xsl:variable name="count" select="count(//*)"/>
<xsl:attribute-set name="s"><xsl:attribute name="n"><xsl:value-of select="$count"/></xsl:attribute></xsl:attribute-set>
<xsl:template match="e1">[<xsl:apply-imports/>]</xsl:template>
<xsl:template match="@e2 | processing-instruction('e3')">!</xsl:template>
<xsl:template match="all"><xsl:apply-templates select="@* | node()"/></xsl:template>
<xsl:template match="call"><xsl:call-template name="t"/><xsl:apply-templates mode="none"/></xsl:template>
<xsl:template name="t" xmlns:my="urn:my"><xsl:element name="b" use-attribute-sets="s"><xsl:value-of select="my:f()"/></xsl:element></xsl:template>
<func:function name="my:f" xmlns:my="urn:my">
<func:result select="name(key('k', 'x'))"/></func:function>`,
  ).replace('"exsl f"', '"func" xmlns:func="http://exslt.org/functions"'),
  'a.xml': '<all e2="" e4="v"><?e3?><?e5?><!--c--><e1/><e2/><other>t</other><call id="x"><i>u</i></call></all>',
};
const RESULT = '!v![e1]e2t<b n="6">call</b>u';

/** A run that has to generate anything saves it, so an entry that stays the same has served the run alone. */
function entries({ cache }) {
  const folder = cache('xsltkit/compiled');
  return readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, 'latin1'));
}

test.each([
  ['xsltkit', '', undefined],
  ['xsltkit-xsltproc', '--compat libxslt', DROP_IN],
])('%s generates no code for a stylesheet that has been compiled', async (_, flags, command) => {
  const space = workspace(FILES);
  expect(await space.run(`compile main.xsl ${flags}`)).toMatchObject(success('main.xsl: compiled\n'));
  const compiled = entries(space);
  expect((await space.run('--xinclude main.xsl a.xml', { command })).stdout.trim()).toBe(RESULT);
  expect(entries(space)).toEqual(compiled);
});

test('it completes what earlier runs stored', async () => {
  const space = workspace({ ...FILES, 'b.xml': '<e2/>' });
  await space.run('main.xsl b.xml');
  // It is too small for a run to store it, until it is padded.
  expect(readdirSync(space.cache())).toEqual([]);
  space.write('base.xsl', FILES['base.xsl'].padEnd(5000));
  await space.run('main.xsl b.xml');
  expect(entries(space)).toHaveLength(1);
  await space.run('compile main.xsl');
  const compiled = entries(space);
  expect((await space.run('main.xsl a.xml')).stdout.trim()).toBe(RESULT);
  expect(entries(space)).toEqual(compiled);
});

test('a faulty stylesheet is reported, and the others are compiled', async () => {
  const result = await workspace({ ...FILES, 'bad.xsl': '<a' }).run('compile bad.xsl main.xsl');
  expect(result).toMatchObject({ ...failure(4, /bad\.xsl:1/), stdout: 'main.xsl: compiled\n' });
});

test('it fails if there is no cache to write', async () => {
  const { run } = workspace(FILES);
  expect(await run('compile main.xsl --cache-dir a.xml/cache')).toMatchObject(failure(11, /cannot write the cache/));
  expect((await run('compile main.xsl --no-cache')).stderr).toContain('needs a cache folder');
});
