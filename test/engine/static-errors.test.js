import { describe, expect, test } from 'vitest';
import { failureOf, load, root, stylesheet } from './helpers.js';

/** The fault stands on line 3, in a template that is never run. */
const inTemplate = (instructions) => stylesheet(`<xsl:template name="unused">\n${instructions}</xsl:template>`);
const selecting = (expression) => inTemplate(`<xsl:copy-of select="${expression}"/>`);

async function expectRefusal(style, code) {
  expect(await failureOf(load(style))).toMatchObject({ code, line: 3, phase: 'stylesheet' });
}

describe('an expression is refused at import', () => {
  const MALFORMED = ['', '1 +', 'a b', 'a/', '//', 'a[', 'a[]', '(1', '()', "'open", '@', 'a::b', 'child::', '$', '$ x']
    .concat(['1e3', '1.2.3', '.[1]', '..[1]', 'a | ', 'a ! b', 'f(1,)', 'a/(b)', 'text(1)', 'p :a', '+1', '*:a'])
    .concat(['processing-instruction(a)', 'a/count(b)', '1 = = 1', '/ /a', '@@a', 'xsl:b:c']);
  test.each(MALFORMED)('syntax: %s', (expression) => expectRefusal(selecting(expression), 'XPATH_SYNTAX'));

  test.each([
    ['$none', 'UNKNOWN_VARIABLE'],
    ['none()', 'UNKNOWN_FUNCTION'],
    ['none:a', 'UNKNOWN_PREFIX'],
    ['none:*', 'UNKNOWN_PREFIX'],
    ['none:f()', 'UNKNOWN_PREFIX'],
    ['$none:v', 'UNKNOWN_PREFIX'],
    ['count()', 'XPATH_TYPE'],
    ['concat(1)', 'XPATH_TYPE'],
    ['true(1)', 'XPATH_TYPE'],
    ['substring(1, 2, 3, 4)', 'XPATH_TYPE'],
  ])('%s: %s', (expression, code) => expectRefusal(selecting(expression), code));
});

describe('a pattern is refused at import', () => {
  const PATTERNS = ['', '.', '..', 'a/..', 'ancestor::a', 'descendant::a', '(a)', 'a|', '1', 'count(a)', '//', 'id(a)'];
  test.each([...PATTERNS, "key('k', a)", "a/id('x')", '$v', 'namespace::*', 'a or b'])('%s', (pattern) =>
    expectRefusal(
      stylesheet(`<xsl:variable name="v" select="/"/>\n<xsl:template match="${pattern}"/>`),
      'XPATH_SYNTAX',
    ),
  );
});

describe('an instruction is refused at import', () => {
  test.each([
    '<xsl:value-of/>',
    '<xsl:if>x</xsl:if>',
    '<xsl:for-each/>',
    '<xsl:element/>',
    '<xsl:attribute/>',
    '<xsl:call-template/>',
    '<xsl:value-of select="1" unknown="x"/>',
    '<xsl:value-of select="1" disable-output-escaping="true"/>',
    '<xsl:message terminate="maybe"/>',
    '<xsl:number level="all"/>',
    '<xsl:unknown/>',
    '<xsl:template match="a"/>',
    '<xsl:when test="1"/>',
    '<xsl:otherwise/>',
    '<xsl:with-param name="a"/>',
    '<xsl:sort/>',
    '<xsl:choose/>',
    '<xsl:choose><xsl:otherwise/></xsl:choose>',
    '<xsl:choose><xsl:when test="1"/><xsl:otherwise/><xsl:when test="1"/></xsl:choose>',
    '<xsl:choose><xsl:when test="1"/><a/></xsl:choose>',
    '<xsl:text><a/></xsl:text>',
    '<xsl:apply-templates><a/></xsl:apply-templates>',
    '<xsl:apply-templates mode="1"/>',
    '<xsl:call-template name="unused"><xsl:sort/></xsl:call-template>',
    '<xsl:call-template name="unused"><xsl:with-param name="a"/><xsl:with-param name="a"/></xsl:call-template>',
    '<xsl:for-each select="*"><a/><xsl:sort/></xsl:for-each>',
    '<a/><xsl:param name="late"/>',
    '<xsl:variable name="a" select="1">both</xsl:variable>',
    '<xsl:variable name="a"/><xsl:variable name="a"/>',
    '<xsl:param name="a"/><b><xsl:variable name="a"/></b>',
    '<xsl:variable name="not a name"/>',
    '<a xsl:use-attribute-sets="none"/>',
    '<a xsl:exclude-result-prefixes="none"/>',
    '<a b="{1"/>',
    '<a b="1}"/>',
  ])('%s', (instruction) => expectRefusal(inTemplate(instruction), 'STYLESHEET_INVALID'));

  test.each([
    ['<xsl:call-template name="none"/>', 'UNKNOWN_TEMPLATE'],
    ['<xsl:apply-templates mode="none:m"/>', 'UNKNOWN_PREFIX'],
    ['<a b="{}"/>', 'XPATH_SYNTAX'],
    ['<xsl:variable name="a" select="$a"/>', 'UNKNOWN_VARIABLE'],
    ['<b><xsl:variable name="a"/></b><xsl:value-of select="$a"/>', 'UNKNOWN_VARIABLE'],
  ])('%s: %s', (instruction, code) => expectRefusal(inTemplate(instruction), code));
});

