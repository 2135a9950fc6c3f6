<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:message terminate="no">start</xsl:message>
      <xsl:attribute name="still">allowed</xsl:attribute>
      <xsl:for-each select="//a"><xsl:message><xsl:number/> of <xsl:value-of select="name(..)"/></xsl:message></xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
