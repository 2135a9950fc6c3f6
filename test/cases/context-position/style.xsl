<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out><xsl:apply-templates select="doc/node()"/></out></xsl:template>
  <xsl:template match="text()"/>
  <xsl:template match="a">
    <xsl:for-each select="preceding-sibling::*"><xsl:call-template name="place"/></xsl:for-each>
    <a inner="{count(../*[position() &lt; last()])}"><xsl:call-template name="place"/></a>
  </xsl:template>
  <xsl:template name="place">(<xsl:value-of select="concat(name(), position(), '/', last())"/>)</xsl:template>
</xsl:stylesheet>
