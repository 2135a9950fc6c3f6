<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output omit-xml-declaration="yes" encoding="US-ASCII" cdata-section-elements="a"/>
  <xsl:output cdata-section-elements="b" xmlns="urn:b"/>
  <xsl:template match="/">
    <out><a>x&lt;<xsl:value-of select="'y'"/><i>&lt;</i>aéb</a><b>&lt;</b><b xmlns="urn:b">&lt;</b><a/></out>
  </xsl:template>
</xsl:stylesheet>
