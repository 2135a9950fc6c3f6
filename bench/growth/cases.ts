/** Inputs that are large in one unusual way. Each is made for a size, and its result grows as the size does. */

export interface Input {
  readonly declarations: string;
  readonly source: string;
}

export interface GrowthCase {
  readonly size: number;
  make(size: number): Input;
}

const times = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => part(index)).join('');
const root = (body: string): string => `<xsl:template match="/">${body}</xsl:template>`;

const copying = (mode: string): string =>
  `<xsl:template match="@*|node()"${mode}><xsl:copy><xsl:apply-templates select="@*|node()"${mode}/></xsl:copy></xsl:template>`;
const IDENTITY = copying('');
const THROUGH_VARIABLE = `${copying(' mode="copy"')}${root(
  '<xsl:variable name="all"><xsl:apply-templates mode="copy"/></xsl:variable><xsl:copy-of select="exsl:node-set($all)"/>',
)}`;
const REPLACING = root(`<r><xsl:for-each select="r/e"><e><xsl:copy-of select="@*"/>
  <xsl:for-each select="@*"><xsl:attribute name="{name()}">new</xsl:attribute></xsl:for-each></e></xsl:for-each></r>`);

const nested = (size: number): string => `${times(size, (n) => `<e xmlns:p${n}="urn:${n}">`)}${'</e>'.repeat(size)}`;
const crowded = (size: number): string => `<r>${`<e${times(size, (n) => ` a${n}="${n}"`)}/>`.repeat(10)}</r>`;

/** Faults that are never reached, beside as many declarations with like names. */
function faults(declaration: (index: number) => string, use: (index: number) => string): GrowthCase {
  const make = (size: number): Input => ({
    declarations: times(size, declaration) + root(`<r><xsl:if test="none">${times(size, use)}</xsl:if></r>`),
    source: '<r/>',
  });
  return { size: 1500, make };
}

function rules(pattern: (index: number) => string, element: (index: number) => string): GrowthCase {
  const make = (size: number): Input => ({
    declarations:
      times(size, (n) => `<xsl:template match="${pattern(n)}"><n>${n}</n></xsl:template>`) +
      root('<r><xsl:apply-templates/></r>'),
    source: `<r>${times(size, element)}</r>`,
  });
  return { size: 5000, make };
}

export const GROWTH_CASES: Record<string, GrowthCase> = {
  'missing-templates': faults(
    (n) => `<xsl:template name="present-${n}"/>`,
    (n) => `<xsl:call-template name="missing-${n}"/>`,
  ),
  'missing-variables': faults(
    (n) => `<xsl:variable name="present-${n}" select="${n}"/>`,
    (n) => `<xsl:value-of select="$missing-${n}"/>`,
  ),
  'nested-prefixes': { size: 1800, make: (size) => ({ declarations: IDENTITY, source: nested(size) }) },
  'prefixes-in-variable': { size: 1800, make: (size) => ({ declarations: THROUGH_VARIABLE, source: nested(size) }) },
  attributes: { size: 9000, make: (size) => ({ declarations: IDENTITY, source: crowded(size) }) },
  'attributes-in-variable': { size: 9000, make: (size) => ({ declarations: THROUGH_VARIABLE, source: crowded(size) }) },
  'attributes-replaced': { size: 9000, make: (size) => ({ declarations: REPLACING, source: crowded(size) }) },
  'rules-by-value': rules(
    (n) => `a[@id='${n}']`,
    (n) => `<a id="${n}"/>`,
  ),
  'rules-by-parent': rules(
    (n) => `a[@kind='k'][id=${n}]/b`,
    (n) => `<a kind="k"><id>${n}</id><b/></a>`,
  ),
};

export function stylesheetOf({ declarations }: Input): string {
  return `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
  xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="exsl">${declarations}</xsl:stylesheet>`;
}
