<!-- Takes a long string apart by recursion, a word at a time. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <xsl:variable name="list"><xsl:for-each select="row"><xsl:value-of select="city"/>,</xsl:for-each></xsl:variable>
    <words><xsl:call-template name="split"><xsl:with-param name="rest" select="$list"/></xsl:call-template></words>
  </xsl:template>
  <xsl:template name="split">
    <xsl:param name="rest"/>
    <xsl:if test="contains($rest, ',')">
      <word><xsl:value-of select="substring-before($rest, ',')"/></word>
      <xsl:call-template name="split">
        <xsl:with-param name="rest" select="substring-after($rest, ',')"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
