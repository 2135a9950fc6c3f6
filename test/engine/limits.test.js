import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../engine/base/limits.ts';
import { compileInMemory } from '../../scripts/fuzz/engine.ts';
import { failureOf, load, root, stylesheet, textOf } from './helpers.js';

async function expectLimit(work, limit) {
  const error = await failureOf(work);
  expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', limit });
  expect(error.message).toContain(`--${LIMITS[limit].flag}`);
}

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const writing = (expression) => root(`<xsl:value-of select="${expression}"/>`);
const LIST = `<l>${'<i>text</i>'.repeat(2000)}</l>`;

describe('modules', () => {
  const run = async (files, limits) => compileInMemory({ 'source.xml': '<doc/>', ...files }, { limits })();
  /** Each module refers `times` to the next, and the last writes "end". */
  const chain = (how, length, times = 1) => {
    const name = (index) => (index === 0 ? 'style.xsl' : `${index}.xsl`);
    const link = (_, index) => [name(index), stylesheet(`<xsl:${how} href="${name(index + 1)}"/>`.repeat(times))];
    const last = stylesheet(`<xsl:output method="text"/>${root('end')}`);
    return { ...Object.fromEntries(Array.from({ length }, link)), [name(length)]: last };
  };

  describe.each(['import', 'include'])('xsl:%s', (how) => {
    test.each([0, 3])('a cycle through %i other modules is an error', async (length) => {
      const files = chain(how, length);
      files[Object.keys(files).at(-1)] = stylesheet(`<xsl:${how} href="sub/../style.xsl"/>`);
      expect(await failureOf(run(files))).toMatchObject({ code: 'CIRCULAR_REFERENCE', line: 2 });
    });

    test('the depth is limited, and the limit can be raised', async () => {
      expect(await run(chain(how, 60))).toBe('end');
      await expectLimit(run(chain(how, 70)), 'importDepth');
      expect(await run(chain(how, 70), { importDepth: 80 })).toBe('end');
    });

    test('a module may be reached twice, but not 2^40 times', async () => {
      expect(await run(chain(how, 3, 2))).toBe('end');
      expect((await failureOf(run(chain(how, 40, 2)))).code).toBe('LIMIT_EXCEEDED');
    });
  });
});

describe('nesting', () => {
  const nest = (open, middle, close) => (depth) => `${open.repeat(depth)}${middle}${close.repeat(depth)}`;
  const inExpression = (make) => (depth) => writing(make(depth));
  const inTemplate = (make) => (depth) => root(make(Math.min(depth, 9000)));

  test.each([
    ['parentheses', inExpression(nest('(', '1', ')'))],
    ['calls', inExpression(nest('number(', '1', ')'))],
    ['predicates', inExpression((depth) => `count(${nest('self::node()[', '1', ']')(depth)})`)],
    ['minus signs', inExpression(nest('- -', '1', ''))],
    ['xsl:if', inTemplate(nest('<xsl:if test="*">', '1', '</xsl:if>'))],
    ['xsl:for-each', inTemplate(nest('<xsl:for-each select="/*">', '1', '</xsl:for-each>'))],
    ['literal elements', inTemplate(nest('<a>', '1', '</a>'))],
  ])('of %s is limited', async (_, make) => {
    expect(await textOf(make(100))).toBe('1');
    await expectLimit(textOf(make(50_000)), 'nesting');
  });

  test('the limit can be raised', async () => {
    expect(await textOf(writing(nest('(', '1', ')')(300)), '<doc/>', { limits: { nesting: 400 } })).toBe('1');
  });
});

