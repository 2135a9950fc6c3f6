<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <all><xsl:apply-templates/></all>
      <attributes><xsl:apply-templates select="//@*"/></attributes>
      <mode><xsl:apply-templates mode="m"/></mode>
      <namespaces><xsl:apply-templates select="doc/namespace::*"/></namespaces>
    </out>
  </xsl:template>
  <xsl:template match="b" mode="m">[b]</xsl:template>
</xsl:stylesheet>
