<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <xsl:variable name="raw"><xsl:text disable-output-escaping="yes">&lt;b/&gt;</xsl:text>&amp;</xsl:variable>
    <out>
      <xsl:attribute name="a"><xsl:value-of select="doc" disable-output-escaping="yes"/></xsl:attribute>
      <xsl:value-of select="doc" disable-output-escaping="yes"/>
      <xsl:copy-of select="$raw"/>
      <xsl:value-of select="$raw"/>
    </out>
  </xsl:template>
</xsl:stylesheet>
