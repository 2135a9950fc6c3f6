import { anyValue } from './expression.js';
import { generateIdioms } from './idioms.js';
import { binding, body, observation, PARAMETERS, RANKS, variables } from './instruction.js';
import { XSL_NAMESPACE } from './markup.js';
import { nodesValue } from './path.js';
import { generatePattern, relativePattern } from './pattern.js';
import { optional, type Part, pieceTag } from './piece.js';
import { allows, declare, type Scope } from './scope.js';

/** Written where two ways of saying the same thing disagree. */
export const CONTRADICTION = 'CONTRADICTION';

/** The same in every generated stylesheet. Neither of its parameters may change the result. */
export const FRAME = `<xsl:stylesheet version="1.0" ${XSL_NAMESPACE}>
  <xsl:output encoding="UTF-8" omit-xml-declaration="yes"/>
  <xsl:param name="depth" select="0"/>
  <xsl:param name="captured" select="false()"/>
  <xsl:template match="/" name="descend">
    <xsl:param name="level" select="$depth"/>
    <xsl:choose>
      <xsl:when test="$level > 0">
        <xsl:call-template name="descend"><xsl:with-param name="level" select="$level - 1"/></xsl:call-template>
        <xsl:if test="$level > $depth">.</xsl:if>
      </xsl:when>
      <xsl:when test="$captured">
        <xsl:variable name="all"><out><xsl:call-template name="main"/></out></xsl:variable>
        <xsl:copy-of select="$all"/>
      </xsl:when>
      <xsl:otherwise><out><xsl:call-template name="main"/></out></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
  <xsl:template name="show" match="/ | node() | @*" mode="show">
    <xsl:value-of select="concat(' ', name(), @n, '^', ../@n, '.', count(preceding-sibling::node()))"/>
  </xsl:template>
  <xsl:attribute-set name="set"><xsl:attribute name="v"><xsl:value-of select="position()"/></xsl:attribute></xsl:attribute-set>
</xsl:stylesheet>`;

const module = (declarations: Part): Part => [
  `<xsl:stylesheet version="1.0" ${XSL_NAMESPACE} xmlns:p="urn:p" xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="exsl p">\n`,
  declarations,
  '</xsl:stylesheet>',
];

function parameters(outer: Scope): [Part, Scope] {
  let scope = outer;
  const declarations = PARAMETERS.filter(() => outer.random.oneIn(2)).map((type) => {
    const declaration = optional`${binding('param', type, type, { ...scope, depth: 0 })}`;
    scope = declare(scope, type, type);
    return declaration;
  });
  return [declarations, scope];
}

/** A template that may call itself twice over, as its last act or not, with its parameters changed. */
function namedTemplate(outer: Scope): Part {
  const { random, rank } = outer;
  const [declarations, scope] = parameters(outer);
  const changed = PARAMETERS.filter(() => random.oneIn(2)).map(
    (type) => optional`${binding('with-param', type, type, scope)}`,
  );
  const again = optional`<xsl:if test="$turn &lt; 2"><xsl:call-template name="t${rank}">${changed}<xsl:with-param name="turn" select="$turn + 1"/></xsl:call-template></xsl:if>`;
  const content = optional`<xsl:param name="turn" select="0"/>${declarations}${body(scope)}${random.oneIn(2) ? [again, random.pick(['', '', '.'])] : ''}`;
  return [`<xsl:template name="t${rank}">`, content, '</xsl:template>\n'];
}

/** A rule that may go on to children, to the next sibling or to imported rules. */
function rule(outer: Scope, label: string): Part {
  const { random, rank } = outer;
  const [declarations, scope] = outer.depth > 0 ? parameters(outer) : ['', outer];
  const tied = random.oneIn(3) ? optional` priority="${random.word('-1 0 0.5 1')}"` : '';
  const priority = allows(outer, 'tied priorities') ? tied : ` priority="${random.below(1e6) / 1000}"`;
  const onward = random.pick([
    '',
    `<xsl:apply-templates mode="m${rank}"/>`,
    `<xsl:apply-templates mode="m${rank}" select="self::a/following-sibling::a[1]"/>`,
    '<xsl:apply-imports/>',
  ]);
  const content = [
    declarations,
    `(${label}`,
    outer.depth > 0 ? body(scope) : '',
    optional`${onward}`,
    random.pick(['', ')']),
  ];
  const match = generatePattern({ ...outer, variables: [] });
  return optional`<xsl:template mode="m${rank}" match="${match}"${priority}>${content}</xsl:template>\n`;
}

function key(name: string, outer: Scope): Part {
  const scope = { ...outer, variables: [], inKey: true, inPattern: true, depth: 1 };
  const use = scope.random.oneIn(3) ? anyValue(scope) : scope.random.word('@k @v @* . */@k name()');
  return [`<xsl:key name="${name}" match="`, generatePattern(scope), '" use="', pieceTag('@k')`${use}`, '"/>\n'];
}

