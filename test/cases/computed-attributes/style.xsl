<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:template match="/">
    <out a="literal" p:b="literal" xmlns="urn:default">
      <xsl:attribute name="a">replaced</xsl:attribute>
      <xsl:attribute name="b" namespace="urn:p">replaced</xsl:attribute>
      <xsl:attribute name="{name(*)}"><xsl:value-of select="1"/>-<xsl:apply-templates/></xsl:attribute>
      <xsl:attribute name="xml:lang">en</xsl:attribute>
      <xsl:attribute name="p:none" namespace=""/>
      <xsl:value-of select="''"/>
      <xsl:attribute name="after-empty-text">kept</xsl:attribute>
    </out>
  </xsl:template>
</xsl:stylesheet>
