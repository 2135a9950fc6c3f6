import { someValue } from './document.js';
import { anyValue, booleanValue, numberValue, valueOfType } from './expression.js';
import { nodesValue } from './path.js';
import { generatePattern } from './pattern.js';
import { optional, type Part } from './piece.js';
import { allows, declare, deeper, type Scope, type ValueType, variableOf } from './scope.js';

/** Templates `t1` to `t3` and modes `m1` to `m3` exist. */
export const RANKS = 3;

/** A parameter's name tells its type, so that any caller can give any template a value that it can use. */
export const PARAMETERS: readonly ValueType[] = ['nodes', 'number', 'string', 'any'];

/** Expressions nest as deeply in the innermost instruction as in the outermost. */
const forExpression = (scope: Scope): Scope => ({ ...scope, depth: scope.random.pick([1, 2, 2, 3]) });

/** xsl:variable, xsl:param or xsl:with-param. */
export function binding(element: string, name: string, type: ValueType, scope: Scope): Part {
  if (type === 'fragment' || (type === 'any' && scope.random.oneIn(3))) {
    return [`<xsl:${element} name="${name}"><xsl:if test="0"/>`, body(deeper(scope)), `</xsl:${element}>`];
  }
  return [`<xsl:${element} name="${name}" select="`, valueOfType(type, forExpression(scope)), '"/>'];
}

function withParameters(scope: Scope): Part {
  const given = PARAMETERS.filter(() => scope.random.oneIn(2));
  return given.map((type) => optional`${binding('with-param', type, type, scope)}`);
}

function sorts(scope: Scope): Part {
  const { random } = scope;
  return random.some(0, random.pick([0, 0, 2]), () => {
    const key = random.oneIn(2) ? random.word('@k @v . name() count(*)') : anyValue(forExpression(scope));
    const order = random.word('ascending descending');
    return optional`<xsl:sort select="${key}" data-type="${random.word('text number')}" order="${order}"/>`;
  });
}

function numbering(scope: Scope): Part {
  const { random } = scope;
  const count = random.oneIn(4) ? '' : optional` count="${generatePattern(scope)}"`;
  const from = allows(scope, 'number from') && random.oneIn(3) ? optional` from="${generatePattern(scope)}"` : '';
  const number = ['<xsl:number level="', random.word('single multiple any'), '"', count, from, '/>'];
  return allows(scope, 'numbering any node') ? number : ['<xsl:for-each select="self::*">', number, '</xsl:for-each>'];
}

function element(scope: Scope): Part {
  const { random } = scope;
  const value = (): Part => anyValue(forExpression(scope));
  const attributes = random.some(0, 2, () => {
    return optional`<xsl:attribute name="${random.word('k v p:k')}">t<xsl:value-of select="${value()}"/></xsl:attribute>`;
  });
  const content = [attributes, body(deeper(scope))];
  const name = random.word('a b p:a');
  return random.oneOf<Part>(
    () => [`<${name}`, optional` k="{${value()}}"`, optional` v="${someValue(random)}"`, '>', content, `</${name}>`],
    () => [`<${name}>`, optional`<c v="${someValue(random)}">${someValue(random)}</c>`, `</${name}>`],
    () => ['<xsl:element name="e{count(*)}" use-attribute-sets="set">', content, '</xsl:element>'],
    () => ['<xsl:for-each select="ancestor-or-self::*[1]"><xsl:copy>', content, '</xsl:copy></xsl:for-each>'],
    allows(scope, 'misplaced attributes') && (() => ['<xsl:copy>', content, '</xsl:copy>']),
  );
}

function calling(scope: Scope): Part {
  const { random } = scope;
  const rank = scope.rank + 1 + random.below(RANKS - scope.rank);
  const select = random.oneIn(4) ? '' : optional` select="${nodesValue(forExpression(scope))}"`;
  return random.oneIn(2)
    ? [`<xsl:call-template name="t${rank}">`, withParameters(scope), '</xsl:call-template>']
    : [
        `<xsl:apply-templates mode="m${rank}"`,
        select,
        '>',
        sorts(scope),
        withParameters(scope),
        '</xsl:apply-templates>',
      ];
}

/** Instructions that write what an expression gives. */
export function observation(outer: Scope): Part {
  const scope = forExpression(outer);
  const { random } = scope;
  const fragment = variableOf(scope, 'fragment');
  const copied = allows(scope, 'misplaced attributes') ? '' : '/self::*';
  return random.oneOf<Part>(
    () => ['<xsl:value-of select="', anyValue(scope), '"/>;'],
    () => ['<xsl:value-of select="', numberValue(scope), '"/>;'],
    () => ['<xsl:value-of select="', booleanValue(scope), '"/>;'],
    () => ['[<xsl:apply-templates mode="show" select="', nodesValue(scope), '"/>]'],
    () => ['[<xsl:for-each select="', nodesValue(scope), '"><xsl:call-template name="show"/></xsl:for-each>]'],
    random.oneIn(3) && (() => ['<xsl:copy-of select="(', nodesValue(scope), `)${copied}"/>`]),
    fragment && (() => `<xsl:copy-of select="${fragment()}"/>`),
    fragment && (() => `<xsl:value-of select="count(exsl:node-set(${fragment()})//node())"/>`),
    () => numbering(scope),
  );
}

function instruction(scope: Scope): Part {
  const { random } = scope;
  if (scope.depth <= 0) return random.oneIn(4) ? `t${someValue(random)}` : observation(scope);
  const inner = (): Part => body(deeper(scope));
  const test = (): Part => anyValue(forExpression(scope));
  const when = (): Part => ['<xsl:when test="', test(), '">', inner(), '</xsl:when>'];
  const otherwise = (): Part => optional`<xsl:otherwise>${inner()}</xsl:otherwise>`;
  const loop = (select: Part): Part => [
    '<xsl:for-each select="',
    select,
    '">',
    sorts(scope),
    inner(),
    '</xsl:for-each>',
  ];
  return random.oneOf<Part>(
    () => observation(scope),
    () => element(scope),
    () => loop(nodesValue(forExpression(scope))),
    () => loop(random.word('//a //b * /*/*')),
    () => ['<xsl:if test="', test(), '">', inner(), '</xsl:if>'],
    () => ['<xsl:choose>', when(), optional`${when()}`, otherwise(), '</xsl:choose>'],
    scope.rank < RANKS && (() => calling(scope)),
    scope.rank < RANKS && (() => calling(scope)),
    random.oneIn(4) &&
      (() => ['<xsl:comment>c<xsl:value-of select="translate(', test(), ", '-', '')\"/></xsl:comment>"]),
  );
}

/** Some local variables, and the scope that has them. */
export function variables(outer: Scope, most: number, prefix = 'v'): [Part, Scope] {
  let scope = outer;
  const declarations = outer.random.some(0, most, () => {
    const type = scope.random.word(
      `nodes nodes string number boolean${scope.depth > 0 ? ' fragment fragment' : ''}`,
    ) as ValueType;
    const owner = allows(scope, 'reused names')
      ? ''
      : `.${scope.variables.filter(({ name }) => name[0] === 'g').length}`;
    const name = `${prefix}${scope.variables.length}.${scope.depth}${owner}`;
    const declaration = optional`${binding('variable', name, type, scope)}`;
    scope = declare(scope, name, type);
    return declaration;
  });
  return [declarations, scope];
}

export function body(outer: Scope): Part {
  const [declarations, scope] = variables(outer, outer.random.pick([0, 1, 2]));
  return [declarations, scope.random.some(1, 2, () => optional`${instruction(scope)}`)];
}
