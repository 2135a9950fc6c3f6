<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="first.xsl"/>
  <xsl:import href="second.xsl"/>
  <xsl:include href="included.xsl"/>
  <xsl:template match="/"><out v="{$v}" w="{$w}"><xsl:apply-templates select="doc/*"/><xsl:call-template name="t"/></out></xsl:template>
  <xsl:template match="a" priority="-5">a:main </xsl:template>
  <xsl:template match="d">d:main </xsl:template>
</xsl:stylesheet>
