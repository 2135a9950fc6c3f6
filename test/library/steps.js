/** A stylesheet that puts an element, with the parameter `mark` and any further content, around its source's. */
export const wrapper = (name, { content = '', top = '', version = '1.0' } = {}) =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output omit-xml-declaration="yes"/><xsl:param name="mark" select="'-'"/>${top}
  <xsl:template match="/"><${name} m="{$mark}">${content}<xsl:copy-of select="*"/></${name}></xsl:template>
</xsl:stylesheet>`;

export const FAILING = wrapper('f', { content: '<xsl:message terminate="yes">no</xsl:message>' });

/** Runs for minutes, in the template `spin`, on line 3. */
export const ENDLESS = wrapper('e', {
  content: '<xsl:call-template name="spin"><xsl:with-param name="n" select="60"/></xsl:call-template>',
  top: `
  <xsl:template name="spin"><xsl:param name="n"/><xsl:if test="$n">${'<xsl:call-template name="spin"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>'.repeat(2)}</xsl:if></xsl:template>`,
});
