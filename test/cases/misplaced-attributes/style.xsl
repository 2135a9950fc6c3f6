<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <xsl:attribute name="outside">x</xsl:attribute>
    <xsl:variable name="f"><xsl:attribute name="in-fragment">x</xsl:attribute></xsl:variable>
    <out><xsl:copy-of select="$f"/><child/><xsl:attribute name="late">x</xsl:attribute><xsl:copy-of select="doc/@a"/></out>
  </xsl:template>
</xsl:stylesheet>
