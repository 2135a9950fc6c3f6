<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="a" mode="m"><low at="{position()}/{last()}"/></xsl:template>
  <xsl:template match="b"><wrong-mode/></xsl:template>
</xsl:stylesheet>
