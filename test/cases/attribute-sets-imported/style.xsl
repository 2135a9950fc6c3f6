<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="low.xsl"/>
  <xsl:attribute-set name="s"><xsl:attribute name="a">high</xsl:attribute></xsl:attribute-set>
  <xsl:template match="/"><out xsl:use-attribute-sets="s"/></xsl:template>
</xsl:stylesheet>
