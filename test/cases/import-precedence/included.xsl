<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="third.xsl"/>
  <xsl:template match="d" priority="1">d:included </xsl:template>
</xsl:stylesheet>
