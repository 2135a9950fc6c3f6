<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out><xsl:apply-templates select="doc/*"/></out></xsl:template>
  <xsl:template match="*[@n > 2]" priority="1.5"><large/></xsl:template>
  <xsl:template match="a[@n > 1]" priority="1.25"><middle/></xsl:template>
  <xsl:template match="doc/a" priority="-1"><never/></xsl:template>
  <xsl:template match="*"><any/></xsl:template>
  <xsl:template match="b" priority="-.4"><b/></xsl:template>
</xsl:stylesheet>
