<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/">
    <out>
      <deep><xsl:copy-of select="doc/a/@* | doc/a/node()"/></deep>
      <root><xsl:copy-of select="/"/></root>
      <values><xsl:copy-of select="1 div 2"/><xsl:copy-of select="true()"/><xsl:copy-of select="'&lt;'"/></values>
      <namespace><xsl:copy-of select="doc/namespace::n"/></namespace>
      <shallow><xsl:for-each select="doc/a/@* | doc/a/node()"><xsl:copy>content</xsl:copy></xsl:for-each></shallow>
      <of-root><xsl:copy>content</xsl:copy></of-root>
    </out>
  </xsl:template>
</xsl:stylesheet>
