<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="k" match="i" use="@id"/>
  <xsl:template match="/">
    <out here="{key('k', 'x')}{id('x')}" predicate="{count(document('other.xml')/*[key('k', 'x') = 'there'])}">
      <xsl:for-each select="document('other.xml')"><xsl:value-of select="concat(key('k', 'x'), id('x'))"/></xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
