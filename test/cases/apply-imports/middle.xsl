<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="low.xsl"/>
  <xsl:template match="a | b" mode="m"><middle><xsl:apply-imports/></middle></xsl:template>
</xsl:stylesheet>
