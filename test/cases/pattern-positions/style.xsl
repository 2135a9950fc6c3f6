<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/"><out><xsl:apply-templates select="//i"/></out></xsl:template>
  <xsl:template match="i" priority="0"><xsl:value-of select="."/>:other </xsl:template>
  <xsl:template match="i[1]" priority="5"><xsl:value-of select="."/>:first </xsl:template>
  <xsl:template match="i[last()]" priority="4"><xsl:value-of select="."/>:last </xsl:template>
  <xsl:template match="i[@k][2]" priority="3"><xsl:value-of select="."/>:second-with-k </xsl:template>
  <xsl:template match="*[3][@k]" priority="2"><xsl:value-of select="."/>:third-element </xsl:template>
  <xsl:template match="list[2]/i[position() mod 2 = 0]" priority="1"><xsl:value-of select="."/>:even </xsl:template>
</xsl:stylesheet>
