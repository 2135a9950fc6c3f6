<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:a="urn:a" xmlns:b="urn:b"
    xmlns:c="urn:c" xmlns:e="urn:e" exclude-result-prefixes="a" extension-element-prefixes="e">
  <xsl:template match="/">
    <xsl:element name="out">
      <one/>
      <two xsl:exclude-result-prefixes="b"><inside/></two>
      <a:three/>
      <b:four xmlns="urn:default" xsl:exclude-result-prefixes="#default c"/>
      <five xmlns:again="urn:a"/>
    </xsl:element>
  </xsl:template>
</xsl:stylesheet>
