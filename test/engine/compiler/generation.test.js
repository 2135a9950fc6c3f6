// What saves the compiler work must not show in a result.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { js } from '../../../engine/codegen/code.ts';
import { evaluate } from '../../../engine/codegen/evaluate.ts';
import { failureOf, load, root, stylesheet, textOf } from '../helpers.js';

test('any string stays that string in generated code', () => {
  const unit = fc.constantFrom(...'a \'"`\\[]&(~$<{}\n\r\0\x7fé\u2028', '\ud800');
  fc.assert(
    fc.property(fc.string({ unit }), (text) => evaluate(js`${text}`) === text),
    { seed: 1, numRuns: 500 },
  );
});

const LITERALS = stylesheet(`<xsl:output method="text"/>
<xsl:param name="number" select="0"/><xsl:param name="empty"/><xsl:variable name="fixed" select="'f'"/>
${root(`<xsl:value-of select="concat(boolean($number), '|', $empty, '|', $fixed)"/>`)}`);

test('a literal default holds only in the runs that give no value, and a variable takes none', async () => {
  const processor = await load(LITERALS);
  expect(await processor.transformToXML('<a/>')).toBe('false||f');
  for (const name of ['number', 'empty', 'fixed']) processor.setParameter('', name, '0');
  expect(await processor.transformToXML('<a/>')).toBe('true|0|f');
  processor.clearParameters();
  expect(await processor.transformToXML('<a/>')).toBe('false||f');
});

test('a value that fails in the place of a literal default is placed at its xsl:param', async () => {
  const processor = await load(LITERALS);
  processor.setParameter('', 'empty', { xpath: '$empty' });
  expect(await failureOf(processor.transformToXML('<a/>'))).toMatchObject({ code: 'CIRCULAR_REFERENCE', line: 3 });
});

test('one text is two expressions where its prefix stands for two namespaces', async () => {
  const counts = ['one', 'two'].map((uri) => `<xsl:value-of xmlns:p="${uri}" select="count(//p:a)"/>`);
  expect(await textOf(root(counts.join('')), '<a xmlns="one"><a xmlns="two"/><a xmlns="two"/></a>')).toBe('12');
});

test('in a mode with many rules, those with a name and those with none compete', async () => {
  const many = Array.from({ length: 30 }, (_, index) => `e${index}`).join('|');
  const rules = `<xsl:template match="${many}">n</xsl:template><xsl:template match="*[@high]">h</xsl:template>
    <xsl:template match="r/*" priority="-1">l</xsl:template><xsl:template match="@e1">@</xsl:template>
    ${root('<xsl:apply-templates select="r/* | r/@*"/>')}`;
  expect(await textOf(rules, '<r e1="" e2="v"><e1/><e2 high=""/><other/><other high=""/></r>')).toBe('@vnhlh');
});

test('nodes have the same numbers in whatever order they are visited', async () => {
  const ranks = Array.from({ length: 200 }, (_, index) => (index < 100 ? index : 100 + ((index * 37) % 100)));
  const source = `<r>${ranks.map((rank) => `<a rank="${rank}"/>`).join('')}</r>`;
  const visit = `<xsl:for-each select="r/a"><xsl:sort select="@rank" data-type="number"/>
    <xsl:number/>=<xsl:number level="any"/>,</xsl:for-each>`;
  const numbers = ranks.map((_, rank) => ranks.indexOf(rank) + 1);
  expect(await textOf(root(visit), source)).toBe(numbers.map((number) => `${number}=${number},`).join(''));
});
