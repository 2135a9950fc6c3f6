<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:template match="/">
    <xsl:element name="{name(*)}" xmlns="urn:default">
      <xsl:element name="p:a"/>
      <xsl:element name="b" namespace=""><xsl:element name="c"/></xsl:element>
      <xsl:element name="p:d" namespace="urn:{name(*)}"><xsl:element name="p:e"/></xsl:element>
      <xsl:element name="undeclared:f" namespace="urn:f"/>
      <xsl:element name="{'p'}:g" namespace=""/>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>