/** A pattern matches what `//pattern` selects (XSLT 1.0, section 5.2), as a rule and in a key. */
function patternLaw(scope: Scope, index: number): { declarations: Part; check: Part } {
  const [pattern, name] = [relativePattern({ ...scope, variables: [] }), `law${index}`];
  const declarations = optional`<xsl:key name="${name}" match="${pattern}" use="1"/><xsl:template mode="${name}" match="${pattern}" priority="1">1</xsl:template><xsl:template mode="${name}" match="node() | @*">0</xsl:template>\n`;
  const check = optional`<xsl:variable name="${name}" select="//${pattern}"/><xsl:for-each select="//node() | //@*">
    <xsl:variable name="selected" select="number(count(. | $${name}) = count($${name}))"/>
    <xsl:variable name="rule"><xsl:apply-templates select="." mode="${name}"/></xsl:variable>
    <xsl:if test="$rule != $selected or number(count(. | key('${name}', 1)) = count(key('${name}', 1))) != $selected">${CONTRADICTION}</xsl:if>
  </xsl:for-each>`;
  return {
    declarations: optional`${declarations}<xsl:template name="${name}">${check}</xsl:template>\n`,
    check: optional`<xsl:call-template name="${name}"/>`,
  };
}

/** What the stylesheet is mostly made of. */
export const THEMES = ['expressions', 'patterns', 'templates', 'idioms'] as const;

export type Theme = (typeof THEMES)[number];

/** The modules `style.xsl` and `low.xsl`. They need `frame.xsl`. */
export function generateStylesheet(theme: Theme, start: Scope): Record<string, Part> {
  if (theme === 'idioms') {
    const { declarations, main } = generateIdioms(start);
    const template = ['<xsl:template name="main">', main, '</xsl:template>\n'];
    return { 'style.xsl': module(['<xsl:import href="frame.xsl"/>', declarations, template]) };
  }
  const { random } = start;
  const [globals, scope] = variables({ ...start, depth: 1, rank: RANKS }, 3, 'g');
  const ranks = Array.from({ length: RANKS }, (_, index) => ({
    ...scope,
    rank: index + 1,
    depth: theme === 'templates' ? 1 : 0,
  }));
  const rules = (label: string): Part =>
    theme === 'expressions'
      ? ''
      : ranks.map((ranked) =>
          random.some(0, theme === 'patterns' ? random.pick([4, 6, 30]) : 2, (index) =>
            rule(ranked, `${label}${index}`),
          ),
        );
  const laws =
    theme === 'patterns' && allows(scope, 'rich patterns')
      ? random.some(3, 3, (index) => patternLaw(scope, index))
      : [];

  const forEachNode = (): Part => {
    const [locals, inner] = variables({ ...scope, depth: 0 }, 2);
    const select = random.oneIn(4)
      ? nodesValue(scope)
      : allows(scope, 'mixed order')
        ? random.word('//* //node()|//@k|/')
        : '//*';
    const observed = random.some(1, 3, () => optional`${observation(inner)}`);
    return random.oneIn(3)
      ? optional`<xsl:for-each select="/*/*[position() &lt; 4]">${locals}<xsl:for-each select="${select}">${observed}</xsl:for-each></xsl:for-each>\n`
      : optional`<xsl:for-each select="${select}">${locals}${observed}</xsl:for-each>\n`;
  };
  const main = {
    expressions: () => random.some(6, 6, forEachNode),
    patterns: () =>
      ranks.map(
        ({ rank }) =>
          optional`<xsl:apply-templates mode="m${rank}" select="${allows(scope, 'mixed order') ? random.word('//* //*|//@k //node()') : '//*'}"/>`,
      ),
    templates: () =>
      random.some(
        3,
        3,
        () => optional`<xsl:for-each select="/*/*">${body({ ...scope, depth: 2, rank: 0 })}</xsl:for-each>\n`,
      ),
  }[theme]();
  return {
    'style.xsl': module([
      '<xsl:import href="frame.xsl"/><xsl:import href="low.xsl"/>\n',
      optional`${key('k1', scope)}${random.oneIn(3) ? optional`${key('k1', scope)}` : ''}`,
      optional`${key('k2', scope)}`,
      random.oneIn(5) ? optional`<xsl:strip-space elements="${random.word('* a')}"/>` : '',
      globals,
      rules('high'),
      theme === 'templates' ? ranks.map((ranked) => optional`${namedTemplate(ranked)}`) : '',
      laws.map(({ declarations }) => declarations),
      ['<xsl:template name="main">', main, laws.map(({ check }) => check), '</xsl:template>\n'],
    ]),
    'low.xsl': module(rules('low')),
  };
}
