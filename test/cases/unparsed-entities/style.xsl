<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <xsl:value-of select="unparsed-entity-uri(doc/@picture)"/>
      <xsl:for-each select="document('')">[<xsl:value-of select="unparsed-entity-uri('logo')"/>]</xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
