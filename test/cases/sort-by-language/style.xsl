<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <de><xsl:apply-templates select="//w"><xsl:sort lang="de" case-order="lower-first"/></xsl:apply-templates></de>
      <sv><xsl:apply-templates select="//w"><xsl:sort lang="sv" case-order="upper-first"/></xsl:apply-templates></sv>
      <down><xsl:apply-templates select="//w"><xsl:sort case-order="upper-first" order="descending"/></xsl:apply-templates></down>
    </out>
  </xsl:template>
  <xsl:template match="w">[<xsl:value-of select="."/>]</xsl:template>
</xsl:stylesheet>