describe('a declaration is refused at import', () => {
  test.each([
    ['', '<xsl:template/>'],
    ['', '<xsl:template match="a" priority="high"/>'],
    ['', '<xsl:key name="k" match="a"/>'],
    ['', '<xsl:strip-space/>'],
    ['', '<xsl:output indent="true"/>'],
    ['', '<xsl:output method="unknown"/>'],
    ['', '<xsl:decimal-format digit="##"/>'],
    ['', '<xsl:if test="1"/>'],
    ['', '<xsl:unknown/>'],
    ['', '<unqualified/>'],
    ['', '<xsl:attribute-set name="s"><a/></xsl:attribute-set>'],
    ['<xsl:template name="a"/>', '<xsl:template name="a"/>'],
    ['<xsl:param name="a"/>', '<xsl:variable name="a"/>'],
    ['<xsl:template name="a"/>', '<xsl:import href="late.xsl"/>'],
    ['<xsl:decimal-format NaN="a"/>', '<xsl:decimal-format NaN="b"/>'],
  ])('%s%s', (before, fault) => expectRefusal(stylesheet(`${before}\n${fault}`), 'STYLESHEET_INVALID'));

  test('attribute sets that use each other', () => {
    const sets =
      '<xsl:attribute-set name="a" use-attribute-sets="b"/><xsl:attribute-set name="b" use-attribute-sets="a"/>';
    return expectRefusal(stylesheet(`\n${sets}`), 'CIRCULAR_REFERENCE');
  });

  test.each([
    ['no version', stylesheet('', '')],
    ['text among the declarations', stylesheet('text')],
    ['a document that is no stylesheet', '<html/>'],
  ])('%s', async (_, style) => expect((await failureOf(load(style))).code).toBe('STYLESHEET_INVALID'));
});

describe('a fault that cannot change the result is a warning at import', () => {
  test.each([
    ['<xsl:template name="a" mode="m"/>', 'a mode means nothing'],
    ['<xsl:template name="a"><b xsl:unknown="x"/></xsl:template>', 'xsl:unknown'],
  ])('%s', async (fault, text) => {
    const reported = [];
    await load(stylesheet(`\n${fault}`), { onMessage: (message) => reported.push(message) });
    expect(reported).toMatchObject([{ kind: 'warning', line: 3, text: expect.stringContaining(text) }]);
  });
});

describe('hints', () => {
  test.each([
    ['<xsl:variable name="title"/><xsl:value-of select="$titel"/>', '$title'],
    ['<xsl:value-of select="normalise-space()"/>', 'normalize-space'],
    ['<xsl:call-template name="unsued"/>', 'unused'],
    ['<xsl:valueof select="1"/>', 'xsl:value-of'],
    ['<xsl:apply-templates selcet="a"/>', 'select'],
    ['<xsl:value-of select="upper-case(.)"/>', 'XPath 2.0'],
    ['<xsl:value-of select="if (a) then 1 else 2"/>', 'XPath 2.0'],
    ['<xsl:value-of select="for $a in b return $a"/>', 'XPath 2.0'],
    ['<xsl:if test="a eq 1"/>', 'XPath 2.0'],
    ['<xsl:if test="a == 1"/>', 'single ='],
    ['<xsl:for-each-group select="a" group-by="b"/>', 'XSLT 2.0'],
  ])('%s', async (instruction, hint) => {
    expect((await failureOf(load(inTemplate(instruction)))).hint).toContain(hint);
  });
});

describe.each([
  ['LF', '\n'],
  ['CRLF', '\r\n'],
  ['CR', '\r'],
])('the place, with %s line ends', (_, lineEnd) => {
  test.each([
    ['on one line', '<xsl:value-of select="1 + $none"/>', 2],
    ['after references and wide characters', `<xsl:if test="'é😀' &lt; &#49; + $none"/>`, 2],
    ['on a later line of the attribute', '<xsl:value-of\n  select="1 +\n    $none"/>', 4],
    ['in an attribute value template', '<a first="{1}" second="{{x}} {2} {$none}"/>', 2],
  ])('is that of the token %s', async (_, instruction, line) => {
    const text = stylesheet(root(instruction));
    const excerpt = text.split('\n')[line - 1];
    const column = [...excerpt.slice(0, excerpt.indexOf('$none'))].length + 1;
    const uri = 'file:///styles/main.xsl';
    const error = await failureOf(load({ text: text.replaceAll('\n', lineEnd), baseURI: uri }));
    expect(error).toMatchObject({ uri, line, column, excerpt });
  });
});
