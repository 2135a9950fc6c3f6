<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out><xsl:apply-templates select="/ | //node() | //@*" mode="m"/></out></xsl:template>
  <xsl:template match="/" mode="m" priority="-9"><root/></xsl:template>
  <xsl:template match="@node()" mode="m" priority="-9"><attribute/></xsl:template>
  <xsl:template match="node()" mode="m" priority="-1"><node/></xsl:template>
  <xsl:template match="text()[2]" mode="m"><second-text/></xsl:template>
  <xsl:template match="/comment()" mode="m"><top-comment/></xsl:template>
  <xsl:template match="a" mode="m"><a/></xsl:template>
</xsl:stylesheet>
