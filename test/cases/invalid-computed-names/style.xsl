<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:attribute name="{doc/@bad}">x</xsl:attribute>
      <xsl:attribute name="{'xmlns'}">urn:x</xsl:attribute>
      <xsl:element name="{doc/@bad}"><xsl:attribute name="a">x</xsl:attribute><kept/></xsl:element>
      <xsl:processing-instruction name="{'XmL'}">x</xsl:processing-instruction>
    </out>
  </xsl:template>
</xsl:stylesheet>
