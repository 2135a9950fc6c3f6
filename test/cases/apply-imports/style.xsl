<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="sibling.xsl"/>
  <xsl:import href="middle.xsl"/>
  <xsl:template match="/"><out><xsl:apply-templates select="doc/*" mode="m"/></out></xsl:template>
  <xsl:template match="a | b" mode="m"><main><xsl:call-template name="next"/></main></xsl:template>
  <xsl:template name="next"><xsl:apply-imports/></xsl:template>
</xsl:stylesheet>
