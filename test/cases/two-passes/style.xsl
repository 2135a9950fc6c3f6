<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="exsl">
  <xsl:template match="/">
    <xsl:variable name="first"><xsl:apply-templates mode="first"/></xsl:variable>
    <xsl:variable name="second"><out><xsl:apply-templates select="exsl:node-set($first)" mode="second"/></out></xsl:variable>
    <xsl:copy-of select="exsl:node-set($second)/out"/>
  </xsl:template>
  <xsl:template match="a" mode="first"><b n="{@n * 2}"/></xsl:template>
  <xsl:template match="b" mode="second">
    <xsl:variable name="inner"><c><xsl:value-of select="@n + sum(preceding-sibling::b/@n)"/></c></xsl:variable>
    <d><xsl:copy-of select="exsl:node-set($inner)/c"/></d>
  </xsl:template>
</xsl:stylesheet>
