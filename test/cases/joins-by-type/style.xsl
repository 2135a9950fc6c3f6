<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="table" select="//item"/>
  <xsl:template match="/">
    <out>
      <xsl:variable name="fragment">1</xsl:variable>
      <xsl:call-template name="find"><xsl:with-param name="x" select="1"/></xsl:call-template>
      <xsl:call-template name="find"><xsl:with-param name="x" select="'1'"/></xsl:call-template>
      <xsl:call-template name="find"><xsl:with-param name="x" select="false()"/></xsl:call-template>
      <xsl:call-template name="find"><xsl:with-param name="x" select="//want"/></xsl:call-template>
      <xsl:call-template name="find"><xsl:with-param name="x" select="$fragment"/></xsl:call-template>
      <xsl:call-template name="find"><xsl:with-param name="x" select="0 div 0"/></xsl:call-template>
      <xsl:call-template name="find"><xsl:with-param name="x" select="-0"/></xsl:call-template>
      <xsl:call-template name="find"/>
    </out>
  </xsl:template>
  <xsl:template name="find">
    <xsl:param name="x"/>
    <found><xsl:for-each select="$table[@code = $x]"><xsl:value-of select="."/></xsl:for-each></found>
  </xsl:template>
</xsl:stylesheet>