describe('what is long but not nested needs no limit', () => {
  test.each([
    ['or', writing(`${repeat(2000, (index) => `@a = ${index} or `)}doc`), 'true'],
    ['a union', writing(`count(${repeat(2000, (index) => `a${index} | `)}doc)`), '1'],
    ['a sum', writing(`${'count(*) + '.repeat(200)}0`), '200'],
    ['a path', writing(`count(${'*/../'.repeat(100)}*)`), '1'],
    ['arguments', writing(`string-length(concat(${'name(*), '.repeat(2000)}''))`), '6000'],
    [
      'xsl:choose',
      root(
        `<xsl:choose>${repeat(3000, (index) => `<xsl:when test="count(*) * 2999 = ${index}">${index}</xsl:when>`)}</xsl:choose>`,
      ),
      '2999',
    ],
    [
      'local variables',
      root(
        `<xsl:variable name="v0" select="0"/>${repeat(3000, (index) => `<xsl:variable name="v${index + 1}" select="$v${index} + 1"/>`)}<xsl:value-of select="$v3000"/>`,
      ),
      '3000',
    ],
    [
      'global variables',
      `<xsl:variable name="v0" select="0"/>${repeat(1000, (index) => `<xsl:variable name="v${index + 1}" select="$v${index} + 1"/>`)}${writing('$v1000')}`,
      '1000',
    ],
    [
      'rules for one name',
      repeat(3000, (index) => `<xsl:template match="doc[count(*) = ${index}]">${index}</xsl:template>`),
      '0',
    ],
  ])('%s', async (_, declarations, expected) => expect(await textOf(declarations)).toBe(expected));
});

describe('a variable that doubles', () => {
  const doubling = (first, next) =>
    root(
      `<xsl:variable name="v0">${first}</xsl:variable>${repeat(60, (index) => next(`v${index + 1}`, `$v${index}`))}<xsl:copy-of select="$v60"/>`,
    );
  const twice = (instruction) => (name, last) =>
    `<xsl:variable name="${name}">${`<xsl:${instruction} select="${last}"/>`.repeat(2)}</xsl:variable>`;

  test.each([
    [
      'by concat()',
      doubling('text', (name, last) => `<xsl:variable name="${name}" select="concat(${last}, ${last})"/>`),
      'stringLength',
    ],
    ['by xsl:value-of', doubling('text', twice('value-of')), 'stringLength'],
    ['by xsl:copy-of', doubling('<a/>', twice('copy-of')), 'fragmentNodes'],
    [
      'in a tail call',
      '<xsl:template match="/" name="t"><xsl:param name="s" select="1"/><xsl:call-template name="t"><xsl:with-param name="s" select="concat($s, $s)"/></xsl:call-template></xsl:template>',
      'stringLength',
    ],
  ])('%s is stopped', (_, declarations, limit) => expectLimit(textOf(declarations), limit));
});

describe('a limit that is lowered', () => {
  const copyAll = '<xsl:variable name="v"><xsl:copy-of select="/"/></xsl:variable>';
  test.each([
    ['nodes', 1000, root('')],
    ['nodes', 6000, root(`${copyAll}<xsl:value-of select="count(exsl:node-set($v)//i)"/>`)],
    ['outputBytes', 1000, root('<xsl:value-of select="."/>')],
    ['stringLength', 10_000, writing('concat(., .)')],
    ['templateDepth', 2, '<xsl:template match="* | text()">(<xsl:apply-templates/>)</xsl:template>'],
    [
      'tailCalls',
      1000,
      `${root('<xsl:apply-templates select="l/i[1]"/>')}<xsl:template match="i"><xsl:apply-templates select="following-sibling::i[1]"/></xsl:template>`,
    ],
  ])('%s to %i stops what the default allows', async (limit, value, declarations) => {
    await textOf(declarations, LIST);
    await expectLimit(textOf(declarations, LIST, { limits: { [limit]: value } }), limit);
  });

  test('outputBytes allows a result of just that size', async () => {
    expect(await textOf(root('12345'), '<doc/>', { limits: { outputBytes: 5 } })).toBe('12345');
    await expectLimit(textOf(root('123456'), '<doc/>', { limits: { outputBytes: 5 } }), 'outputBytes');
  });
});

describe('the time limit stops', () => {
  const loops = `${'<xsl:for-each select="//i">'.repeat(5)}<xsl:if test="@none">x</xsl:if>${'</xsl:for-each>'.repeat(5)}`;
  const branching = `<xsl:template match="/" name="t"><xsl:param name="n" select="60"/><xsl:if test="$n">
    ${'<xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>'.repeat(2)}</xsl:if></xsl:template>`;

  test.each([
    ['nested loops', root(loops)],
    ['branching recursion', branching],
    ['one expression', writing('count(//i[following::i[following::i[following::i[following::i[@none]]]]])')],
    ['one pattern', '<xsl:template match="i[following::i[following::i[following::i[following::i[@none]]]]]"/>'],
  ])('%s', async (_, declarations) => {
    const processor = await load(stylesheet(declarations), { limits: { time: 100 } });
    await expectLimit(processor.transformToXML(LIST), 'time');
  });
});
