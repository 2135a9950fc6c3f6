<!-- Rewrites each record by itself, so that it suits a whole file and a split one alike. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output encoding="UTF-8" omit-xml-declaration="yes"/>
  <xsl:template match="/table">
    <entries><xsl:apply-templates select="row"/></entries>
  </xsl:template>
  <xsl:template match="row">
    <entry key="{@id}" place="{city}">
      <xsl:if test="amount > 50000"><xsl:attribute name="large">yes</xsl:attribute></xsl:if>
      <title><xsl:value-of select="name"/></title>
      <xsl:copy-of select="amount | note"/>
    </entry>
  </xsl:template>
</xsl:stylesheet>
