<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:for-each select="doc/a">
        <xsl:apply-templates><xsl:with-param name="from" select="concat(@n, position())"/></xsl:apply-templates>
      </xsl:for-each>
      <xsl:call-template name="swap"/>
    </out>
  </xsl:template>
  <xsl:template match="b"><xsl:param name="from"/><b from="{$from}"/></xsl:template>
  <xsl:template name="swap">
    <xsl:param name="n" select="3"/>
    <xsl:param name="x" select="'x'"/>
    <xsl:param name="y" select="'y'"/>
    <xsl:param name="unsent" select="$n"/>
    <xsl:value-of select="concat($x, $y, $unsent, ' ')"/>
    <xsl:if test="$n">
      <xsl:call-template name="swap">
        <xsl:with-param name="n" select="$n - 1"/>
        <xsl:with-param name="x" select="$y"/>
        <xsl:with-param name="y" select="$x"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
