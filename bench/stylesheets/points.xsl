<!-- Filters by attributes and turns attributes into elements. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:map="urn:example:map" exclude-result-prefixes="map">
  <xsl:template match="/map:map">
    <places><xsl:apply-templates select="map:point[@visible = 'true' and @height > 500]"/></places>
  </xsl:template>
  <xsl:template match="map:point">
    <place at="{round(@x)},{round(@y)}">
      <xsl:for-each select="@*[namespace-uri() = '']">
        <xsl:element name="{local-name()}"><xsl:value-of select="."/></xsl:element>
      </xsl:for-each>
    </place>
  </xsl:template>
</xsl:stylesheet>
