<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:p="urn:p" exclude-result-prefixes="p">
  <xsl:template match="/"><out><xsl:apply-templates select="doc/node() | doc/@*"/></out></xsl:template>
  <xsl:template match="doc/c | d[@x]"><path/></xsl:template>
  <xsl:template match="p:a | c | d | @x | processing-instruction('go')"><name/></xsl:template>
  <xsl:template match="p:* | @p:*"><prefix/></xsl:template>
  <xsl:template match="node() | @*"><any/></xsl:template>
</xsl:stylesheet>
