<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:template match="/">
    <out>
      <xsl:apply-templates select="doc" mode="q:m" xmlns:q="urn:p"/>
      <xsl:apply-templates select="doc" mode="m"/>
      <xsl:apply-templates select="doc" mode="unused"/>
    </out>
  </xsl:template>
  <xsl:template match="doc" mode="p:m"><prefixed><xsl:apply-templates/></prefixed></xsl:template>
  <xsl:template match="a" mode="m"><plain/></xsl:template>
  <xsl:template match="a"><default/></xsl:template>
</xsl:stylesheet>
