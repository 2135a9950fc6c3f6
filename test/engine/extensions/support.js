import { expect, test } from 'vitest';
import { XSLTProcessor } from '../../../library/index.js';

const PREFIXES = {
  exsl: 'http://exslt.org/common',
  crypto: 'http://exslt.org/crypto',
  date: 'http://exslt.org/dates-and-times',
  dyn: 'http://exslt.org/dynamic',
  math: 'http://exslt.org/math',
  regexp: 'http://exslt.org/regular-expressions',
  set: 'http://exslt.org/sets',
  str: 'http://exslt.org/strings',
  saxon: 'http://icl.com/saxon',
  xalan: 'http://xml.apache.org/xalan',
  ms: 'urn:schemas-microsoft-com:xslt',
  libxslt: 'http://xmlsoft.org/XSLT/',
};

export const SOURCE = '<r a="1"><n>3</n>\n<n>1</n>\n<n b=">"\n>3</n><s>a</s><s>bc</s><e/></r>';

const quoted = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Prints a line for each expression: its string, or for a node-set each node's string in brackets. */
export const stylesheetFor = (expressions) => `
  <xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    ${Object.entries(PREFIXES)
      .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
      .join(' ')}>
    <xsl:output method="text" encoding="UTF-8"/>
    <xsl:template match="/">
      <xsl:variable name="fragment"><x>a</x><x>b</x></xsl:variable>
      ${expressions.map((expression) => `<xsl:call-template name="show"><xsl:with-param name="value" select="${quoted(expression)}"/></xsl:call-template>`).join('\n')}
    </xsl:template>
    <xsl:template name="show">
      <xsl:param name="value"/>
      <xsl:choose>
        <xsl:when test="exsl:object-type($value) = 'node-set'"><xsl:for-each select="$value">[<xsl:value-of select="."/>]</xsl:for-each></xsl:when>
        <xsl:otherwise><xsl:value-of select="$value"/></xsl:otherwise>
      </xsl:choose>
      <xsl:text>&#10;</xsl:text>
    </xsl:template>
  </xsl:stylesheet>`;

export async function evaluateAll(expressions, options = {}) {
  const processor = new XSLTProcessor({ onMessage() {}, ...options });
  await processor.importStylesheet(stylesheetFor(expressions));
  return (await processor.transformToXML(SOURCE)).split('\n').slice(0, -1);
}

export const evaluate = async (expression, options) => (await evaluateAll([expression], options))[0];

/** Each row is an expression, its value and, if it differs, its value under `compat: 'libxslt'`. */
export function testValues(rows) {
  for (const [expression, standard, compatible = standard] of rows) {
    test(expression, async () => {
      expect(await evaluate(expression)).toBe(standard);
      expect(await evaluate(expression, { compat: 'libxslt' })).toBe(compatible);
    });
  }
}
