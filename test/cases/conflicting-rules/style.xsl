<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out><xsl:apply-templates select="doc/*"/></out></xsl:template>
  <xsl:template match="a"><first/></xsl:template>
  <xsl:template match="a"><second/></xsl:template>
  <xsl:template match="doc/b"><first/></xsl:template>
  <xsl:template match="*[@x]"><second/></xsl:template>
</xsl:stylesheet>
