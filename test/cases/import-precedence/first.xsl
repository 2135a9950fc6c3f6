<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="v" select="'first'"/>
  <xsl:variable name="w" select="concat('sees ', $v)"/>
  <xsl:template match="*" priority="9"><xsl:value-of select="name()"/>:first </xsl:template>
  <xsl:template name="t">t:first</xsl:template>
</xsl:stylesheet>
