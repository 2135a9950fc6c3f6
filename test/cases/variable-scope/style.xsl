<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="v" select="'global'"/>
  <xsl:template match="/">
    <out>
      <inner><xsl:variable name="v" select="concat('inner of ', $v)"/><xsl:value-of select="$v"/></inner>
      <between><xsl:value-of select="$v"/></between>
      <xsl:variable name="v">second, after <xsl:value-of select="$v"/></xsl:variable>
      <after><xsl:value-of select="$v"/></after>
      <xsl:call-template name="t"/>
    </out>
  </xsl:template>
  <xsl:template name="t"><called><xsl:value-of select="$v"/></called></xsl:template>
</xsl:stylesheet>
