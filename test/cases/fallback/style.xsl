<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out xmlns:e="urn:e" xsl:extension-element-prefixes="e">
      <e:unknown><ignored/><xsl:fallback>one </xsl:fallback><xsl:fallback>two</xsl:fallback></e:unknown>
      <xsl:if test="true()"><xsl:fallback>never</xsl:fallback></xsl:if>
      <xsl:if test="element-available('e:unknown')"><e:unknown/></xsl:if>
      <xsl:if test="function-available('e:unknown')"><xsl:value-of select="e:unknown()"/></xsl:if>
    </out>
  </xsl:template>
</xsl:stylesheet>
