<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="v" select="'second'"/>
  <xsl:template match="b | e">b:second </xsl:template>
  <xsl:template name="t">t:second</xsl:template>
</xsl:stylesheet>
