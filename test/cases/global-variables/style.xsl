<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:variable name="a" select="$b + 1"/>
  <xsl:variable name="b"><xsl:apply-templates select="doc" mode="count"/></xsl:variable>
  <xsl:param name="where" select="concat(name(*), position(), last(), count(current()/..))"/>
  <xsl:variable name="empty"/>
  <xsl:template match="doc" mode="count"><xsl:value-of select="count(*)"/></xsl:template>
  <xsl:template match="/">
    <out>
      <xsl:for-each select="document('')/*/*[2]"><r a="{$a}" where="{$where}" empty="{boolean($empty)}"/></xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
