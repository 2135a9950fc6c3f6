<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:apply-templates select="doc | doc/a"><xsl:with-param name="p" select="'given'"/></xsl:apply-templates>
    </out>
  </xsl:template>
  <xsl:template match="a"><xsl:param name="p" select="'default'"/>[<xsl:value-of select="$p"/>]</xsl:template>
</xsl:stylesheet>
