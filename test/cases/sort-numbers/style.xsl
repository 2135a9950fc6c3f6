<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <xsl:variable name="order" select="'descending'"/>
    <out>
      <up><xsl:apply-templates select="//n"><xsl:sort data-type="number"/></xsl:apply-templates></up>
      <down><xsl:apply-templates select="//n"><xsl:sort data-type="{'number'}" order="{$order}"/></xsl:apply-templates></down>
      <text><xsl:apply-templates select="//n"><xsl:sort select="string-length() * 5"/></xsl:apply-templates></text>
      <reversed><xsl:apply-templates select="//n"><xsl:sort select="last() - position()" data-type="number"/></xsl:apply-templates></reversed>
    </out>
  </xsl:template>
  <xsl:template match="n"><xsl:value-of select="concat(position(), ':', ., ' ')"/></xsl:template>
</xsl:stylesheet>
