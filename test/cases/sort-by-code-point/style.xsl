<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out><xsl:for-each select="//w"><xsl:sort/>[<xsl:value-of select="."/>]</xsl:for-each></out>
  </xsl:template>
</xsl:stylesheet>
