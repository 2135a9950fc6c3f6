<!-- Numbers nodes across the whole document, and among their siblings. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/table">
    <numbers><xsl:apply-templates select="row/name"/></numbers>
  </xsl:template>
  <xsl:template match="name">
    <number any="{.}"><xsl:number level="any"/>/<xsl:number count="row"/></number>
  </xsl:template>
</xsl:stylesheet>
