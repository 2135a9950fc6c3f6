<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:variable name="v" select="'global'"/>
  <xsl:attribute-set name="base">
    <xsl:attribute name="a">base</xsl:attribute>
    <xsl:attribute name="b">base</xsl:attribute>
    <xsl:attribute name="at"><xsl:value-of select="concat(name(), position(), $v)"/></xsl:attribute>
  </xsl:attribute-set>
  <xsl:attribute-set name="p:more" use-attribute-sets="base"><xsl:attribute name="b">more</xsl:attribute></xsl:attribute-set>
  <xsl:attribute-set name="p:more"><xsl:attribute name="c">merged</xsl:attribute></xsl:attribute-set>
  <xsl:template match="doc">
    <xsl:variable name="v" select="'local'"/>
    <out>
      <literal xsl:use-attribute-sets="p:more" a="literal" c="literal"><xsl:attribute name="c">last</xsl:attribute></literal>
      <xsl:element name="computed" use-attribute-sets="p:more base"/>
      <xsl:for-each select="node()"><xsl:copy use-attribute-sets="base"/></xsl:for-each>
    </out>
  </xsl:template>
</xsl:stylesheet>
